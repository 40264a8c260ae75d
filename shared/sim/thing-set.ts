import { CircleIndex } from "../space/circle-index.ts";
import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";
import type { Thing } from "./thing.ts";

const BUCKET_UNITS = 128;

/** A world's things: in the order of adding, and by place. */
export class ThingSet {
  readonly all = new Set<Thing>();
  /** It may still hold things that were removed in this tick. */
  readonly index: CircleIndex<Thing>;
  readonly #space: Space;
  readonly #nearby: Thing[] = [];
  #list: Thing[] = [];
  #hasRemoved = false;

  constructor(space: Space) {
    this.#space = space;
    this.index = new CircleIndex(space, BUCKET_UNITS, () => this.list);
  }

  /** The same as `all`, and quicker to walk. */
  get list(): readonly Thing[] {
    if (this.#hasRemoved) {
      this.#list = [...this.all];
      this.#hasRemoved = false;
      this.index.invalidate();
    }
    return this.#list;
  }

  add(thing: Thing): void {
    this.all.add(thing);
    this.#list.push(thing);
    this.index.add(thing);
  }

  remove(thing: Thing): void {
    if (this.all.delete(thing)) this.#hasRemoved = true;
  }

  near(point: Point, radius: number): Thing[] {
    const count = this.index.query(point.x, point.y, radius, this.#nearby);
    const found: { thing: Thing; distance: number }[] = [];
    for (let at = 0; at < count; at++) {
      const thing = this.#nearby[at];
      if (this.all.has(thing)) found.push({ thing, distance: this.#space.distance(point, thing) });
    }
    return found.sort((a, b) => a.distance - b.distance || a.thing.id - b.thing.id).map(({ thing }) => thing);
  }
}
