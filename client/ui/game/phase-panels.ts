import { TEAM_NAMES } from "../../../shared/sim/teams.ts";
import type { Session } from "../../net/session.ts";
import { linkTo } from "../address.ts";
import { button, h, setText, show } from "../dom.ts";
import { type HudState, secondsUntil } from "./hud-state.ts";
import { invitation } from "./invitation.ts";
import { teamScores } from "./match-status.ts";
import { RematchVote } from "./rematch-vote.ts";
import { Scoreboard } from "./scoreboard.ts";

const hasEnoughPlayers = (state: HudState["state"], rules: HudState["rules"]): boolean =>
  state.playerCount >= (rules.minPlayers ?? 1);

/** What covers the game in each phase but plain play. Without a session, as in a replay, it has no buttons. */
export class PhasePanels {
  readonly element: HTMLElement;
  readonly #session: Session | undefined;
  readonly #vote: RematchVote | undefined;
  readonly #panels: Record<string, HTMLElement>;
  readonly #waitingFor = h("p");
  readonly #start = button("Start the match", () => this.#session?.send("start"), { class: "primary" });
  readonly #count = h("strong");
  readonly #goal = h("p");
  readonly #side = h("p", { class: "side" });
  readonly #pausedBy = h("p");
  readonly #resume = button("Resume", () => this.#session?.send("pause", false), { class: "primary" });
  readonly #respawn = h("p");
  readonly #result = h("h2");
  readonly #teams = teamScores();
  readonly #scores = new Scoreboard("Final scores");
  readonly #rematch = button("Rematch", () => this.#vote?.cast(), { class: "primary" });
  readonly #startNow = button("Start now", () => this.#session?.send("start"));
  readonly #next = h("p", { class: "next" });

  constructor(session: Session | undefined, onLeave: () => void) {
    this.#session = session;
    this.#vote = session && new RematchVote(session);
    const card = (name: string, ...children: (HTMLElement | undefined)[]): HTMLElement =>
      h("section", { class: `card ${name}`, hidden: "" }, ...children);
    const link = session && invitation(linkTo({ room: session.roomId }));
    const actions = session && h("div", { class: "actions" }, this.#rematch, this.#startNow, button("Leave", onLeave));
    const table = h("div", { class: "scroll", tabindex: "0" }, this.#scores.element);
    this.#panels = {
      waiting: card("waiting", h("h2", {}, "Warm-up"), this.#waitingFor, link, this.#start),
      countdown: h("section", { class: "countdown", hidden: "" }, this.#count, this.#side, this.#goal),
      paused: card("paused", h("h2", {}, "Paused"), this.#pausedBy, this.#resume),
      dead: h("section", { class: "dead", hidden: "" }, h("h2", {}, "Destroyed"), this.#respawn),
      finished: card("finished", this.#result, this.#teams.element, table, actions, this.#next),
    };
    this.element = h("div", { class: "phases", "aria-live": "polite" }, ...Object.values(this.#panels));
  }

  /** Presses the main button on show, for Enter and a gamepad's Start. Returns whether there was one. */
  confirm(): boolean {
    const action = [this.#start, this.#resume, this.#rematch].find((element) => !element.closest("[hidden]"));
    action?.click();
    return action !== undefined;
  }

  update(hudState: HudState): void {
    const { state, rules, frame, own, id } = hudState;
    const shown = state.phase === "playing" && frame.self?.alive === false ? "dead" : state.phase;
    for (const [name, panel] of Object.entries(this.#panels)) show(panel, name === shown);
    const isOwner = state.owner === id;
    const owner = state.scores.get(state.owner)?.name ?? "the room's owner";
    show(this.#start, isOwner);
    this.#start.disabled = this.#startNow.disabled = !hasEnoughPlayers(state, rules);
    show(this.#resume, isOwner);
    if (shown === "waiting") setText(this.#waitingFor, this.#waitingText(hudState, isOwner, owner));
    if (shown === "countdown") {
      setText(this.#count, String(Math.max(1, secondsUntil(state, state.phaseEndsTick))));
      setText(this.#side, frame.self?.team ? `You are on the ${TEAM_NAMES[frame.self.team]} team` : "");
      setText(this.#goal, rules.description ?? "");
    } else if (shown === "paused") {
      setText(this.#pausedBy, isOwner || !this.#session ? "Every timer is frozen." : `Waiting for ${owner} to resume.`);
    } else if (shown === "dead") {
      const seconds = own?.respawnTick ? Math.max(1, secondsUntil(state, own.respawnTick)) : 0;
      setText(this.#respawn, seconds ? `Back in ${seconds}` : "You are out for now");
    } else if (shown === "finished") this.#showResult(hudState, isOwner);
  }

  #waitingText({ state, rules }: HudState, isOwner: boolean, owner: string): string {
    if (!hasEnoughPlayers(state, rules)) return "This mode needs more players. Send them the link.";
    return isOwner ? "Send your friends the link, and start when they are in." : `Waiting for ${owner} to start.`;
  }

  #showResult(hudState: HudState, isOwner: boolean): void {
    const { state, own } = hudState;
    setText(this.#result, state.result || "Match over");
    this.#teams.update(hudState);
    this.#scores.update(hudState);
    show(this.#rematch, own && !state.closing);
    const voted = this.#vote?.isCast ?? false;
    this.#vote?.deliver();
    this.#rematch.disabled = voted;
    setText(this.#rematch, voted ? "Waiting for the others" : "Rematch");
    // A private room has no clock, so one person who has walked away would hold up the rest for ever.
    const waitsForOthers = !own || (voted && state.rematchVotes > 0);
    show(this.#startNow, isOwner && !state.closing && waitsForOthers);
    const timed = state.phaseEndsTick > 0 && !state.closing;
    const parts = [
      state.rematchVotes > 0 && `${state.rematchVotes} ready for a rematch`,
      timed && `Next match in ${secondsUntil(state, state.phaseEndsTick)} s`,
    ];
    setText(this.#next, parts.filter(Boolean).join(" · "));
  }
}
