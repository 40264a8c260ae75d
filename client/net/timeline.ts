import { TICK_MS, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import { clamp } from "../../shared/space/vector.ts";

/** Three seconds of patches. */
const WINDOW = 45;
/** This many of the window's latest arrivals are left to extrapolation, so that one stall does not add delay for long. */
const TOLERATED_LATE = 2;
const MAX_JITTER_MS = 300;
export const MAX_EXTRAPOLATION_TICKS = 3;
/** Playback runs at most this much faster or slower than real time to reach its target. */
const MAX_SLEW = 0.25;
const SLEW_MS = 400;
/** Playback jumps when it is further than this from its target, or has not been asked for this long, as in a hidden tab. */
const SNAP_TICKS = 45;

/** Decides which moment of the server's time to draw: as late a one as patches can be trusted to have covered. */
export class Timeline {
  /** The moment being drawn, in ticks. */
  tick = Number.NaN;
  /** Whether the last `advance` jumped. */
  snapped = false;
  /** How much later than the quickest the slow patches arrive. */
  jitterMs = 0;
  /** Server time minus arrival time, for recent patches. */
  readonly #offsets: number[] = [];
  #targetOffsetMs = 0;
  #latestTick = 0;
  #advancedAtMs = 0;

  /** How far drawing trails the quickest patch. */
  get delayMs(): number {
    return TICKS_PER_PATCH * TICK_MS + this.jitterMs;
  }

  receive(tick: number, nowMs: number): void {
    this.#latestTick = tick;
    if (this.#offsets.push(tick * TICK_MS - nowMs) > WINDOW) this.#offsets.shift();
    const sorted = this.#offsets.toSorted((a, b) => a - b);
    // The newest patch bounds the quickest: after the server drops time, older offsets are too high for good.
    const quickest = Math.min(sorted[sorted.length - 1], tick * TICK_MS - nowMs + MAX_JITTER_MS);
    const slow = sorted[Math.floor((TOLERATED_LATE * sorted.length) / WINDOW)];
    this.jitterMs = clamp(quickest - slow, 0, MAX_JITTER_MS);
    this.#targetOffsetMs = quickest - this.delayMs;
  }

  /** Moves playback up to `nowMs`, never backwards, and returns the milliseconds since the last call. */
  advance(nowMs: number): number {
    const elapsedMs = Math.max(0, nowMs - this.#advancedAtMs);
    const limit = this.#latestTick + MAX_EXTRAPOLATION_TICKS;
    const target = Math.min((nowMs + this.#targetOffsetMs) / TICK_MS, limit + MAX_EXTRAPOLATION_TICKS);
    const coasted = this.tick + elapsedMs / TICK_MS;
    this.#advancedAtMs = nowMs;
    this.snapped = !(Math.max(target, coasted) - this.tick < SNAP_TICKS);
    if (this.snapped) {
      this.tick = Math.max(Math.min(target, limit), this.tick || Number.NEGATIVE_INFINITY);
    } else {
      const slew = clamp(((target - coasted) * TICK_MS) / Math.max(SLEW_MS, elapsedMs), -MAX_SLEW, MAX_SLEW);
      this.tick = Math.min(coasted + (slew * elapsedMs) / TICK_MS, limit);
    }
    return elapsedMs;
  }
}
