import { snap } from "../../shared/space/exact.ts";
import type { Space } from "../../shared/space/space.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { Waypoint } from "./track.ts";

/** In units a tick. Less than this may be no more than the curve of the path between two patches. */
const FAINTEST = 0.25;
/** Two patches agree on a drift when they differ by less than this share of it. */
const AGREEMENT = 0.25;

/**
 * How far a mode moves the local player in each tick by writing its position, as for a wind, a belt or a leash.
 * The client does not run the mode, so it goes by the part of the player's way that its own moves do not explain.
 */
export class Drift implements Point {
  x = 0;
  y = 0;
  #observed: Point = { x: 0, y: 0 };
  /** A turn between two patches spoils one observation, so a drift outlasts a single odd one. */
  #doubted = false;

  /** Takes two successive patches' samples, and whether the prediction of the second was wrong. */
  observe(space: Space, before: Waypoint, after: Waypoint, mispredicted: boolean): void {
    const ticks = after.tick - before.tick;
    // The moves in between are not sent, and are taken to change evenly.
    const lastShare = (ticks + 1) / (2 * ticks);
    const unexplained = (way: number, firstMove: number, lastMove: number): number =>
      snap(way / ticks - firstMove - (lastMove - firstMove) * lastShare);
    const x = unexplained(space.offsetX(before.x, after.x), before.vx, after.vx);
    const y = unexplained(space.offsetY(before.y, after.y), before.vy, after.vy);
    const size = lengthOf(x, y);
    const steady = size >= FAINTEST && lengthOf(x - this.#observed.x, y - this.#observed.y) <= AGREEMENT * size;
    const drifting = this.x !== 0 || this.y !== 0;
    this.#observed = { x, y };
    if (after.life !== before.life) this.x = this.y = 0;
    else if (steady && (mispredicted || drifting)) Object.assign(this, this.#observed);
    else if (size < FAINTEST || this.#doubted) this.x = this.y = 0;
    this.#doubted = !steady;
  }
}
