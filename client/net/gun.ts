import type { MatchState, OwnState } from "../../shared/protocol/state.ts";
import { TICKS_PER_PATCH } from "../../shared/sim/constants.ts";

/** Predicts on which ticks the local player's weapon is loaded. */
export class Gun {
  #reloadTicks = 0;
  /** The first tick on which it may fire. */
  #readyTick = 0;
  #firedTick = Number.NEGATIVE_INFINITY;

  receive({ tick, phase }: MatchState, own: OwnState): void {
    this.#reloadTicks = Math.max(TICKS_PER_PATCH, own.reloadTicks);
    this.#readyTick = phase === "playing" ? own.readyTick + 1 : 0;
    // The server does not yet know of a later shot.
    if (this.#firedTick > tick) this.#readyTick = Math.max(this.#readyTick, this.#firedTick + this.#reloadTicks);
  }

  /** Fires on this tick if it is loaded, and returns whether it was. */
  fire(tick: number): boolean {
    if (tick < this.#readyTick) return false;
    this.#firedTick = tick;
    this.#readyTick = tick + this.#reloadTicks;
    return true;
  }
}
