import { TICK_MS } from "../../shared/sim/constants.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";

const HALF_LIFE_MS = 80;
const NEGLIGIBLE_UNITS = 0.01;
/** A wider gap would take seconds to glide across, so it is drawn as a jump. */
const MAX_GAP_UNITS = 320;
/** A body that is catching up is drawn at most this many times as fast as it has lately moved. */
const MAX_PACE = 1.5;
/** How long "lately" is. */
const SPEED_HALF_LIFE_MS = 400;

export interface SmoothingOptions {
  /** In units a tick: even a body at rest closes a gap as if it had been this fast. */
  leastSpeed?: number;
  /** Shortens the gap, in place, where the body could not be drawn there. Returns false if that makes a jump. */
  fit?(place: Point, gap: Point): boolean;
}

/** The gap from where a body's path has it to where it is drawn, which is closed over the next frames. */
export class Smoothing implements Point {
  x = 0;
  y = 0;
  readonly #leastSpeed: number;
  readonly #fit: SmoothingOptions["fit"];
  #speed = 0;

  constructor({ leastSpeed = 1, fit }: SmoothingOptions = {}) {
    this.#leastSpeed = leastSpeed;
    this.#fit = fit;
  }

  get isOpen(): boolean {
    return this.x !== 0 || this.y !== 0;
  }

  add({ x, y }: Point): void {
    this.x += x;
    this.y += y;
    if (lengthOf(this.x, this.y) < NEGLIGIBLE_UNITS) this.clear();
  }

  clear(): void {
    this.x = this.y = this.#speed = 0;
  }

  /** Tells it a speed, in units a tick, at which the body has just moved. */
  noteSpeed(speed: number): void {
    this.#speed = Math.max(this.#speed, speed);
  }

  /**
   * Narrows the gap for a frame in which the path has made `step` and come to `place`. Returns false if the body must
   * jump. The limit is on the drawn step and not on the closing, so a gap that the path keeps opening cannot grow.
   */
  close(place: Point, step: Point, elapsedMs: number): boolean {
    if (lengthOf(this.x, this.y) > MAX_GAP_UNITS) return false;
    const share = 1 - 0.5 ** (elapsedMs / HALF_LIFE_MS);
    const wanted = { x: step.x - this.x * share, y: step.y - this.y * share };
    const longest = (MAX_PACE * Math.max(this.#leastSpeed, this.#speed) * elapsedMs) / TICK_MS;
    const length = lengthOf(wanted.x, wanted.y);
    const scale = length > longest ? longest / length : 1;
    this.#speed *= 0.5 ** (elapsedMs / SPEED_HALF_LIFE_MS);
    this.add({ x: wanted.x * scale - step.x, y: wanted.y * scale - step.y });
    return this.#fit?.(place, this) ?? true;
  }
}
