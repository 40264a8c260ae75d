import { $changes, $refId, type ChangeTree, type Ref, Root, type Schema, TypeContext } from "@colyseus/schema";
import type { MatchState } from "../../shared/protocol/state.ts";

// Each change in a patch names its object by an id, which takes one byte below 128 and three from 256.
//   0 to 15     the state, and its maps and lists, which last as long as the room
//   16 to 63    the first records, which in a small room are all its players
//   64 to 127   each client's own ids for the players that come into its view
//   from 128    all later records

const FIRST_RECORD_ID = 16;
const FIRST_SHORT_ID = 64;
const SHORT_IDS_END = 128;
const FREE = -1;
/** More than a server makes in one room. */
const IDS_PER_TAKEOVER = 2 ** 26;
/** Ids must stay below 2^31, and no client is away for this many takeovers. */
const TAKEOVERS_TOLD_APART = 31;

export const treeOf = (ref: Ref): ChangeTree => ref[$changes] as ChangeTree;
export const idOf = (ref: Ref): number => ref[$refId] as number;

/** Numbers a room's objects as above. */
export class NumberedRoot extends Root {
  /**
   * The SDK keeps its decoder through a reconnection. So a room that another server has taken over gives its lasting
   * objects the ids that they had, and its records ids that the last server did not use.
   */
  constructor(state: MatchState, takeovers: number) {
    const era = takeovers === 0 ? 0 : 1 + (takeovers % TAKEOVERS_TOLD_APART);
    super(TypeContext.cache(state.constructor as typeof Schema));
    const number = (ref: Ref): unknown =>
      Object.defineProperty(ref, $refId, { value: this.nextUniqueId++, writable: true });
    number(state);
    treeOf(state).forEachChild(({ ref }) => void number(ref));
    this.nextUniqueId = FIRST_RECORD_ID + era * IDS_PER_TAKEOVER;
  }

  override add(tree: ChangeTree): boolean {
    if (this.nextUniqueId === FIRST_SHORT_ID) this.nextUniqueId = SHORT_IDS_END;
    return super.add(tree);
  }

  /** Schema keeps a count of 0 for every object ever removed, in case it comes back. None does. */
  override remove(tree: ChangeTree): number {
    const references = super.remove(tree);
    if (references <= 0) delete this.refCount[idOf(tree.ref)];
    return references;
  }
}

/**
 * One client's one-byte ids. A full state uses none, since a decoder that has been through a reconnection may still
 * hold another player under such an id.
 */
export class ShortIds {
  /** For each id, the slot of the entry that has it. Searching these few bytes is quicker than a `Map` in a large room. */
  readonly #slots: number[] = [];

  of(slot: number): number | undefined {
    const at = this.#slots.indexOf(slot);
    return at < 0 ? undefined : FIRST_SHORT_ID + at;
  }

  /** Gives an entry a short id, if one is free. */
  assign(slot: number): void {
    const at = this.#slots.indexOf(FREE);
    if (at >= 0) this.#slots[at] = slot;
    else if (this.#slots.length < SHORT_IDS_END - FIRST_SHORT_ID) this.#slots.push(slot);
  }

  /** A decoder lets go of an id only at the end of the patch that deletes it, so call this after the patch's `assign`s. */
  release(slot: number): void {
    const at = this.#slots.indexOf(slot);
    if (at >= 0) this.#slots[at] = FREE;
  }
}
