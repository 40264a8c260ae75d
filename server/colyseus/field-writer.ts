import { type ChangeTree, type Encoder, Metadata, OPERATION, type Ref, type Schema } from "@colyseus/schema";
import type { BodyEntry } from "../../shared/mirror/body-entry.ts";
import { fitsPair, pairOf } from "../../shared/protocol/pair.ts";
import { valuesOf } from "../../shared/protocol/schema-internals.ts";
import { STEPS_PER_UNIT } from "../../shared/space/exact.ts";
import type { Bytes } from "./bytes.ts";
import { idOf, treeOf } from "./reference-ids.ts";

/** The indexes of one schema's fields, in the groups that are written or left out together. */
interface Fields {
  names: readonly string[];
  /** All but the `patchOnly` ones. */
  lasting: number[];
  isLasting: boolean[];
  isMotion: boolean[];
  isStrike: boolean[];
  /** -1 in a schema without the field. */
  shown: number;
  smallTurn: number;
  turn: number;
  drift: number;
}

const fieldsByClass = new Map<Metadata, Fields>();

function fieldsOf({ metadata, encDescriptor: { names } }: ChangeTree): Fields {
  let fields = fieldsByClass.get(metadata);
  if (fields) return fields;
  const isLasting = names.map((_, index) => !Metadata.hasPatchOnlyAtIndex(metadata, index));
  fields = {
    names,
    lasting: [...names.keys()].filter((index) => isLasting[index]),
    isLasting,
    isMotion: names.map((name) => ["x", "y", "vx", "vy", "since"].includes(name)),
    isStrike: names.map((name) => name.startsWith("struck")),
    shown: names.indexOf("shown"),
    smallTurn: names.indexOf("smallTurn"),
    turn: names.indexOf("turn"),
    drift: names.indexOf("drift"),
  };
  fieldsByClass.set(metadata, fields);
  return fields;
}

/** The byte that begins a new value for one of a record's fields. */
export const settingOf = (record: Schema, name: string): number =>
  OPERATION.ADD | fieldsOf(treeOf(record)).names.indexOf(name);

/** Groups of a record's changed fields that a client may be spared. */
export const Omitted = { nothing: 0, lasting: 1, motion: 2, strike: 4 } as const;

/** Encodes one object at a time with Schema's own field encoders. The caller has switched to that object. */
export class FieldWriter {
  readonly #encoder: Encoder;
  // The arguments of the call under way, which spare a closure for each record.
  #out!: Bytes;
  #tree!: ChangeTree;
  #fields!: Fields;
  #omitted = 0;

  constructor(encoder: Encoder) {
    this.#encoder = encoder;
  }

  /** An object and all that it holds, apart from the insides of those in `closed`. */
  writeAll(ref: Ref, out: Bytes, closed: readonly Ref[] = []): void {
    const tree = treeOf(ref);
    tree.forEachLive((index) => this.#write(tree, index, OPERATION.ADD, out));
    tree.forEachChild((child) => {
      if (closed.includes(child.ref)) return;
      out.switchTo(idOf(child.ref));
      this.writeAll(child.ref, out);
    });
  }

  /** Like `writeAll` for a record, and quicker. With `news`, it also has the `patchOnly` fields of this patch. */
  writeWhole(record: Schema, out: Bytes, news: boolean, omitted: number): void {
    const tree = treeOf(record);
    const fields = fieldsOf(tree);
    const values = valuesOf(record);
    for (const index of fields.lasting) if (values[index] !== undefined) this.#write(tree, index, OPERATION.ADD, out);
    if (news) this.#writeChangedFields(tree, fields, omitted | Omitted.lasting, out);
    const shown = shownOf(record, fields);
    if (!shown) return;
    out.switchTo(idOf(shown));
    this.writeAll(shown, out);
  }

  /** What has changed in a record since the last patch, which may be nothing. */
  writeChanges(record: Schema, out: Bytes, omitted: number): void {
    const tree = treeOf(record);
    const fields = fieldsOf(tree);
    this.#writeChangedFields(tree, fields, omitted, out);
    const shown = shownOf(record, fields);
    if (!shown || !treeOf(shown).has()) return;
    out.switchTo(idOf(shown));
    treeOf(shown).forEach((index, operation) => void this.#write(treeOf(shown), index, operation, out));
  }

  /** A body's last turn as short motion. Returns false, and writes nothing, if it is too large for that. */
  writeTurn({ record, turn }: BodyEntry, out: Bytes): boolean {
    const turnX = turn.vx * STEPS_PER_UNIT;
    const turnY = turn.vy * STEPS_PER_UNIT;
    // A body that turned in the last tick is off its old line by just that turn, and has no drift.
    const driftX = turn.x * STEPS_PER_UNIT - turnX;
    const driftY = turn.y * STEPS_PER_UNIT - turnY;
    if (!fitsPair(turnX, turnY, 16) || !fitsPair(driftX, driftY, 16)) return false;
    const fields = fieldsOf(treeOf(record));
    if (fitsPair(turnX, turnY, 8)) out.operation(OPERATION.ADD | fields.smallTurn, "uint16", pairOf(turnX, turnY, 8));
    else out.operation(OPERATION.ADD | fields.turn, "uint32", pairOf(turnX, turnY, 16));
    if (driftX !== 0 || driftY !== 0) out.operation(OPERATION.ADD | fields.drift, "uint32", pairOf(driftX, driftY, 16));
    return true;
  }

  #writeChangedFields(tree: ChangeTree, fields: Fields, omitted: number, out: Bytes): void {
    if (!tree.has()) return;
    this.#out = out;
    this.#tree = tree;
    this.#fields = fields;
    this.#omitted = omitted;
    tree.forEachWithCtx(this, FieldWriter.#writeUnlessOmitted);
  }

  static #writeUnlessOmitted(writer: FieldWriter, index: number, operation: OPERATION): void {
    const omitted = writer.#omitted;
    const { isLasting, isMotion, isStrike } = writer.#fields;
    if (omitted & Omitted.lasting && isLasting[index]) return;
    if (omitted & Omitted.motion && isMotion[index]) return;
    if (omitted & Omitted.strike && isStrike[index]) return;
    writer.#write(writer.#tree, index, operation, writer.#out);
  }

  #write(tree: ChangeTree, index: number, operation: OPERATION, out: Bytes): void {
    const start = out.offset;
    do tree.encDescriptor.encoder(this.#encoder, out.buffer, tree, index, operation, out, true, false);
    while (out.overflowed(start));
  }
}

function shownOf(record: Schema, { shown }: Fields): Ref | undefined {
  return shown < 0 ? undefined : (valuesOf(record)[shown] as Ref | undefined);
}
