import type { MapSchema, Schema } from "@colyseus/schema";
import { TICKS_PER_PATCH } from "../sim/constants.ts";
import type { Body } from "../sim/movement.ts";
import type { Space } from "../space/space.ts";
import { lengthOf, type Point } from "../space/vector.ts";

/** A synced record, and where it is for the purposes of interest. */
export class Entry<Record extends Schema = Schema> implements Point {
  readonly key: string;
  readonly record: Record;
  /** A small number that no other entry of its layer has, so that readers can keep their own notes in arrays. */
  slot = 0;
  // A field that begins undefined boxes every number that it is given.
  x = 0;
  y = 0;
  /** The patch in which the mirror last found its source in the world. */
  seenInPatch = 0;
  /** The patch in which it appeared or last jumped. */
  arrivedInPatch = 0;
  removed = false;

  constructor(key: string, record: Record, { x, y }: Point) {
    this.key = key;
    this.record = record;
    this.x = x;
    this.y = y;
  }
}

/** One of the state's maps whose records each client sees only part of, and how they moved in the last patch. */
export class Layer<E extends Entry = Entry> {
  readonly synced: MapSchema;
  /** How far from its position an entry is drawn. */
  readonly extent: number;
  /** Oldest first. */
  readonly entries: E[] = [];
  /** Those that appeared or jumped in this patch. */
  readonly arrivals: E[] = [];
  /** Whether any arrived or was removed in this patch. */
  disturbed = false;
  /** The longest move, jumps apart, that was made in this patch or is under way for the next. */
  stride = 0;
  /** The sum of all strides: between two readings, no entry has moved farther than their difference, unless it jumped. */
  odometer = 0;
  patch = 0;
  /** Every entry's slot is below this. */
  slots = 0;
  readonly #freeSlots: number[] = [];
  readonly #byKey = new Map<string, E>();
  readonly #space: Space;

  constructor(synced: MapSchema<E["record"]>, space: Space, extent: number) {
    this.synced = synced;
    this.#space = space;
    this.extent = extent;
  }

  get(key: string): E | undefined {
    return this.#byKey.get(key);
  }

  add(entry: E): E {
    entry.slot = this.#freeSlots.pop() ?? this.slots++;
    this.entries.push(entry);
    this.#byKey.set(entry.key, entry);
    this.synced.set(entry.key, entry.record);
    return entry;
  }

  beginPatch(): void {
    this.patch++;
    this.arrivals.length = 0;
    this.disturbed = false;
    this.stride = 0;
  }

  /** Notes that an entry's source is still in the world, and where. */
  see(entry: E, body: Body, jumped: boolean): void {
    const arrived = jumped || entry.seenInPatch === 0;
    const moved = arrived ? 0 : lengthOf(this.#space.offsetX(entry.x, body.x), this.#space.offsetY(entry.y, body.y));
    this.stride = Math.max(this.stride, moved, lengthOf(body.vx, body.vy) * TICKS_PER_PATCH);
    if (arrived) {
      entry.arrivedInPatch = this.patch;
      this.arrivals.push(entry);
      this.disturbed = true;
    }
    entry.x = body.x;
    entry.y = body.y;
    entry.seenInPatch = this.patch;
  }

  /** Ends a patch, removing the entries that were not seen in it. */
  sweep(onRemove?: (entry: E) => void): void {
    const { entries } = this;
    let kept = 0;
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (entry.seenInPatch === this.patch) {
        entries[kept++] = entry;
        continue;
      }
      entry.removed = this.disturbed = true;
      this.#freeSlots.push(entry.slot);
      this.#byKey.delete(entry.key);
      this.synced.delete(entry.key);
      onRemove?.(entry);
    }
    entries.length = kept;
    this.odometer += this.stride;
  }
}
