import {
  $changes,
  $refId,
  $values,
  type ChangeTree,
  type Encoder,
  encode,
  encodeMapEntry,
  encodeSchemaOperation,
  Metadata,
  OPERATION,
  type Ref,
  type Schema,
} from "@colyseus/schema";
import type { Entry, Layer } from "../../shared/mirror/layer.ts";
import type { Selection } from "./sight-view.ts";

/** In Schema's encoding, this byte and a reference's id say which object the next operations are on. */
const SWITCH_TO_STRUCTURE = 255;
/** A switch and a deletion take no more than this. */
const SHORT_BYTES = 32;
/** A loop copies fewer bytes than this faster than a native call does. */
const NATIVE_COPY_BYTES = 96;

/** A buffer that grows. It is also the cursor that Schema's encoding functions advance. */
export class Bytes {
  buffer = Buffer.alloc(16_384);
  offset = 0;

  /** Makes room for `count` bytes past `offset`. */
  reserve(count: number): void {
    if (this.offset + count <= this.buffer.length) return;
    const grown = Buffer.alloc(2 * (this.offset + count));
    grown.set(this.buffer);
    this.buffer = grown;
  }

  append(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { buffer } = this;
    let { offset } = this;
    this.offset += end - start;
    if (end - start >= NATIVE_COPY_BYTES) buffer.set(source.subarray(start, end), offset);
    else for (let at = start; at < end; at++) buffer[offset++] = source[at];
  }

  switchTo(ref: Ref): void {
    this.buffer[this.offset++] = SWITCH_TO_STRUCTURE;
    encode.number(this.buffer, ref[$refId] as number, this);
  }
}

/** For each slot of a layer: the patch in which its entry was last encoded, and where those bytes begin and end. */
class Spans {
  #notes = new Int32Array(0);

  has(slot: number, patch: number): boolean {
    return this.#notes[3 * slot] === patch;
  }

  set(slot: number, patch: number, start: number, end: number): void {
    if (3 * slot >= this.#notes.length) {
      const grown = new Int32Array(6 * (slot + 1));
      grown.set(this.#notes);
      this.#notes = grown;
    }
    this.#notes[3 * slot] = patch;
    this.#notes[3 * slot + 1] = start;
    this.#notes[3 * slot + 2] = end;
  }

  copy(slot: number, from: Bytes, to: Bytes): void {
    const start = this.#notes[3 * slot + 1];
    const end = this.#notes[3 * slot + 2];
    if (end > start) to.append(from.buffer, start, end);
  }
}

const treeOf = (ref: Ref): ChangeTree => ref[$changes] as ChangeTree;

const lastingByClass = new Map<Metadata, number[]>();

/** The indexes of the fields that a client gets with a record, which are all but the `patchOnly` ones. */
function lastingFields({ metadata, encDescriptor }: ChangeTree): number[] {
  let indexes = lastingByClass.get(metadata);
  if (!indexes) {
    indexes = [...encDescriptor.names.keys()].filter((index) => !Metadata.hasPatchOnlyAtIndex(metadata, index));
    lastingByClass.set(metadata, indexes);
  }
  return indexes;
}

/**
 * Writes the part of a patch that depends on a view. Colyseus's `encodeView` walks every changed record for every
 * client; this encodes a record once, with Schema's own field encoders, and copies it to the clients that see it.
 */
export class RecordWriter {
  readonly #cache = new Bytes();
  readonly #sharedSights = new Map<Selection, Uint8Array>();
  readonly #spans = new Map<Layer, { changes: Spans; wholes: Spans }>();
  readonly #encoder: Encoder;
  #tree!: ChangeTree;
  #patch = 0;

  constructor(encoder: Encoder) {
    this.#encoder = encoder;
  }

