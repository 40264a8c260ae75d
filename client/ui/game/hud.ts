import type { Session } from "../../net/session.ts";
import { optional } from "../../optional.ts";
import { h, show } from "../dom.ts";
import { isSmallScreen, prefersReducedMotion } from "../media.ts";
import { ConnectionBanner } from "./connection-banner.ts";
import type { HudState } from "./hud-state.ts";
import { MatchStatus } from "./match-status.ts";
import { Notices } from "./notices.ts";
import { PhasePanels } from "./phase-panels.ts";
import { Scoreboard } from "./scoreboard.ts";
import { Vitals } from "./vitals.ts";

/** The hints stay for this much play. */
const HINTS_MS = 14_000;
const HURT_MS = 380;
const MAX_SCORES = 8;

/** Everything that is read over the world. */
export class Hud {
  readonly elements: HTMLElement[];
  readonly notices = new Notices();
  readonly phases: PhasePanels;
  readonly hints: HTMLElement;
  readonly #banner: ConnectionBanner;
  readonly #status = new MatchStatus();
  readonly #scores = new Scoreboard("Scores");
  readonly #vitals = new Vitals();
  readonly #hurt = h("div", { class: "hurt" });
  #playingSinceMs: number | undefined;

  constructor(session: Session | undefined, hints: HTMLElement, onLeave: () => void) {
    this.#banner = new ConnectionBanner(session);
    this.phases = new PhasePanels(session, onLeave);
    this.hints = hints;
    this.elements = [
      this.#hurt,
      h("div", { class: "top" }, this.#status.element, this.#banner.element, this.notices.element),
      this.#scores.element,
      this.#vitals.element,
      this.phases.element,
    ];
  }

  /** For each frame, since an event is in only one. */
  react({ frame: { events, self } }: HudState): void {
    const struck = events.some(({ type, player }) => player === self?.id && (type === "hurt" || type === "death"));
    if (struck && !prefersReducedMotion())
      optional(() => this.#hurt.animate({ opacity: [1, 0], visibility: ["visible", "visible"] }, HURT_MS));
  }

  update(hudState: HudState, contextLost: boolean): void {
    const { state, nowMs } = hudState;
    for (const part of [this.#status, this.#vitals, this.phases]) part.update(hudState);
    this.#banner.update(hudState, contextLost);
    // A small screen has room for the teams' scores, or for two players'. The menu has the rest.
    this.#scores.update(hudState, isSmallScreen() ? 2 : MAX_SCORES);
    show(this.#scores.element, state.phase !== "finished" && !(isSmallScreen() && hudState.rules.teams));
    if (state.phase === "playing") this.#playingSinceMs ??= nowMs;
    show(this.hints, state.phase !== "finished" && nowMs - (this.#playingSinceMs ?? nowMs) < HINTS_MS);
  }
}
