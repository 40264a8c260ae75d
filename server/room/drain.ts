import type { MatchState } from "../../shared/protocol/state.ts";
import { TICK_MS, TICK_RATE } from "../../shared/sim/constants.ts";

/** How long a room stays once it has no match to finish: time to read the notice or the scores. */
const NOTICE_TICKS = 3 * TICK_RATE;

/** One room's last moments on a node that is closing. */
export class Drain {
  readonly #state: MatchState;
  readonly #deadlineMs: number;
  /** The one match that may be played to its end. */
  readonly #round: number;
  #closeTick: number;

  constructor(state: MatchState, deadlineMs: number) {
    this.#state = state;
    this.#deadlineMs = deadlineMs;
    this.#round = state.round;
    this.#closeTick = state.tick + NOTICE_TICKS;
    state.closing = true;
  }

  /** Call it before each patch. It makes the synced clock show the time really left, and says when that is up. */
  isOver(peopleAreMidMatch: boolean): boolean {
    const state = this.#state;
    const lastTick = state.tick + Math.max(0, Math.ceil((this.#deadlineMs - performance.now()) / TICK_MS));
    const stays = peopleAreMidMatch && state.round === this.#round;
    this.#closeTick = Math.min(lastTick, stays ? state.tick + NOTICE_TICKS : this.#closeTick);
    state.phaseEndsTick = stays ? Math.min(state.phaseEndsTick, lastTick) : this.#closeTick;
    return state.tick >= this.#closeTick;
  }
}
