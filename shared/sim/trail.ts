import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";

/** Where a body was in the last ticks, for shots to rewind along. */
export class Trail {
  readonly #places: Float64Array;
  readonly #length: number;
  #newest = 0;

  constructor(maxRewindTicks: number) {
    this.#length = Math.ceil(maxRewindTicks) + 2;
    this.#places = new Float64Array(this.#length * 2);
  }

  add({ x, y }: Point): void {
    this.#newest = this.#newest + 1 === this.#length ? 0 : this.#newest + 1;
    this.#places[this.#newest * 2] = x;
    this.#places[this.#newest * 2 + 1] = y;
  }

  /** After a jump, so that nobody can hit the place it came from. */
  restart(place: Point): void {
    for (let count = 0; count < this.#length; count++) this.add(place);
  }

  /** Where the body was `ticks` ago, the short way round between whole ticks. */
  rewound(space: Space, ticks: number, into: Point): void {
    const whole = Math.floor(ticks);
    const later = ((this.#newest - whole + this.#length) % this.#length) * 2;
    const earlier = ((this.#newest - whole - 1 + this.#length) % this.#length) * 2;
    const places = this.#places;
    into.x = places[later] + space.offsetX(places[later], places[earlier]) * (ticks - whole);
    into.y = places[later + 1] + space.offsetY(places[later + 1], places[earlier + 1]) * (ticks - whole);
  }
}
