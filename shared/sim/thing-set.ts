import { CircleIndex } from "../space/circle-index.ts";
import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";
import type { Settled, Thing } from "./thing.ts";

const BUCKET_UNITS = 128;

/** A world's things: in the order of adding, and by place. */
export class ThingSet {
  readonly all = new Set<Thing>();
  /**
   * It holds each thing where it was last settled, and not where a hook has just put it. Otherwise an answer would depend
   * on when the index was built, which a bot's question can decide, and a replay would differ.
   */
  readonly #index: CircleIndex<Settled>;
  readonly #space: Space;
  readonly #nearby: Settled[] = [];
  #list: Thing[] = [];
  #hasRemoved = false;

  constructor(space: Space) {
    this.#space = space;
    this.#index = new CircleIndex(space, BUCKET_UNITS, () => this.list.map(({ settled }) => settled));
  }

  /** The same as `all`, and quicker to walk. */
  get list(): readonly Thing[] {
    if (this.#hasRemoved) {
      this.#list = [...this.all];
      this.#hasRemoved = false;
      this.#index.invalidate();
    }
    return this.#list;
  }

  add(thing: Thing): void {
    this.all.add(thing);
    this.#list.push(thing);
    this.#index.add(thing.settled);
  }

  remove(thing: Thing): void {
    if (this.all.delete(thing)) this.#hasRemoved = true;
  }

  moved(): void {
    this.#index.invalidate();
  }

  /** Writes to `found`, from `start` on, every thing whose rim may be within `radius`, and returns where they end. */
  candidates(x: number, y: number, radius: number, found: unknown[], start: number): number {
    const count = this.#index.candidates(x, y, radius, this.#nearby);
    let end = start;
    for (let at = 0; at < count; at++) if (this.all.has(this.#nearby[at].thing)) found[end++] = this.#nearby[at].thing;
    return end;
  }

  near(point: Point, radius: number): Thing[] {
    const count = this.#index.query(point.x, point.y, radius, this.#nearby);
    const found: { thing: Thing; distance: number }[] = [];
    for (let at = 0; at < count; at++) {
      const { thing } = this.#nearby[at];
      const distance = this.#space.distance(point, thing);
      const hasLeft = distance > radius && (thing.x !== thing.settled.x || thing.y !== thing.settled.y);
      if (this.all.has(thing) && !hasLeft) found.push({ thing, distance });
    }
    return found.sort((a, b) => a.distance - b.distance || a.thing.id - b.thing.id).map(({ thing }) => thing);
  }
}
