import type { Session } from "../../net/session.ts";
import { h, show } from "../dom.ts";
import { prefersReducedMotion } from "../reduced-motion.ts";
import { ConnectionBanner } from "./connection-banner.ts";
import { controlHints, type Role } from "./control-hints.ts";
import type { HudState } from "./hud-state.ts";
import { MatchStatus } from "./match-status.ts";
import { Notices } from "./notices.ts";
import { PhasePanels } from "./phase-panels.ts";
import { Scoreboard } from "./scoreboard.ts";
import { Vitals } from "./vitals.ts";

/** The hints stay for this much play. */
const HINTS_MS = 14_000;
const HURT_MS = 380;
const compact = matchMedia("(max-width: 720px), (max-height: 480px)");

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

  constructor(session: Session | undefined, role: Role, onLeave: () => void) {
    this.#banner = new ConnectionBanner(session);
    this.phases = new PhasePanels(session, onLeave);
    this.hints = controlHints(role);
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
      this.#hurt.animate({ opacity: [1, 0], visibility: ["visible", "visible"] }, HURT_MS);
  }

  update(hudState: HudState, contextLost: boolean): void {
    const { state, nowMs } = hudState;
    for (const part of [this.#status, this.#vitals, this.phases]) part.update(hudState);
    this.#banner.update(hudState, contextLost);
    this.#scores.update(hudState, compact.matches ? 3 : 8);
    show(this.#scores.element, state.phase !== "finished");
    if (state.phase === "playing") this.#playingSinceMs ??= nowMs;
    show(this.hints, state.phase !== "finished" && nowMs - (this.#playingSinceMs ?? nowMs) < HINTS_MS);
  }
}
