import { TICK_MS } from "../../shared/sim/constants.ts";
import type { Body } from "../../shared/sim/mover.ts";
import { turnBetween } from "../../shared/space/exact.ts";
import type { Space } from "../../shared/space/space.ts";
import { clamp, lengthOf } from "../../shared/space/vector.ts";
import { Smoothing } from "./smoothing.ts";

/** Where a body is at one tick. Past the last waypoint, it is drawn going on at this velocity. */
export interface Waypoint extends Body {
  tick: number;
  heading: number;
  /** Two waypoints with different lives are never interpolated. */
  life: number;
}

/** Where to draw a body. The position is not yet confined. */
export interface Pose extends Body {
  heading: number;
  jumped: boolean;
}

/** More than the drawn tick ever trails by, and a bound while nobody draws. */
const MAX_WAYPOINTS = 64;
/** A track may be played this much faster than real time. A greater step of its clock is smoothed as an error is. */
export const MAX_PLAYBACK_RATE = 1.5;
const ROUNDING_TICKS = 1e-6;

/**
 * One body's path through time: what the server has said, then what is predicted. When the part that has been drawn
 * turns out to be wrong, drawing carries on from where it was and closes the gap gently.
 */
export class Track {
  /** The tick that was last drawn, and what was drawn for it. */
  drawnTick = Number.NaN;
  pose: Pose | undefined;
  readonly #path: Waypoint[];
  /** This many waypoints are the server's word, and the rest are predicted. */
  #confirmed = 1;
  readonly #smoothing: Smoothing;
  /** The point of the path that was last drawn, before smoothing. */
  #played: Waypoint | undefined;
  #revised = false;

  constructor(first: Waypoint, smoothing = new Smoothing()) {
    this.#path = [first];
    this.#smoothing = smoothing;
  }

  /** Adds the server's word, which replaces all that was predicted. `via` is a waypoint on the way there. */
  confirm(space: Space, waypoint: Waypoint, via?: Waypoint): void {
    const path = this.#path;
    const last = path[this.#confirmed - 1];
    if (this.drawnTick > last.tick) {
      this.#revised = true;
      if (last.life === waypoint.life) {
        this.#smoothing.noteSpeed(space.distance(last, waypoint) / (waypoint.tick - last.tick));
      }
    }
    path.length = this.#confirmed;
    if (via) path.push(via);
    path.push(waypoint);
    while (path.length > MAX_WAYPOINTS) path.shift();
    this.#confirmed = path.length;
  }

  /** Adds where the body is expected to be, at a later tick than any so far. */
  predict(waypoint: Waypoint): void {
    if (this.drawnTick > this.#path[this.#path.length - 1].tick) this.#revised = true;
    this.#path.push(waypoint);
  }

  /** Makes the next pose a jump. */
  cut(): void {
    this.#played = undefined;
  }

  /** Plays up to `tick`. `elapsedMs` is the time since the last call. */
  draw(space: Space, tick: number, elapsedMs: number): Pose {
    const smoothing = this.#smoothing;
    const before = this.#played;
    const { drawnTick, pose } = this;
    this.drawnTick = tick;
    const pathHasEnded = before && this.#path.length === 1 && !this.#revised && !smoothing.isOpen;
    if (pathHasEnded && pose?.vx === 0 && pose.vy === 0 && !pose.jumped) return pose;
    const now = this.at(space, tick);
    let jumped = before?.life !== now.life;
    if (before && !jumped) {
      const mostTicks = (MAX_PLAYBACK_RATE * elapsedMs) / TICK_MS + ROUNDING_TICKS;
      const fromTick = clamp(drawnTick, tick - mostTicks, tick);
      const from = this.#revised || fromTick !== drawnTick ? this.at(space, fromTick) : before;
      if (from !== before) smoothing.add(space.offset(from, before));
      if (smoothing.isOpen) {
        smoothing.noteSpeed(Math.max(lengthOf(before.vx, before.vy), lengthOf(now.vx, now.vy)));
        jumped = from.life !== now.life || !smoothing.close(now, space.offset(from, now), elapsedMs);
      }
    }
    if (jumped) smoothing.clear();
    this.#played = now;
    this.#revised = false;
    for (; this.#confirmed > 1 && this.#path[1].tick <= tick; this.#confirmed--) this.#path.shift();
    const { vx, vy, heading } = now;
    this.pose = { x: now.x + smoothing.x, y: now.y + smoothing.y, vx, vy, heading, jumped };
    return this.pose;
  }

  /** The point of the path at a tick, with the velocity at which the path passes it. */
  at(space: Space, tick: number): Waypoint {
    const path = this.#path;
    let next = 0;
    while (next < path.length && path[next].tick <= tick) next++;
    const from = path[Math.max(0, next - 1)];
    const to: Waypoint | undefined = path[next];
    const ticks = Math.max(0, tick - from.tick);
    let { vx, vy, heading } = from;
    if (to && to.life !== from.life) {
      vx = vy = 0;
    } else if (to && to !== from) {
      const span = to.tick - from.tick;
      vx = space.offsetX(from.x, to.x) / span;
      vy = space.offsetY(from.y, to.y) / span;
      heading += (turnBetween(heading, to.heading) * ticks) / span;
    }
    return { tick, x: from.x + vx * ticks, y: from.y + vy * ticks, vx, vy, heading, life: from.life };
  }
}
