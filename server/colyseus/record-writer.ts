import { OPERATION } from "@colyseus/schema";
import { BodyEntry } from "../../shared/mirror/body-entry.ts";
import type { Entry, Layer } from "../../shared/mirror/layer.ts";
import type { Bytes } from "./bytes.ts";
import { EntryCache } from "./entry-cache.ts";
import { type FieldWriter, Omitted } from "./field-writer.ts";
import { idOf, type ShortIds } from "./reference-ids.ts";
import type { Selection } from "./sight-view.ts";

/** The forms in which an entry is encoded for one patch. `shared` is that of a whole selection, under slot 0. */
const Form = { changes: 0, shortChanges: 1, whole: 2, shared: 3, shortShared: 4 } as const;
const FORMS = Object.keys(Form).length;
/** For each form of each slot: the patch in which it was last encoded, and where those bytes begin and end. */
const NOTES = 3;

/**
 * Writes one layer's part of each client's patch. Colyseus's `encodeView` walks every changed record for every client;
 * this encodes a record once, and copies it to the clients that see it.
 */
export class RecordWriter {
  readonly #layer: Layer;
  readonly #fields: FieldWriter;
  /** Emptied before each patch. */
  readonly #cache: Bytes;
  readonly #wholes = new EntryCache();
  #notes = new Int32Array(0);
  #patch = 0;
  /** The layer's patches whose changes this patch carries. They are the same, unless a sync was never sent. */
  #firstUnsentSync = 0;
  #lastSync = 0;

  constructor(layer: Layer, fields: FieldWriter, cache: Bytes) {
    this.#layer = layer;
    this.#fields = fields;
    this.#cache = cache;
    this.beginPatch();
  }

  beginPatch(): void {
    const { patch, slots } = this.#layer;
    this.#patch++;
    this.#firstUnsentSync = this.#lastSync + 1;
    this.#lastSync = patch;
    if (this.#notes.length <= slots * FORMS * NOTES) this.#notes = new Int32Array(2 * (slots + 1) * FORMS * NOTES);
  }

  /** A layer's part of a full state. */
  writeAll(entries: readonly Entry[], out: Bytes): void {
    this.#writeMembership(entries, 0, null, out);
    for (const { record } of entries) {
      out.switchTo(idOf(record));
      this.#fields.writeWhole(record, out, false, Omitted.nothing);
    }
  }

  /** `ids` is null where records go by their own ids. */
  writePatch(sight: Selection, ids: ShortIds | null, shortMotion: boolean, out: Bytes): void {
    if (this.#layer.entries.length === 0 && !this.#layer.disturbed) return;
    // A turn is from the line of the sync before, so it is of use only if that sync was sent.
    const short = shortMotion && this.#firstUnsentSync === this.#lastSync;
    if (!sight.shared) {
      this.#writeSight(sight, ids, short, out);
      return;
    }
    const note = NOTES * (short ? Form.shortShared : Form.shared);
    const notes = this.#notes;
    const cache = this.#cache;
    if (notes[note] === this.#patch) {
      out.append(cache.buffer, notes[note + 1], notes[note + 2]);
      return;
    }
    const start = out.offset;
    this.#writeSight(sight, null, short, out);
    notes[note] = this.#patch;
    notes[note + 1] = cache.offset;
    cache.append(out.buffer, start, out.offset);
    notes[note + 2] = cache.offset;
  }

  /** In a large room the cost is in the memory that is touched, so an entry is looked at only to encode it. */
  #writeSight(sight: Selection, ids: ShortIds | null, short: boolean, out: Bytes): void {
    const { entries, slots, secretStrikes } = sight;
    const firstEntered = slots.length - sight.entered;
    if (sight.changed) {
      if (ids) for (let at = firstEntered; at < slots.length; at++) ids.assign(slots[at]);
      this.#writeMembership(entries, firstEntered, ids, out, sight.left);
      if (ids) for (const { slot } of sight.left) ids.release(slot);
    }
    const { writtenInPatch } = this.#layer;
    const firstUnsentSync = this.#firstUnsentSync;
    const changes = short ? Form.shortChanges : Form.changes;
    const cache = this.#cache;
    const notes = this.#notes;
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at];
      if (writtenInPatch[slot] < firstUnsentSync) {
        if (at >= firstEntered) this.#writeUnchanged(slot, entries[at], ids, out);
        continue;
      }
      const form = at < firstEntered ? changes : Form.whole;
      if (secretStrikes?.has(entries[at])) {
        out.switchTo(idFor(entries[at], ids));
        this.#encode(entries[at], form, Omitted.strike, out);
        continue;
      }
      const note = NOTES * (slot * FORMS + form);
      if (notes[note] !== this.#patch) {
        notes[note] = this.#patch;
        notes[note + 1] = cache.offset;
        this.#encode(entries[at], form, Omitted.nothing, cache);
        notes[note + 2] = cache.offset;
      }
      if (notes[note + 1] === notes[note + 2]) continue;
      out.switchTo(ids?.of(slot) ?? idOf(entries[at].record));
      out.append(cache.buffer, notes[note + 1], notes[note + 2]);
    }
  }

  /** Writes the whole of an entry that has not changed in this patch, and so has no news. */
  #writeUnchanged(slot: number, entry: Entry, ids: ShortIds | null, out: Bytes): void {
    out.switchTo(ids?.of(slot) ?? idOf(entry.record));
    if (this.#wholes.copy(slot, this.#layer.writtenInPatch[slot] + 1, out)) return;
    const start = out.offset;
    this.#fields.writeWhole(entry.record, out, false, Omitted.nothing);
    this.#wholes.keep(slot, this.#lastSync, out, start);
  }

  /** Deletes `left` from the layer's map, and adds the entries from `from` on. */
  #writeMembership(
    entries: readonly Entry[],
    from: number,
    ids: ShortIds | null,
    out: Bytes,
    left: readonly Entry[] = [],
  ) {
    out.switchTo(idOf(this.#layer.synced));
    for (const entry of left) out.operation(OPERATION.DELETE, "number", idFor(entry, ids));
    for (let at = from; at < entries.length; at++) {
      const entry = entries[at];
      writeAddition(entry.key, idFor(entry, ids), out);
    }
  }

  #encode(entry: Entry, form: number, omitted: number, out: Bytes): void {
    const fields = this.#fields;
    if (form === Form.whole) {
      fields.writeWhole(entry.record, out, true, omitted);
      return;
    }
    const turned = form === Form.shortChanges && entry instanceof BodyEntry && entry.turnedInPatch === this.#lastSync;
    const isShort = turned && fields.writeTurn(entry, out);
    fields.writeChanges(entry.record, out, isShort ? omitted | Omitted.motion : omitted);
  }
}

const idFor = ({ slot, record }: Entry, ids: ShortIds | null): number => ids?.of(slot) ?? idOf(record);

/** Adds a record to the map that was last switched to. The record's id serves as its index in the map too. */
export function writeAddition(key: string, id: number, out: Bytes): void {
  out.operation(OPERATION.ADD, "number", id);
  out.string(key);
  out.number(id);
}
