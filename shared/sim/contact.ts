import type { GameMap } from "../map/game-map.ts";
import { directionOf, snap } from "../space/exact.ts";
import type { Space } from "../space/space.ts";
import { lengthOf, type Point } from "../space/vector.ts";
import { VELOCITY_LIMIT } from "./constants.ts";
import { timeOfContact } from "./flight.ts";
import { cutTo } from "./movement.ts";
import type { Solid } from "./solid.ts";
import { sideTowards } from "./touching.ts";
import { fitMove, SLOWEST_REBOUND } from "./walls.ts";

/** An overlap that is left alone, since positions are rounded. */
const SLOP = 1 / 16;
/** Bodies that were put on top of each other part by this much in a tick. */
const PARTING_UNITS = 4;
/** Turns by the golden angle part any number of bodies that are on one point. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** The share of the smaller radius by which two bodies may be squeezed into each other. */
const GIVE = 1 / 16;

const STILL: Point = { x: 0, y: 0 };

/** Two solids that may meet in this tick. All is measured from `a`, so none of it depends on where they are. */
export class Contact {
  readonly a: Solid;
  readonly b: Solid;
  met = false;
  /** From `a` to `b`, where they first touch on their present moves. */
  #normalX = 0;
  #normalY = 0;
  /** How far apart their centres are along the normal, when the tick begins and when it ends. */
  #gapBefore = 0;
  #gapAfter = 0;

  constructor(a: Solid, b: Solid) {
    this.a = a;
    this.b = b;
  }

  /** Changes both moves so that neither enters the other, and returns whether they needed it. */
  resolve(map: GameMap): boolean {
    if (!this.#measure(map.space)) return false;
    const { a, b } = this;
    const depth = Math.min(a.radius + b.radius, this.#gapBefore + PARTING_UNITS) - this.#gapAfter;
    if (depth <= SLOP) return false;
    this.met = true;
    a.touchBits |= sideTowards(this.#normalX, this.#normalY);
    b.touchBits |= sideTowards(-this.#normalX, -this.#normalY);
    this.#exchangeMomentum();
    // What a wall keeps one from yielding, the other must.
    let left = depth - this.#shift(map, b, (depth * b.lightness) / (a.lightness + b.lightness));
    left += this.#shift(map, a, -left);
    if (left > SLOP) this.#shift(map, b, left);
    return true;
  }

  /** The last resort in a jam: slows whichever is still going into the other. Returns whether either was. */
  brake(map: GameMap, kept: number): boolean {
    if (!this.#measure(map.space)) return false;
    const { a, b } = this;
    const closest = a.radius + b.radius - SLOP - GIVE * Math.min(a.radius, b.radius);
    if (this.#gapAfter >= Math.min(closest, this.#gapBefore - 1e-9)) return false;
    this.met = true;
    const brakedA = this.#along(a.move) > 0 && slow(map, a, kept);
    const brakedB = this.#along(b.move) < 0 && slow(map, b, kept);
    return brakedA || brakedB;
  }

  /** Whether the two touch at any moment of the tick. The whole way is swept, so no speed passes through. */
  #measure(space: Space): boolean {
    const { a, b } = this;
    const moveX = b.move.x - a.move.x;
    const moveY = b.move.y - a.move.y;
    const x = space.offsetX(a.x, b.x);
    const y = space.offsetY(a.y, b.y);
    if (this.#sweep(x, y, moveX, moveY)) return true;
    // On a small map, the copy that is nearest when the tick ends may be another one.
    const otherX = space.offsetX(0, x + moveX) - moveX;
    const otherY = space.offsetY(0, y + moveY) - moveY;
    return (otherX !== x || otherY !== y) && this.#sweep(otherX, otherY, moveX, moveY);
  }

  #sweep(x: number, y: number, moveX: number, moveY: number): boolean {
    const time = timeOfContact(x, y, -moveX, -moveY, this.a.radius + this.b.radius);
    if (time >= 1) return false;
    const apart = { x: x + moveX * time, y: y + moveY * time };
    const towards = apart.x === 0 && apart.y === 0 ? directionOf(this.b.rank * GOLDEN_ANGLE) : apart;
    const length = lengthOf(towards.x, towards.y);
    this.#normalX = towards.x / length;
    this.#normalY = towards.y / length;
    this.#gapBefore = x * this.#normalX + y * this.#normalY;
    this.#gapAfter = this.#gapBefore + moveX * this.#normalX + moveY * this.#normalY;
    return true;
  }

  #along({ x, y }: Point): number {
    return x * this.#normalX + y * this.#normalY;
  }

  /** Moves a solid along the normal as far as the walls let it, and returns how far that was. */
  #shift(map: GameMap, solid: Solid, distance: number): number {
    const { move } = solid;
    const before = this.#along(move);
    move.x = snap(move.x + this.#normalX * distance);
    move.y = snap(move.y + this.#normalY * distance);
    cutTo(move, VELOCITY_LIMIT);
    fitMove(map, solid, move);
    return this.#along(move) - before;
  }

  #exchangeMomentum(): void {
    const { a, b } = this;
    // Walking kicks a thing. Two who walk into each other only block, or a crowd would never stand still.
    const walkA = this.#along(a.walks && !b.walks ? a.walk : STILL);
    const walkB = this.#along(b.walks && !a.walks ? b.walk : STILL);
    const impact = this.#along(a.velocity) + walkA - this.#along(b.velocity) - walkB;
    if (impact <= 0) return;
    const bounce = impact < SLOWEST_REBOUND ? 0 : Math.max(a.bounce, b.bounce);
    const impulse = ((1 + bounce) * impact) / (a.lightness + b.lightness);
    this.#accelerate(a, -1, impulse, walkA);
    this.#accelerate(b, 1, impulse, walkB);
  }

  /** What merely checks a player's walk is taken from this tick's walk, so that it does not recoil afterwards. */
  #accelerate(solid: Solid, sign: number, impulse: number, walk: number): void {
    const change = impulse * solid.lightness;
    const checked = Math.min(change, Math.max(0, -sign * walk));
    solid.walk.x += sign * checked * this.#normalX;
    solid.walk.y += sign * checked * this.#normalY;
    solid.velocity.x += sign * (change - checked) * this.#normalX;
    solid.velocity.y += sign * (change - checked) * this.#normalY;
  }
}

function slow(map: GameMap, solid: Solid, kept: number): true {
  const { move, velocity } = solid;
  cutTo(move, kept * lengthOf(move.x, move.y));
  fitMove(map, solid, move);
  velocity.x *= kept;
  velocity.y *= kept;
  return true;
}
