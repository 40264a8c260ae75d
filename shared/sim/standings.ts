import type { Player } from "./player.ts";
import { TEAM_NAMES } from "./teams.ts";
import type { World } from "./world.ts";

/** Best first; the earlier joiner wins a tie. */
export function standings(world: World): Player[] {
  return world.players.toSorted((a, b) => b.score - a.score);
}

export function defaultResult(world: World): string {
  const sides = world.mode.teams
    ? world.teamScores.map((score, team) => ({ name: TEAM_NAMES[team], score })).slice(1)
    : world.players;
  const [first, second] = sides.toSorted((a, b) => b.score - a.score);
  return !first || first.score === second?.score ? "Draw" : `${first.name} wins`;
}