  beginPatch(): void {
    this.#patch++;
    this.#cache.offset = 0;
    if (this.#sharedSights.size > 0) this.#sharedSights.clear();
  }

  writeSight(sight: Selection, out: Bytes): void {
    const { entries } = sight;
    if (!sight.changed && entries.length === 0) return;
    const written = sight.shared ? this.#sharedSights.get(sight) : undefined;
    if (written) {
      out.append(written, 0, written.length);
      return;
    }
    const start = out.offset;
    const spans = this.#spans.get(sight.layer) ?? { changes: new Spans(), wholes: new Spans() };
    this.#spans.set(sight.layer, spans);
    if (sight.changed) this.#writeComingsAndGoings(sight, spans.wholes, out);
    for (let at = 0; at < entries.length; at++) this.#writeChanges(entries[at], spans.changes, out);
    if (sight.shared) this.#sharedSights.set(sight, Buffer.from(out.buffer.subarray(start, out.offset)));
  }

  /** Writes the changes of a record that only one client sees. */
  writeUnshared(record: Schema, out: Bytes): void {
    const start = this.#cache.offset;
    this.#encodeChanges(record);
    out.append(this.#cache.buffer, start, this.#cache.offset);
  }

  #writeChanges({ slot, record }: Entry, spans: Spans, out: Bytes): void {
    const cache = this.#cache;
    if (!spans.has(slot, this.#patch)) {
      const start = cache.offset;
      this.#encodeChanges(record);
      spans.set(slot, this.#patch, start, cache.offset);
    }
    spans.copy(slot, cache, out);
  }

  #encodeChanges(record: Schema): void {
    const start = this.#cache.offset;
    this.#tree = treeOf(record);
    if (!this.#tree.has()) return;
    do {
      this.#cache.switchTo(record);
      this.#tree.forEachWithCtx(this, RecordWriter.#writeField);
    } while (this.#overflowed(start));
  }

  #writeComingsAndGoings({ layer, entered, left }: Selection, spans: Spans, out: Bytes): void {
    for (let at = 0; at < left.length; at++) {
      out.reserve(SHORT_BYTES);
      if (at === 0) out.switchTo(layer.synced);
      this.#writeMembership(layer.synced, left[at], OPERATION.DELETE, out);
    }
    for (let at = 0; at < entered.length; at++) this.#writeWhole(layer.synced, entered[at], spans, out);
  }

  #writeWhole(map: Ref, entry: Entry, spans: Spans, out: Bytes): void {
    const cache = this.#cache;
    if (!spans.has(entry.slot, this.#patch)) {
      const start = cache.offset;
      this.#tree = treeOf(entry.record);
      do {
        cache.switchTo(map);
        this.#writeMembership(map, entry, OPERATION.ADD, cache);
        // Every field of a new record counts as changed, and so follows with the changes.
        if (!this.#tree.isNew) {
          cache.switchTo(entry.record);
          this.#writeLastingFields(entry.record);
        }
      } while (this.#overflowed(start));
      spans.set(entry.slot, this.#patch, start, cache.offset);
    }
    spans.copy(entry.slot, cache, out);
  }

  /** The tree's own `forEachLive` reads each field by name, which costs more than encoding it. */
  #writeLastingFields(record: Schema): void {
    const values = record[$values];
    for (const index of lastingFields(this.#tree))
      if (values[index] !== undefined) RecordWriter.#writeField(this, index);
  }

  #writeMembership(map: Ref, { record }: Entry, operation: OPERATION, out: Bytes): void {
    const index = treeOf(record).parentIndex as number;
    encodeMapEntry(this.#encoder, out.buffer, treeOf(map), index, operation, out, false, true);
  }

  static #writeField(writer: RecordWriter, index: number, operation = OPERATION.ADD): void {
    const cache = writer.#cache;
    encodeSchemaOperation(writer.#encoder, cache.buffer, writer.#tree, index, operation, cache, false, true);
  }

  /** Schema's encoders count on past the buffer's end. If they have, this makes room and goes back to `start`. */
  #overflowed(start: number): boolean {
    const cache = this.#cache;
    if (cache.offset <= cache.buffer.length) return false;
    cache.reserve(0);
    cache.offset = start;
    return true;
  }
}
