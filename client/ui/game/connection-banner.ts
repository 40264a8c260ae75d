import type { Session } from "../../net/session.ts";
import { h, setText, show } from "../dom.ts";
import { clockOf } from "../wording.ts";
import { type HudState, secondsUntil } from "./hud-state.ts";

/** Frames with no new patch, and the time that they must span, before the page says so. */
const STALL_FRAMES = 3;
const STALL_MS = 1000;

/** Says why the game is not moving, or is about to stop. */
export class ConnectionBanner {
  readonly element = h("div", { class: "banner", role: "alert", hidden: "" });
  readonly #session: Session | undefined;
  #tick = Number.NaN;
  #tickAtMs = 0;
  #stillFrames = 0;

  constructor(session: Session | undefined) {
    this.#session = session;
  }

  update(hudState: HudState, contextLost: boolean): void {
    const text = contextLost
      ? "The graphics were reset. Waiting for them, or reload the page…"
      : this.#textOf(hudState);
    setText(this.element, text);
    show(this.element, text);
  }

  #textOf({ state, nowMs }: HudState): string {
    if (!this.#session) return "";
    if (state.tick !== this.#tick) {
      this.#tick = state.tick;
      this.#tickAtMs = nowMs;
      this.#stillFrames = 0;
    }
    if (this.#session.status === "reconnecting") return "Reconnecting… Your seat is being kept.";
    if (++this.#stillFrames > STALL_FRAMES && nowMs - this.#tickAtMs > STALL_MS) return "Waiting for the server…";
    if (!state.closing) return "";
    const timed = state.phase === "playing" && state.phaseEndsTick > 0;
    return `The server is closing${timed ? ` in ${clockOf(secondsUntil(state, state.phaseEndsTick))}` : ""}`;
  }
}
