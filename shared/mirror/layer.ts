import type { MapSchema, Schema } from "@colyseus/schema";
import type { Point } from "../space/vector.ts";

/** A synced record, and where it is for the purposes of interest. */
export interface Entry<Record extends Schema = Schema> extends Point {
  readonly key: string;
  readonly record: Record;
  /** The patch in which the mirror last found its source in the world. */
  seenInPatch: number;
  removed: boolean;
}

/** One of the state's maps whose records each client sees only part of. */
export class Layer<E extends Entry = Entry> {
  readonly entries: E[] = [];
  readonly #byKey = new Map<string, E>();
  readonly #synced: MapSchema<E["record"]>;

  constructor(synced: MapSchema<E["record"]>) {
    this.#synced = synced;
  }

  get(key: string): E | undefined {
    return this.#byKey.get(key);
  }

  add(entry: E): E {
    this.entries.push(entry);
    this.#byKey.set(entry.key, entry);
    this.#synced.set(entry.key, entry.record);
    return entry;
  }

  /** Removes the entries that were not seen in this patch. */
  sweep(patch: number, onRemove?: (entry: E) => void): void {
    let kept = 0;
    for (const entry of this.entries) {
      if (entry.seenInPatch === patch) {
        this.entries[kept++] = entry;
        continue;
      }
      entry.removed = true;
      this.#byKey.delete(entry.key);
      this.#synced.delete(entry.key);
      onRemove?.(entry);
    }
    this.entries.length = kept;
  }
}
