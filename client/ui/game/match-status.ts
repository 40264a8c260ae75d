import { TEAM_NAMES } from "../../../shared/sim/teams.ts";
import { css, teamColor } from "../../render/palette.ts";
import { emblem, h, setText, show } from "../dom.ts";
import { KeyedList } from "../keyed-list.ts";
import { clockOf, scoreOf, titleOf } from "../wording.ts";
import { type HudState, secondsUntil } from "./hud-state.ts";

const URGENT_SECONDS = 10;

/** Each team's emblem, name and score, with the line of `state.info` that has the team's name as its label. */
export function teamScores(): { element: HTMLElement; update: (hudState: HudState) => void } {
  const list = new KeyedList<{ team: number; score: number; own: boolean; detail: string }>(
    h("ul", { class: "teams", "aria-label": "Team scores" }),
    ({ team }) => String(team),
    ({ team }) => {
      const [value, note] = [h("b"), h("small")];
      const element = h("li", {}, emblem(team, teamColor(team)), h("span", {}, TEAM_NAMES[team]), value, note);
      element.style.setProperty("--tint", css(teamColor(team)));
      return {
        element,
        update({ score, own, detail }) {
          setText(note, detail);
          setText(value, scoreOf(score));
          element.classList.toggle("own", own);
        },
      };
    },
  );
  const update = ({ state, frame }: HudState): void => {
    const teams = [...state.teamScores].map((score, team) => ({
      team,
      score,
      own: team === frame.self?.team,
      detail: state.info.get(TEAM_NAMES[team]) ?? "",
    }));
    list.show(teams.slice(1));
  };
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
    const teamNames = TEAM_NAMES.slice(1, state.teamScores.length);
    this.#info.show([...state.info.entries()].filter(([label]) => !teamNames.some((name) => name === label)));
    show(this.element, state.phase !== "finished" && state.phase !== "countdown");
  }
}
