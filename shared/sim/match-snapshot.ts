import type { Entrant, Player } from "./player.ts";
import type { World } from "./world.ts";

interface SavedPlayer extends Entrant, Pick<Player, "x" | "y" | "team" | "score" | "detail"> {}

/** What is kept of a world whose history is not recorded. It is plain JSON. */
export interface Snapshot {
  tick: number;
  players: SavedPlayer[];
  teamScores: number[];
  /** What the mode's `save` hook returned. */
  saved?: unknown;
}

export function snapshotOf(world: World): Snapshot {
  const players = world.players.map(({ id, name, bot, options, x, y, team, score, detail }) => ({
    id,
    name,
    bot,
    options,
    x,
    y,
    team,
    score,
    detail,
  }));
  const saved = world.phase === "finished" ? undefined : world.mode.save?.(world);
  return { tick: world.tick, players, teamScores: world.teamScores, saved };
}

/** Gives a player who has just joined a fresh world the place, team and score that it had. */
export function restorePlayer(world: World, player: Player, { x, y, team, score, detail }: SavedPlayer): void {
  Object.assign(player, { team, score, detail });
  world.spawn(player, { x, y });
}

/** Call it once the players are back. */
export function restoreWorld(world: World, { teamScores, saved }: Snapshot): void {
  Object.assign(world.teamScores, teamScores);
  if (saved !== undefined) world.mode.restore?.(world, saved);
}
