import { TICK_MS } from "../shared/sim/constants.ts";

interface Turn {
  atMs: number;
  /** The tick of the first patch that shows it. */
  tick?: number;
}

/**
 * Measures the added delay: from a bot's turn until it draws the others at the tick that shows that turn, less the round
 * trip. Another player on the same kind of link sees the turn at that moment.
 */
export class DelayWatch {
  #turn: Turn | undefined;
  #sentBefore = 0;

  /** `sent` is the number of the last input sent before the turn. One turn is followed at a time. */
  turned(nowMs: number, sent: number): void {
    if (this.#turn) return;
    this.#turn = { atMs: nowMs };
    this.#sentBefore = sent;
  }

  patched(tick: number, acked: number): void {
    if (this.#turn && acked > this.#sentBefore) this.#turn.tick ??= tick;
  }

  /** The milliseconds since the turn, if it has just been drawn. They do not depend on how often the bot draws. */
  drew(drawnTick: number, nowMs: number): number | undefined {
    const turn = this.#turn;
    if (turn?.tick === undefined || drawnTick < turn.tick) return undefined;
    this.#turn = undefined;
    return nowMs - (drawnTick - turn.tick) * TICK_MS - turn.atMs;
  }
}
