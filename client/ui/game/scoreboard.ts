import { playerColor } from "../../render/palette.ts";
import { emblem, h, setText } from "../dom.ts";
import { KeyedList } from "../keyed-list.ts";
import { scoreOf } from "../wording.ts";
import type { HudState } from "./hud-state.ts";

interface Standing {
  id: string;
  name: string;
  team: number;
  bot: boolean;
  score: number;
  detail: string;
  rank: number;
  own: boolean;
}

/** The best `limit` players, the last of whom makes way for the local player if it stands lower. Equal scores share a rank. */
function standingsOf({ state, frame: { self }, own }: HudState, limit: number): Standing[] {
  const rows = [...state.scores.entries()]
    .map(([id, { name, team, bot, score, detail }]) => ({ id, name, team, bot, score, detail, own: id === self?.id }))
    .sort((a, b) => b.score - a.score)
    .map((row, _, all) => ({ ...row, rank: all.findIndex(({ score }) => score === row.score) + 1 }));
  if (self && own && !rows.some((row) => row.own)) {
    const { score, detail, rank } = own;
    rows.push({ id: self.id, name: self.name, team: self.team, bot: false, score, detail, rank, own: true });
  }
  const ownRow = rows.slice(limit).find((row) => row.own);
  return ownRow ? [...rows.slice(0, limit - 1), ownRow] : rows.slice(0, limit);
}

export class Scoreboard {
  readonly element: HTMLElement;
  readonly #rows = new KeyedList<Standing>(
    h("tbody"),
    ({ id, team, own }) => `${id} ${team} ${own}`,
    ({ id, name, team, bot, own }) => {
      const [rank, detail, score] = ["rank", "detail", "score"].map((column) => h("td", { class: column }));
      const mark = emblem(team, playerColor(id, team, own ? id : undefined));
      const who = h("th", { scope: "row" }, mark, h("bdi", {}, name), bot && h("small", {}, "bot"));
      return {
        element: h("tr", own ? { class: "own" } : {}, rank, who, detail, score),
        update(row) {
          setText(rank, row.rank > 0 ? String(row.rank) : "");
          setText(detail, row.detail);
          setText(score, scoreOf(row.score));
        },
      };
    },
  );

  constructor(label: string) {
    this.element = h("table", { class: "scores", "aria-label": label }, this.#rows.element);
  }

  update(hudState: HudState, limit = Number.POSITIVE_INFINITY): void {
    this.#rows.show(standingsOf(hudState, limit));
  }
}
