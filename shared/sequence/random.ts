import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Seeded randomness that is the same in every engine. */
export class Random {
  readonly #source: ReturnType<typeof xoroshiro128plus>;

  constructor(seed: number) {
    this.#source = xoroshiro128plus(seed | 0);
    // Neighbouring seeds begin alike.
    this.#source.jump();
  }

  /** In `[0, 1)`. */
  next(): number {
    return uniformFloat64(this.#source);
  }

  /** In `[min, max)`. */
  between(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  /** A whole number in `[0, count)`. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  pick<T>(items: readonly T[]): T {
    if (items.length === 0) throw new RangeError("cannot pick from an empty list");
    return items[this.below(items.length)];
  }

  /** A seed for another, independent source. */
  seed(): number {
    return this.below(0x7fffffff);
  }
}
