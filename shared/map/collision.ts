import { STEPS_PER_UNIT, snap, snapTowardZero } from "../space/exact.ts";
import { lengthOf, type Point } from "../space/vector.ts";
import type { Terrain } from "./terrain.ts";
import { EPSILON, SLACK, Walls } from "./walls.ts";

const STEP = 1 / STEPS_PER_UNIT;
/** A ray could slip between two solid cells that share only a corner; the thinnest circle cannot. */
const MIN_RADIUS = 2 * STEP;
const MAX_BOUNCES = 10;
/** A fast move is made in parts, so that it turns into a doorway as a slow one does. */
const MAX_PARTS = 4;
/** How many slightly slower moves are tried, to find the one that runs truest along a slanted wall. */
const SLOPE_TRIES = 24;
const MAX_PUSHES = 24;
const FIRST_LOOK_UNITS = 32;
/** A long sweep looks at the cells round this much of its way at a time. */
const STRETCH_UNITS = 128;

/** Circles against the solid cells of one terrain. */
export class Collider {
  readonly #terrain: Terrain;
  readonly #walls: Walls;
  /** Where a slide has got to, before rounding. */
  #x = 0;
  #y = 0;
  /** What a rounded slide must keep to: a clearance, and the move that was asked for. */
  #leastClearance = 0;
  #askedX = 0;
  #askedY = 0;

  constructor(terrain: Terrain) {
    this.#terrain = terrain;
    this.#walls = new Walls(terrain);
  }

  /** Whether there is no solid cell in or near a square round the point. */
  isOpen(x: number, y: number, reach: number): boolean {
    return !this.#walls.gather(x, y, -reach, -reach, reach, reach);
  }

  fits(x: number, y: number, radius: number): boolean {
    if (this.isOpen(x, y, radius)) return true;
    return !this.#walls.buried && this.#walls.clearance(0, 0, SLACK) >= radius - 2 * EPSILON;
  }

  sweep(x: number, y: number, radius: number, dx: number, dy: number, normal?: Point): number {
    const walls = this.#walls;
    const reach = Math.max(radius, MIN_RADIUS);
    const stretches = Math.max(1, Math.ceil(lengthOf(dx, dy) / STRETCH_UNITS));
    if (!Number.isFinite(stretches)) throw new RangeError(`a move must be finite, not (${dx}, ${dy})`);
    let first = 1;
    for (let n = 0; n < stretches && first > n / stretches; n++) {
      const left = Math.min(dx * n, dx * (n + 1)) / stretches - reach;
      const top = Math.min(dy * n, dy * (n + 1)) / stretches - reach;
      const right = left + Math.abs(dx) / stretches + 2 * reach;
      const bottom = top + Math.abs(dy) / stretches + 2 * reach;
      if (!walls.gather(x, y, left, top, right, bottom)) continue;
      const time = walls.buried ? 0 : walls.cast(0, 0, reach, dx, dy);
      if (time >= first) continue;
      first = time;
      if (!normal) continue;
      normal.x = walls.buried ? 0 : walls.normalX + 0;
      normal.y = walls.buried ? 0 : walls.normalY + 0;
    }
    return first;
  }

