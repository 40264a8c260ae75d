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
} from "@colyseus/schema";
import type { Entry } from "../../shared/mirror/layer.ts";
import type { Sight } from "../interest/sight.ts";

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
  readonly #sharedSights = new Map<Sight, Uint8Array>();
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

  writeSight(sight: Sight, out: Bytes): void {
    const { entries } = sight;
    if (!sight.changed && entries.length === 0) return;
    const written = sight.shared ? this.#sharedSights.get(sight) : undefined;
    if (written) {
      out.append(written, 0, written.length);
      return;
    }
    const start = out.offset;
    if (sight.changed) this.#writeComingsAndGoings(sight, out);
    for (let at = 0; at < entries.length; at++) this.writeChanges(entries[at], out);
    if (sight.shared) this.#sharedSights.set(sight, Buffer.from(out.buffer.subarray(start, out.offset)));
  }

  writeChanges(entry: Entry, out: Bytes): void {
    const cache = this.#cache;
    if (entry.changesPatch !== this.#patch) {
      entry.changesPatch = this.#patch;
      entry.changesStart = cache.offset;
      this.#tree = entry.tree;
      if (this.#tree.has()) {
        do {
          cache.switchTo(entry.record);
          this.#tree.forEachWithCtx(this, RecordWriter.#writeField);
        } while (this.#overflowed(entry.changesStart));
      }
      entry.changesEnd = cache.offset;
    }
    if (entry.changesEnd > entry.changesStart) out.append(cache.buffer, entry.changesStart, entry.changesEnd);
  }

  #writeComingsAndGoings({ layer, entered, left }: Sight, out: Bytes): void {
    for (let at = 0; at < left.length; at++) {
      out.reserve(SHORT_BYTES);
      if (at === 0) out.switchTo(layer.synced);
      this.#writeMembership(layer.synced, left[at], OPERATION.DELETE, out);
    }
    for (let at = 0; at < entered.length; at++) this.#writeWhole(layer.synced, entered[at], out);
  }

  #writeWhole(map: Ref, entry: Entry, out: Bytes): void {
    const cache = this.#cache;
    if (entry.wholePatch !== this.#patch) {
      entry.wholePatch = this.#patch;
      entry.wholeStart = cache.offset;
      this.#tree = entry.tree;
      do {
        cache.switchTo(map);
        this.#writeMembership(map, entry, OPERATION.ADD, cache);
        // Every field of a new record counts as changed, and so follows with the changes.
        if (!this.#tree.isNew) {
          cache.switchTo(entry.record);
          this.#writeLastingFields(entry);
        }
      } while (this.#overflowed(entry.wholeStart));
      entry.wholeEnd = cache.offset;
    }
    out.append(cache.buffer, entry.wholeStart, entry.wholeEnd);
  }

  /** The tree's own `forEachLive` reads each field by name, which costs more than encoding it. */
  #writeLastingFields({ record, tree }: Entry): void {
    const values = record[$values];
    for (const index of lastingFields(tree)) if (values[index] !== undefined) RecordWriter.#writeField(this, index);
  }

  #writeMembership(map: Ref, { tree }: Entry, operation: OPERATION, out: Bytes): void {
    const index = tree.parentIndex as number;
    encodeMapEntry(this.#encoder, out.buffer, map[$changes] as ChangeTree, index, operation, out, false, true);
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
