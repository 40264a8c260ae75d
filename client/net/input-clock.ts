import type { Receipt } from "../../shared/protocol/timed-frame.ts";
import { TICK_MS } from "../../shared/sim/constants.ts";
import { clamp } from "../../shared/space/vector.ts";

/** Receipts that the clock is set by: eight seconds of heartbeats. */
const WINDOW = 40;
/** With fewer than this the link is hardly known, and the sender's heartbeat is quicker. */
const SETTLED = 12;
/** The slowest tenth are stalls, which no reasonable lead would cover. */
const COVERED_SHARE = 0.9;
/** The margin: for the server's timer, a share of the jitter for the tail not yet seen, and more while receipts are few. */
const MARGIN_MS = 3;
const MARGIN_OF_JITTER = 0.35;
const MARGIN_OF_DOUBT_MS = 60;
/** No input is this much quicker than all before it, unless the server has lost time or the route has changed. */
const BREAK_MS = 100;
/** The clock runs at most this much faster or slower than real time, and jumps when it is further out than `JUMP_MS`. */
const MAX_SLEW = 0.1;
const SLEW_MS = 250;
const JUMP_MS = 150;
/** Four seconds of inputs, at one a tick. */
const REMEMBERED = 128;

/**
 * Runs just far enough ahead of the server that an input sent now arrives before the server reaches this clock's time.
 * Each receipt says when an input arrived. That, less when it was sent, does not depend on how this clock was set, so
 * there is no loop to settle.
 */
export class InputClock {
  /** In ticks, as of the last `advance`. An input sent now is in time for any later tick. */
  time = 0;
  /** Whether the last `advance` jumped, forwards or back. */
  jumped = false;
  readonly #sentAtMs = new Float64Array(REMEMBERED);
  /** Arrival on the server's clock less departure on ours, for recent inputs. */
  readonly #transits: number[] = [];
  #offsetMs: number;
  #targetOffsetMs: number;
  #advancedAtMs = Number.NEGATIVE_INFINITY;
  #lastSent = 0;
  #lastAck = 0;

  /** `tick` is a guess at what the clock should read at `nowMs`, which serves until the first receipt. */
  constructor(tick: number, nowMs: number) {
    this.#offsetMs = this.#targetOffsetMs = tick * TICK_MS - nowMs + MARGIN_OF_DOUBT_MS;
  }

  get settled(): boolean {
    return this.#transits.length >= SETTLED;
  }

  /** What it will read at `nowMs`, once it has reached its target. */
  targetAt(nowMs: number): number {
    return (nowMs + this.#targetOffsetMs) / TICK_MS;
  }

  sent(number: number, nowMs: number): void {
    this.#lastSent = number;
    this.#sentAtMs[number % REMEMBERED] = nowMs;
  }

  receive({ ack, clockMs }: Receipt): void {
    if (ack <= this.#lastAck || ack > this.#lastSent || ack <= this.#lastSent - REMEMBERED) return;
    this.#lastAck = ack;
    const sentAtMs = this.#sentAtMs[ack % REMEMBERED];
    // The wire has only the low 32 bits, which run out after 49 days.
    const expectedMs = Math.round(sentAtMs + this.#offsetMs);
    const transitMs = expectedMs + ((clockMs - expectedMs) | 0) - sentAtMs;
    const transits = this.#transits;
    if (transitMs < Math.min(...transits) - BREAK_MS) transits.length = 0;
    if (transits.push(transitMs) > WINDOW) transits.shift();

    const sorted = transits.toSorted((a, b) => a - b);
    const slowMs = sorted[Math.round(COVERED_SHARE * (sorted.length - 1))];
    const jitterMs = slowMs - sorted[0];
    this.#targetOffsetMs = slowMs + MARGIN_MS + MARGIN_OF_JITTER * jitterMs + MARGIN_OF_DOUBT_MS / sorted.length;
  }

  advance(nowMs: number): void {
    const elapsedMs = clamp(nowMs - this.#advancedAtMs, 0, SLEW_MS);
    const errorMs = this.#targetOffsetMs - this.#offsetMs;
    const slew = clamp(errorMs / SLEW_MS, -MAX_SLEW, MAX_SLEW);
    this.#advancedAtMs = Math.max(this.#advancedAtMs, nowMs);
    this.jumped = Math.abs(errorMs) > JUMP_MS;
    this.#offsetMs += this.jumped ? errorMs : slew * elapsedMs;
    this.time = (this.#advancedAtMs + this.#offsetMs) / TICK_MS;
  }
}
