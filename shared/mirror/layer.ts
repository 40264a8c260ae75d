import type { MapSchema, Schema } from "@colyseus/schema";
import { PLAYER_RADIUS } from "../map/scale.ts";
import { TICKS_PER_PATCH } from "../sim/constants.ts";
import type { Body } from "../sim/mover.ts";
import type { Space } from "../space/space.ts";
import { lengthOf, type Point } from "../space/vector.ts";

/** A body is drawn this much beyond its radius, with its rings and its name. */
const TRIMMINGS = PLAYER_RADIUS / 2;
/** Smaller bodies count as this large, so that they come into view where players do. */
export const LEAST_EXTENT = PLAYER_RADIUS + TRIMMINGS;
/** A body that is this much farther on than its velocity explains was put there, which counts as a jump. */
const JUMP_UNITS = 64;

/** A synced record, and where it is for the purposes of interest. */
export class Entry<Record extends Schema = Schema> implements Point {
  readonly key: string;
  readonly record: Record;
  /** A small number that no other entry of its layer has, so that readers can keep their own notes in arrays. */
  slot = 0;
  // A field that begins undefined boxes every number that it is given.
  x = 0;
  y = 0;
  radius = 0;
  /** How far from its position it may be drawn. */
  extent = 0;
  /** The patch in which the mirror last found its source in the world. */
  seenInPatch = 0;
  /** The patch in which it appeared or last jumped. */
  arrivedInPatch = 0;
  removed = false;

  constructor(key: string, record: Record, { x, y }: Point, radius: number) {
    this.key = key;
    this.record = record;
    this.x = x;
    this.y = y;
    this.resize(radius);
  }

  resize(radius: number): void {
    this.radius = radius;
    this.extent = Math.max(LEAST_EXTENT, radius + TRIMMINGS);
  }
}

/** One of the state's maps whose records each client sees only part of, and how they moved in the last patch. */
export class Layer<E extends Entry = Entry> {
  readonly synced: MapSchema;
  /** Oldest first. */
  readonly entries: E[] = [];
  /** Those that appeared or jumped in this patch. */
  readonly arrivals: E[] = [];
  /** Whether any arrived or was removed in this patch. */
  disturbed = false;
  /** The farthest that any entry's edge moved in this patch, by a move or by growing, jumps apart. */
  moved = 0;
  /** The sum of `moved`: between two readings, no edge has moved farther than their difference, unless it jumped. */
  odometer = 0;
  /** The farthest that any entry is on its way to move in the longest gap between patches. */
  stride = 0;
  largestRadius = 0;
  /** Counts patches. */
  patch = 0;
  tick = 0;
  /** Every entry's slot is below this. */
  slots = 0;
  /** By slot, the last patch in which the entry's record was written to. Readers pass over the others untouched. */
  writtenInPatch = new Int32Array(16);
  readonly #freeSlots: number[] = [];
  readonly #byKey = new Map<string, E>();
  readonly #space: Space;

  constructor(synced: MapSchema<E["record"]>, space: Space) {
    this.synced = synced;
    this.#space = space;
  }

  get largestExtent(): number {
    return Math.max(LEAST_EXTENT, this.largestRadius + TRIMMINGS);
  }

  get(key: string): E | undefined {
    return this.#byKey.get(key);
  }

  add(entry: E): E {
    entry.slot = this.#freeSlots.pop() ?? this.slots++;
    if (this.slots > this.writtenInPatch.length) {
      const grown = new Int32Array(2 * this.slots);
      grown.set(this.writtenInPatch);
      this.writtenInPatch = grown;
    }
    this.wrote(entry);
    this.largestRadius = Math.max(this.largestRadius, entry.radius);
    this.entries.push(entry);
    this.#byKey.set(entry.key, entry);
    this.synced.set(entry.key, entry.record);
    return entry;
  }

  /** Call it for each entry whose record may have changed in this patch, or the change is not sent. */
  wrote({ slot }: Entry): void {
    this.writtenInPatch[slot] = this.patch;
  }

  beginPatch(tick: number): void {
    this.patch++;
    this.tick = tick;
    this.arrivals.length = 0;
    this.disturbed = false;
    this.moved = this.stride = 0;
  }

  /** Notes that an entry's source is still in the world, where, and how large. */
  see(entry: E, body: Body & { radius: number }, jumped: boolean): void {
    const isNew = entry.seenInPatch === 0;
    entry.seenInPatch = this.patch;
    const stride = body.vx === 0 && body.vy === 0 ? 0 : lengthOf(body.vx, body.vy) * TICKS_PER_PATCH;
    if (stride > this.stride) this.stride = stride;
    if (!isNew && !jumped && entry.x === body.x && entry.y === body.y && entry.radius === body.radius) return;

    const distance = lengthOf(this.#space.offsetX(entry.x, body.x), this.#space.offsetY(entry.y, body.y));
    const moved = distance + Math.max(0, body.radius - entry.radius);
    if (isNew || jumped || moved > stride + JUMP_UNITS) {
      entry.arrivedInPatch = this.patch;
      this.arrivals.push(entry);
      this.disturbed = true;
    } else if (moved > this.moved) {
      this.moved = moved;
    }
    entry.x = body.x;
    entry.y = body.y;
    if (entry.radius !== body.radius) entry.resize(body.radius);
  }

  /** Ends a patch, removing the entries that were not seen in it. */
  sweep(onRemove?: (entry: E) => void): void {
    const { entries } = this;
    let kept = 0;
    let largestRadius = 0;
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (entry.seenInPatch === this.patch) {
        entries[kept++] = entry;
        if (entry.radius > largestRadius) largestRadius = entry.radius;
        continue;
      }
      entry.removed = this.disturbed = true;
      this.#freeSlots.push(entry.slot);
      this.#byKey.delete(entry.key);
      this.synced.delete(entry.key);
      onRemove?.(entry);
    }
    entries.length = kept;
    this.largestRadius = largestRadius;
    this.odometer += this.moved;
    this.stride = Math.max(this.stride, this.moved);
  }
}
