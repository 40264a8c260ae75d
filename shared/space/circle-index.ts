import type { Space } from "./space.ts";
import { SpatialIndex } from "./spatial-index.ts";
import type { Circle } from "./vector.ts";

/** Circles larger than this are kept apart, so that one giant does not widen every search among the small. */
const SMALL_RADIUS = 48;
const LARGE_BUCKET_UNITS = 512;

/** Finds the circles near a place, across seams. It is rebuilt when it is next asked, and not when they move. */
export class CircleIndex<T extends Circle> {
  readonly #space: Space;
  readonly #bucketUnits: number;
  readonly #source: () => readonly T[];
  #small: SpatialIndex<T> | undefined;
  #large: SpatialIndex<T> | undefined;
  /** The largest radius in each. */
  #smallReach = 0;
  #largeReach = 0;
  #current = false;

  constructor(space: Space, bucketUnits: number, source: () => readonly T[]) {
    this.#space = space;
    this.#bucketUnits = bucketUnits;
    this.#source = source;
  }

  /** Call it when circles have moved, changed size or gone. */
  invalidate(): void {
    this.#current = false;
  }

  /** For one circle that is new or has moved. A rebuild for each would make a round's start quadratic. */
  add(circle: T): void {
    if (!this.#current) return;
    // It may have been one of the large, whose index would go on listing it at its old place.
    if (circle.radius > SMALL_RADIUS || this.#largeReach > 0) {
      this.#current = false;
      return;
    }
    this.#small?.add(circle);
    this.#smallReach = Math.max(this.#smallReach, circle.radius);
  }

  /** Writes the circles whose centres are within `radius` to the start of `found`, and returns their count. */
  query(x: number, y: number, radius: number, found: T[]): number {
    const count = this.#smallIndex().query(x, y, radius, found);
    return this.#large && this.#largeReach > 0 ? this.#large.query(x, y, radius, found, count) : count;
  }

  /** Like `query`, for every circle whose rim may be within `radius`, and some more. */
  candidates(x: number, y: number, radius: number, found: T[]): number {
    const count = this.#smallIndex().query(x, y, radius + this.#smallReach, found);
    if (!this.#large || this.#largeReach === 0) return count;
    return this.#large.query(x, y, radius + this.#largeReach, found, count);
  }

  #smallIndex(): SpatialIndex<T> {
    this.#small ??= new SpatialIndex(this.#space, this.#bucketUnits);
    if (!this.#current) this.#rebuild(this.#small);
    return this.#small;
  }

  #rebuild(small: SpatialIndex<T>): void {
    const circles = this.#source();
    let smallReach = 0;
    let largeReach = 0;
    for (let at = 0; at < circles.length; at++) {
      const { radius } = circles[at];
      if (radius > SMALL_RADIUS) largeReach = Math.max(largeReach, radius);
      else if (radius > smallReach) smallReach = radius;
    }
    small.rebuild(largeReach > 0 ? circles.filter(({ radius }) => radius <= SMALL_RADIUS) : circles);
    if (largeReach > 0) {
      this.#large ??= new SpatialIndex(this.#space, LARGE_BUCKET_UNITS);
      this.#large.rebuild(circles.filter(({ radius }) => radius > SMALL_RADIUS));
    }
    this.#smallReach = smallReach;
    this.#largeReach = largeReach;
    this.#current = true;
  }
}
