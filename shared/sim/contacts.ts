import type { GameMap } from "../map/game-map.ts";
import { CircleIndex } from "../space/circle-index.ts";
import type { Space } from "../space/space.ts";
import { lengthOf } from "../space/vector.ts";
import { Contact } from "./contact.ts";
import type { Solid } from "./solid.ts";

const BUCKET_UNITS = 128;
/** Each pass carries a shove at least one body further along a row. */
const PASSES = 12;
/** After this many halvings, what is still jammed stops. */
const HALVINGS = 2;
/** A search allows for a move this much longer, so that a nudge needs no new one. */
const SPARE_MOVE = 2;
/** More than there can be solids. */
const RANKS = 2 ** 26;

const inOrderOfRank = (first: Contact, second: Contact): number =>
  first.a.rank - second.a.rank || first.b.rank - second.b.rank;

/**
 * Keeps one tick's solids out of each other. A pass changes nothing that is already apart, so what happens to a group
 * of bodies does not depend on any that it does not touch, and a client can work it out from those near its player.
 */
export class Contacts {
  readonly space: Space;
  /** The pairs that were near enough to meet in the last tick, in order of rank. */
  readonly list: Contact[] = [];
  readonly #playersMeet: boolean;
  readonly #index: CircleIndex<Solid>;
  readonly #known = new Set<number>();
  readonly #nearby: Solid[] = [];

  constructor(space: Space, solids: readonly Solid[], playersMeet: boolean) {
    this.space = space;
    this.#playersMeet = playersMeet;
    this.#index = new CircleIndex(space, BUCKET_UNITS, () => solids);
  }

  /** Only those `awake` look for others, so bodies that lie still cost little. */
  resolve(map: GameMap, awake: readonly Solid[]): void {
    const { list } = this;
    list.length = 0;
    if (this.#known.size > 0) this.#known.clear();
    this.#index.invalidate();
    for (let at = 0; at < awake.length; at++) this.#search(awake[at]);
    list.sort(inOrderOfRank);
    for (let pass = 0; pass < PASSES; pass++) if (!this.#pass((contact) => contact.resolve(map))) return;
    // This ends, since in the end every pass stops a body, and those that are stopped cannot go into each other.
    let pass = 0;
    while (this.#pass((contact) => contact.brake(map, pass < HALVINGS ? 0.5 : 0))) pass++;
  }

  /** Returns whether any move changed. */
  #pass(apply: (contact: Contact) => boolean): boolean {
    const { list } = this;
    const count = list.length;
    let changed = false;
    for (let at = 0; at < count; at++) {
      if (!apply(list[at])) continue;
      changed = true;
      this.#search(list[at].a);
      this.#search(list[at].b);
    }
    if (list.length > count) list.sort(inOrderOfRank);
    return changed;
  }

  /** Of two that can meet, the faster finds the other within twice its own move. */
  #search(solid: Solid): void {
    const move = lengthOf(solid.move.x, solid.move.y);
    if (move <= solid.searchedMove) return;
    solid.searchedMove = move + SPARE_MOVE;
    const reach = solid.radius + 2 * solid.searchedMove;
    const count = this.#index.candidates(solid.x, solid.y, reach, this.#nearby);
    for (let at = 0; at < count; at++) {
      const other = this.#nearby[at];
      if (other === solid || (solid.mover && other.mover && !this.#playersMeet)) continue;
      if (this.space.distance(solid, other) > reach + other.radius) continue;
      const [a, b] = solid.rank < other.rank ? [solid, other] : [other, solid];
      if (this.#known.has(a.rank * RANKS + b.rank)) continue;
      this.#known.add(a.rank * RANKS + b.rank);
      this.list.push(new Contact(a, b));
    }
  }
}
