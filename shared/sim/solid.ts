import type { Circle, Point } from "../space/vector.ts";
import type { Mover } from "./mover.ts";
import type { ThingBody } from "./thing-kind.ts";

/** A solid body as the contacts of one tick see it. It stays where the tick began until they are all resolved. */
export class Solid implements Circle {
  x = 0;
  y = 0;
  radius = 0;
  /** One over the mass. */
  lightness = 1;
  bounce = 0;
  /** Where it will have gone when the tick ends: exact, and clear of walls. */
  readonly move: Point = { x: 0, y: 0 };
  /** What it carries into the next tick. Being moved out of an overlap adds nothing to it. */
  readonly velocity: Point = { x: 0, y: 0 };
  /** A player without inertia, whose `velocity` is its push alone. */
  walks = false;
  /** The velocity that such a player makes anew in each tick. */
  readonly walk: Point = { x: 0, y: 0 };
  /** The longest move for which its neighbours have been found; negative before the first search. */
  searchedMove = -1;
  /** The `Side`s on which it met another in this tick. */
  touchBits = 0;
  /** One of these two is the body. */
  mover: Mover | null = null;
  thing: ThingBody | null = null;
  /** Its place among the solids. Ties are broken by it, and never by where on the map a body is. */
  readonly rank: number;

  constructor(rank: number) {
    this.rank = rank;
  }

  /** Starts a tick at rest. */
  begin({ x, y, radius, mass }: Mover | ThingBody): void {
    this.x = x;
    this.y = y;
    this.radius = radius;
    this.lightness = 1 / mass;
    this.move.x = this.move.y = this.velocity.x = this.velocity.y = 0;
    this.bounce = this.touchBits = 0;
    this.searchedMove = -1;
    this.walks = false;
    this.mover = this.thing = null;
  }
}
