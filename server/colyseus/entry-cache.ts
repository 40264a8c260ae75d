import type { Bytes } from "./bytes.ts";

/** For each slot: its bytes, and in the last of them their count. A typical player takes about 50. */
const SLOT_BYTES = 64;

/**
 * Keeps a few encoded bytes for each slot of a layer from one patch to the next. In a large room a record enters
 * several views between two changes, and these few bytes are far quicker to fetch than the record.
 */
export class EntryCache {
  #bytes = new Uint8Array(0);
  /** By slot, the layer's patch in which the bytes were kept. */
  #keptInPatch = new Int32Array(0);

  /** Appends a slot's bytes, unless they are from before `patch`. Returns whether it did. */
  copy(slot: number, patch: number, out: Bytes): boolean {
    if (slot >= this.#keptInPatch.length || this.#keptInPatch[slot] < patch) return false;
    const start = slot * SLOT_BYTES;
    out.append(this.#bytes, start, start + this.#bytes[start + SLOT_BYTES - 1]);
    return true;
  }

  /** Keeps what `source` has from `start` on, if it fits. */
  keep(slot: number, patch: number, { buffer, offset }: Bytes, start: number): void {
    if (offset - start >= SLOT_BYTES) return;
    if (slot >= this.#keptInPatch.length) {
      this.#keptInPatch = new Int32Array(2 * (slot + 1));
      this.#bytes = new Uint8Array(this.#keptInPatch.length * SLOT_BYTES);
    }
    const first = slot * SLOT_BYTES;
    for (let at = start; at < offset; at++) this.#bytes[first + at - start] = buffer[at];
    this.#bytes[first + SLOT_BYTES - 1] = offset - start;
    this.#keptInPatch[slot] = patch;
  }
}
