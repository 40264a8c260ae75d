import type { MatchState, OwnState } from "../../../shared/protocol/state.ts";
import { TICK_RATE } from "../../../shared/sim/constants.ts";
import type { Rules } from "../../../shared/sim/rules.ts";
import type { DrawnPlayer, Frame } from "../../net/frame.ts";

/** What the parts of the HUD are told of the game. */
export interface HudState {
  state: MatchState;
  rules: Rules;
  frame: Frame;
  /** The session's id, a spectator's too. A replay has none. */
  id: string | undefined;
  /** Only a player has this. */
  own: OwnState | undefined;
  /** The local player, or the one being followed. */
  focus: DrawnPlayer | null;
  nowMs: number;
}

export function secondsUntil(state: MatchState, tick: number): number {
  return Math.max(0, Math.ceil((tick - state.tick) / TICK_RATE));
}
