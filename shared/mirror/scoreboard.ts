import { type MatchState, ScoreState } from "../protocol/state.ts";
import type { Player } from "../sim/player.ts";
import { standings } from "../sim/standings.ts";
import type { World } from "../sim/world.ts";

/** Everyone gets every row, so the rows are few. A player below them reads its rank in `own`. */
export const SCOREBOARD_ROWS = 16;

/** Keeps the scores, the ranks and the mode's labels in step with a world. */
export class Scoreboard {
  /** Counts the times that any of them was written, so that a reader knows when to look. */
  writes = 0;
  readonly #state: MatchState;
  /** What each was last written from. Comparing that costs far less than ranking the players and reading the state. */
  readonly #lastScores: unknown[] = [];
  readonly #lastInfo: unknown[] = [];

  constructor(state: MatchState) {
    this.#state = state;
  }

  syncScores(world: World): void {
    const values: unknown[] = [...world.teamScores];
    for (const player of world.players) values.push(player, player.score, player.team, player.detail);
    if (!this.#differs(this.#lastScores, values)) return;
    const { own, teamScores } = this.#state;
    const ranked = standings(world);
    this.#writeRows(ranked.slice(0, SCOREBOARD_ROWS));
    let rank = 0;
    for (const [place, player] of ranked.entries()) {
      if (player.score !== ranked[place - 1]?.score) rank = place + 1;
      const record = own.get(player.id);
      if (record) record.rank = rank;
    }
    for (const [team, score] of world.teamScores.entries()) if (teamScores[team] !== score) teamScores[team] = score;
  }

  syncInfo(world: World): void {
    const values: unknown[] = [];
    for (const [label, value] of world.info) values.push(label, value);
    if (!this.#differs(this.#lastInfo, values)) return;
    const { info } = this.#state;
    for (const label of info.keys()) if (!world.info.has(label)) info.delete(label);
    // Schema's maps break on a key such as "constructor", which a player's name can be.
    for (const [label, value] of world.info) if (!(label in Object.prototype)) info.set(label, String(value));
  }

  #writeRows(leaders: readonly Player[]): void {
    const { scores } = this.#state;
    for (const id of scores.keys()) if (!leaders.some((player) => player.id === id)) scores.delete(id);
    for (const { id, name, team, bot, score, detail } of leaders) {
      const row = scores.get(id) ?? new ScoreState();
      row.name = name;
      row.team = team;
      row.bot = bot;
      row.score = score;
      row.detail = String(detail);
      scores.set(id, row);
    }
  }

  /** If it differs, `last` is brought up to date. */
  #differs(last: unknown[], values: readonly unknown[]): boolean {
    if (last.length === values.length && values.every((value, at) => value === last[at])) return false;
    last.length = 0;
    for (const value of values) last.push(value);
    this.writes++;
    return true;
  }
}
