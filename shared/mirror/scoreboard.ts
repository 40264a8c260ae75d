import { type MatchState, ScoreState } from "../protocol/state.ts";
import { standings } from "../sim/standings.ts";
import type { World } from "../sim/world.ts";

/** Everyone gets every row, so the rows are few. A player below them reads its rank in `own`. */
export const SCOREBOARD_ROWS = 16;

export function syncScoreboard(state: MatchState, world: World): void {
  const ranked = standings(world);
  const shown = ranked.slice(0, SCOREBOARD_ROWS);
  for (const id of state.scores.keys()) if (!shown.some((player) => player.id === id)) state.scores.delete(id);
  for (const { id, name, team, bot, score, detail } of shown) {
    const row = state.scores.get(id) ?? new ScoreState();
    row.name = name;
    row.team = team;
    row.bot = bot;
    row.score = score;
    row.detail = String(detail);
    if (!state.scores.has(id)) state.scores.set(id, row);
  }
  let rank = 0;
  ranked.forEach((player, place) => {
    if (player.score !== ranked[place - 1]?.score) rank = place + 1;
    const own = state.own.get(player.id);
    if (own) own.rank = rank;
  });
  world.teamScores.forEach((score, team) => {
    if (state.teamScores[team] !== score) state.teamScores[team] = score;
  });
}

export function syncInfo(state: MatchState, world: World): void {
  for (const label of state.info.keys()) if (!world.info.has(label)) state.info.delete(label);
  for (const [label, value] of world.info)
    if (state.info.get(label) !== String(value)) state.info.set(label, String(value));
}
