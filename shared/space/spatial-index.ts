import type { Space } from "./space.ts";
import { clamp, type Point } from "./vector.ts";

const MAX_BUCKETS_PER_AXIS = 256;
const BUCKETS_CLEARED_PER_UNLINK = 64;

/** Finds the points near a place, across seams. Rebuilding and querying allocate nothing once it has grown. */
export class SpatialIndex<T extends Point> {
  readonly #space: Space;
  readonly #columns: number;
  readonly #rows: number;
  readonly #first: Int32Array;
  #next = new Int32Array(64);
  /** Each item's x and y, so that a query reads one small array and not every object that it passes over. */
  #places = new Float64Array(128);
  readonly #items: T[] = [];
  #count = 0;
  /** Whether an item may also be listed at a place that it has left. */
  #hasStale = false;

  /** `bucketSize` is best near the usual query radius. */
  constructor(space: Space, bucketSize: number) {
    this.#space = space;
    this.#columns = clamp(Math.floor(space.width / bucketSize), 1, MAX_BUCKETS_PER_AXIS);
    this.#rows = clamp(Math.floor(space.height / bucketSize), 1, MAX_BUCKETS_PER_AXIS);
    this.#first = new Int32Array(this.#columns * this.#rows).fill(-1);
  }

  /** Indexes confined points where they are now. After one moves, rebuild or `add` it. */
  rebuild(items: readonly T[]): void {
    this.#clear();
    this.#hasStale = false;
    for (let index = items.length - 1; index >= 0; index--) this.#link(items[index]);
    this.#items.length = this.#count;
  }

  /** Indexes one point that is new, or has moved since the last rebuild, in constant time. */
  add(item: T): void {
    for (let at = this.#first[this.#bucketAt(item.x, item.y)]; at >= 0; at = this.#next[at])
      if (this.#items[at] === item && this.#isCurrent(at)) return;
    this.#link(item);
    this.#hasStale = true;
  }

  /** Writes each item within `radius` to `found` from `start` on, once, in no stated order, and returns where they end. */
  query(x: number, y: number, radius: number, found: T[], start = 0): number {
    const space = this.#space;
    const columns = this.#columns;
    const rows = this.#rows;
    const reach = Math.min(radius, Number.MAX_SAFE_INTEGER);
    const left = space.edgeX === "wrap" ? this.#column(x - reach) : clamp(this.#column(x - reach), 0, columns - 1);
    const top = space.edgeY === "wrap" ? this.#row(y - reach) : clamp(this.#row(y - reach), 0, rows - 1);
    const across = Math.min(this.#column(x + reach) - left + 1, space.edgeX === "wrap" ? columns : columns - left);
    const down = Math.min(this.#row(y + reach) - top + 1, space.edgeY === "wrap" ? rows : rows - top);
    const firstColumn = ((left % columns) + columns) % columns;
    const firstRow = ((top % rows) + rows) % rows;
    const next = this.#next;
    const places = this.#places;
    let count = start;
    for (let row = 0; row < down; row++) {
      const rowStart = ((firstRow + row) % rows) * columns;
      for (let column = 0; column < across; column++) {
        for (let at = this.#first[rowStart + ((firstColumn + column) % columns)]; at >= 0; at = next[at]) {
          const dx = space.offsetX(x, places[2 * at]);
          const dy = space.offsetY(y, places[2 * at + 1]);
          if (dx * dx + dy * dy <= radius * radius && (!this.#hasStale || this.#isCurrent(at)))
            found[count++] = this.#items[at];
        }
      }
    }
    return count;
  }

  /** A few items on a large map are quicker to unlink one by one. */
  #clear(): void {
    const places = this.#places;
    if (this.#count * BUCKETS_CLEARED_PER_UNLINK > this.#first.length) this.#first.fill(-1);
    else for (let at = 0; at < this.#count; at++) this.#first[this.#bucketAt(places[2 * at], places[2 * at + 1])] = -1;
    this.#count = 0;
  }

  #link(item: T): void {
    const at = this.#count++;
    if (at === this.#next.length) {
      const [next, places] = [this.#next, this.#places];
      this.#next = new Int32Array(2 * next.length);
      this.#places = new Float64Array(2 * places.length);
      this.#next.set(next);
      this.#places.set(places);
    }
    this.#items[at] = item;
    this.#places[2 * at] = item.x;
    this.#places[2 * at + 1] = item.y;
    const bucket = this.#bucketAt(this.#places[2 * at], this.#places[2 * at + 1]);
    this.#next[at] = this.#first[bucket];
    this.#first[bucket] = at;
  }

  #isCurrent(at: number): boolean {
    return this.#items[at].x === this.#places[2 * at] && this.#items[at].y === this.#places[2 * at + 1];
  }

  #bucketAt(x: number, y: number): number {
    return clamp(this.#row(y), 0, this.#rows - 1) * this.#columns + clamp(this.#column(x), 0, this.#columns - 1);
  }

  #column(x: number): number {
    return Math.floor(((x - this.#space.x) * this.#columns) / this.#space.width);
  }

  #row(y: number): number {
    return Math.floor(((y - this.#space.y) * this.#rows) / this.#space.height);
  }
}
