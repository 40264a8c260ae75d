import { TEAM_NAMES } from "../../../shared/sim/teams.ts";
import { css, teamColor } from "../../render/palette.ts";
import { emblem, h, setText, show } from "../dom.ts";
import { KeyedList } from "../keyed-list.ts";
import { clockOf, scoreOf, titleOf } from "../wording.ts";
import { type HudState, secondsUntil } from "./hud-state.ts";

const URGENT_SECONDS = 10;

/** Each team's emblem, name and score. */
export function teamScores(): { element: HTMLElement; update: (hudState: HudState) => void } {
  const list = new KeyedList<{ team: number; score: number; own: boolean }>(
    h("ul", { class: "teams", "aria-label": "Team scores" }),
    ({ team }) => String(team),
    ({ team }) => {
      const value = h("b");
      const element = h("li", {}, emblem(team, teamColor(team)), h("span", {}, TEAM_NAMES[team]), value);
      element.style.setProperty("--tint", css(teamColor(team)));
      return {
        element,
        update({ score, own }) {
          setText(value, scoreOf(score));
          element.classList.toggle("own", own);
        },
      };
    },
  );
  const update = ({ state, frame }: HudState): void =>
    list.show([...state.teamScores].map((score, team) => ({ team, score, own: team === frame.self?.team })).slice(1));
  return { element: list.element, update };
}

/** The top of the screen: the clock, the teams' scores and the mode's own figures. */
export class MatchStatus {
  readonly #clock = h("div", { class: "clock", role: "timer" });
  readonly #teams = teamScores();
  readonly #info = new KeyedList<[string, string]>(
    h("ul", { class: "info" }),
    ([label]) => label,
    ([label]) => {
      const value = h("b");
      return { element: h("li", {}, `${label} `, value), update: ([, text]) => setText(value, text) };
    },
  );
  readonly element = h("div", { class: "status" }, this.#clock, this.#teams.element, this.#info.element);

  update(hudState: HudState): void {
    const { state, rules } = hudState;
    const running = state.phaseEndsTick > 0 && (state.phase === "playing" || state.phase === "paused");
    const seconds = secondsUntil(state, state.phaseEndsTick);
    setText(this.#clock, running ? clockOf(seconds) : titleOf(rules.name));
    this.#clock.classList.toggle("urgent", running && seconds <= URGENT_SECONDS);
    this.#teams.update(hudState);
    this.#info.show([...state.info.entries()]);
    show(this.element, state.phase !== "finished" && state.phase !== "countdown");
  }
}
