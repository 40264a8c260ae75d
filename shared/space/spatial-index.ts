import type { Space } from "./space.ts";
import { clamp, type Point } from "./vector.ts";

const MAX_BUCKETS_PER_AXIS = 256;

/** Finds the points near a place, across seams. Rebuilding and querying allocate nothing once it has grown. */
export class SpatialIndex<T extends Point> {
  readonly #space: Space;
  readonly #columns: number;
  readonly #rows: number;
  readonly #first: Int32Array;
  #next = new Int32Array(64);
  #items: readonly T[] = [];

  /** `bucketSize` is best near the usual query radius. */
  constructor(space: Space, bucketSize: number) {
    this.#space = space;
    this.#columns = clamp(Math.floor(space.width / bucketSize), 1, MAX_BUCKETS_PER_AXIS);
    this.#rows = clamp(Math.floor(space.height / bucketSize), 1, MAX_BUCKETS_PER_AXIS);
    this.#first = new Int32Array(this.#columns * this.#rows).fill(-1);
  }

  /** Indexes confined points. The array is kept, so rebuild after it or a position changes. */
  rebuild(items: readonly T[]): void {
    this.#items = items;
    if (this.#next.length < items.length) this.#next = new Int32Array(items.length * 2);
    this.#first.fill(-1);
    for (let index = items.length - 1; index >= 0; index--) {
      const column = clamp(this.#column(items[index].x), 0, this.#columns - 1);
      const bucket = clamp(this.#row(items[index].y), 0, this.#rows - 1) * this.#columns + column;
      this.#next[index] = this.#first[bucket];
      this.#first[bucket] = index;
    }
  }

  /** Writes each item within `radius` to the start of `found`, once, in no stated order, and returns their count. */
  query(x: number, y: number, radius: number, found: T[]): number {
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
    let count = 0;
    for (let row = 0; row < down; row++) {
      const rowStart = ((firstRow + row) % rows) * columns;
      for (let column = 0; column < across; column++) {
        for (let at = this.#first[rowStart + ((firstColumn + column) % columns)]; at >= 0; at = this.#next[at]) {
          const item = this.#items[at];
          const dx = space.offsetX(x, item.x);
          const dy = space.offsetY(y, item.y);
          if (dx * dx + dy * dy <= radius * radius) found[count++] = item;
        }
      }
    }
    return count;
  }

  #column(x: number): number {
    return Math.floor(((x - this.#space.x) * this.#columns) / this.#space.width);
  }

  #row(y: number): number {
    return Math.floor(((y - this.#space.y) * this.#rows) / this.#space.height);
  }
}
