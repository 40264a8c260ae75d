import { TICK_MS, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import { clamp } from "../../shared/space/vector.ts";

const WINDOW_TICKS = 90;
/** This share of the window's latest arrivals is left to extrapolation, so that one stall does not add delay for long. */
const TOLERATED_LATE = 2 / 45;
/** Patches further apart than this are a gap in the stream, not its rate. */
const MAX_INTERVAL_TICKS = 8;
const RECENT_INTERVALS = 5;
const MAX_JITTER_MS = 300;
export const MAX_EXTRAPOLATION_TICKS = 3;
/** Playback runs at most this much faster, or slower, than real time to reach its target. */
const MAX_SPEED_UP = 0.15;
const MAX_SLOW_DOWN = 0.15;
/** It falls back sooner than it catches up, since it is extrapolating meanwhile. */
const CATCH_UP_MS = 400;
const FALL_BACK_MS = 150;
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
  /** The ticks of recent patches, and for each, server time minus arrival time. */
  readonly #ticks: number[] = [];
  readonly #offsets: number[] = [];
  #intervalTicks = TICKS_PER_PATCH;
  #targetOffsetMs = 0;
  #latestTick = 0;
  #advancedAtMs = 0;

  /** How far drawing trails the quickest patch. */
  get delayMs(): number {
    return this.#intervalTicks * TICK_MS + this.jitterMs;
  }

  receive(tick: number, nowMs: number): void {
    this.#latestTick = tick;
    this.#ticks.push(tick);
    this.#offsets.push(tick * TICK_MS - nowMs);
    this.#measureInterval();
    while (this.#ticks[0] <= tick - WINDOW_TICKS) {
      this.#ticks.shift();
      this.#offsets.shift();
    }
    const sorted = this.#offsets.toSorted((a, b) => a - b);
    // The newest patch bounds the quickest: after the server drops time, older offsets are too high for good.
    const quickest = Math.min(sorted[sorted.length - 1], tick * TICK_MS - nowMs + MAX_JITTER_MS);
    const slow = sorted[Math.floor(TOLERATED_LATE * sorted.length)];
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
      const errorMs = (target - coasted) * TICK_MS;
      const slew = clamp(
        errorMs / Math.max(errorMs > 0 ? CATCH_UP_MS : FALL_BACK_MS, elapsedMs),
        -MAX_SLOW_DOWN,
        MAX_SPEED_UP,
      );
      this.tick = Math.min(coasted + (slew * elapsedMs) / TICK_MS, limit);
    }
    return elapsedMs;
  }

  /** A slower rate is believed at once, and a quicker one when most of the recent patches have kept to it. */
  #measureInterval(): void {
    const ticks = this.#ticks.slice(-1 - RECENT_INTERVALS);
    const intervals = ticks.slice(1).map((tick, at) => tick - ticks[at]);
    const latest = intervals.at(-1);
    if (latest === undefined) return;
    const usual = intervals.sort((a, b) => a - b)[intervals.length >> 1];
    this.#intervalTicks = Math.min(Math.max(latest, usual), MAX_INTERVAL_TICKS);
  }
}