  slide(x: number, y: number, asked: number, move: Point): void {
    const walls = this.#walls;
    const radius = Math.max(asked, 2 * SLACK);
    move.x = this.#askedX = snapTowardZero(move.x);
    move.y = this.#askedY = snapTowardZero(move.y);
    const length = lengthOf(move.x, move.y);
    // A body that was put inside a wall is free to walk out.
    if (this.isOpen(x, y, radius + length) || walls.buried) return;
    walls.addBorders(x, y, radius + length);
    if (walls.cast(0, 0, radius, move.x, move.y) > 1) return;

    this.#x = this.#y = 0;
    const parts = Math.min(Math.ceil((2 * length) / radius), MAX_PARTS);
    for (let part = 0; part < parts; part++) this.#advance(radius, move.x / parts, move.y / parts);
    const { normalX, normalY } = walls;
    this.#leastClearance = Math.min(radius, walls.clearance(0, 0, SLACK)) - EPSILON;
    if (!this.#roundAlongSlope(normalX, normalY, move)) this.#roundToNearest(move);
  }

  /** A place within `limit` of a point in an open cell where a circle fits, found by pushing it off the walls. */
  pushClear({ x, y }: Point, radius: number, limit: number): Point | null {
    const walls = this.#walls;
    const { space } = this.#terrain;
    // No push clears a wall that is this near. Looking close by first spares a large circle a look at all that it covers.
    for (let near = FIRST_LOOK_UNITS; near < radius - limit - 1; near *= 2) {
      if (!this.isOpen(x, y, near) && walls.clearance(0, 0, 0) < near) return null;
    }
    this.isOpen(x, y, radius + limit);
    walls.addBorders(x, y, radius + limit);
    let [dx, dy] = [0, 0];
    for (let push = 0; push < MAX_PUSHES; push++) {
      const depth = radius - walls.clearance(dx, dy, 0);
      if (depth < STEP / 2) break;
      dx += walls.normalX * depth;
      dy += walls.normalY * depth;
      if (lengthOf(dx, dy) > limit) return null;
    }
    const place = space.confine({ x: x + snap(dx), y: y + snap(dy) }, radius);
    return this.fits(place.x, place.y, radius) ? place : null;
  }

  /** Moves as far as it can, and spends what is left of the move along each wall that it meets. */
  #advance(radius: number, dx: number, dy: number): void {
    const walls = this.#walls;
    let alongX = dx;
    let alongY = dy;
    let left = 1;
    for (let bounce = 0, stalls = 0; bounce < MAX_BOUNCES && stalls < 4; bounce++) {
      const time = Math.min(1, walls.cast(this.#x, this.#y, radius, alongX * left, alongY * left));
      this.#x += alongX * left * time;
      this.#y += alongY * left * time;
      if (time === 1) return;
      left *= 1 - time;
      stalls = time < EPSILON ? stalls + 1 : 0;
      const into = Math.min(0, dx * walls.normalX + dy * walls.normalY);
      alongX = dx - into * walls.normalX;
      alongY = dy - into * walls.normalY;
    }
  }

  /**
   * No exact move is quite parallel to a slanted wall. This takes the one that leaves it most slowly, which depends
   * on the wall's direction alone: the velocity then holds for many ticks.
   */
  #roundAlongSlope(normalX: number, normalY: number, move: Point): boolean {
    const x = this.#x;
    const y = this.#y;
    if (normalX === 0 || normalY === 0 || Math.abs(x * normalX + y * normalY) > EPSILON) return false;
    const steep = Math.abs(y) > Math.abs(x);
    const major = Math.trunc((steep ? y : x) * STEPS_PER_UNIT);
    const majorNormal = steep ? normalY : normalX;
    const minorNormal = steep ? normalX : normalY;
    const outward = Math.sign(minorNormal);
    let leastDrift = Infinity;
    for (let slower = 0; slower < Math.min(SLOPE_TRIES, Math.abs(major) / 16); slower++) {
      const along = major - Math.sign(major) * slower;
      const across = outward * Math.ceil((-outward * along * majorNormal) / minorNormal - EPSILON);
      const drift = along * majorNormal + across * minorNormal;
      if (drift >= leastDrift - EPSILON) continue;
      leastDrift = drift;
      move.x = (steep ? across : along) * STEP + 0;
      move.y = (steep ? along : across) * STEP + 0;
    }
    return leastDrift < Infinity && this.#allows(move.x, move.y);
  }

  #roundToNearest(move: Point): void {
    let leastError = Infinity;
    move.x = move.y = 0;
    for (let down = -1; down <= 1; down++) {
      for (let across = -1; across <= 1; across++) {
        const x = snap(this.#x) + across * STEP;
        const y = snap(this.#y) + down * STEP;
        const error = lengthOf(x - this.#x, y - this.#y);
        if (error >= leastError || !this.#allows(x, y)) continue;
        leastError = error;
        move.x = x;
        move.y = y;
      }
    }
  }

  /** A move may not be faster than asked, or deeper in a wall. It must gain ground, so a cornered body comes to rest. */
  #allows(x: number, y: number): boolean {
    const askedX = this.#askedX;
    const askedY = this.#askedY;
    if (x === 0 && y === 0) return true;
    return (
      x * x + y * y <= askedX * askedX + askedY * askedY &&
      x * askedX + y * askedY > 0 &&
      this.#walls.clearance(x, y, SLACK) >= this.#leastClearance
    );
  }
}
