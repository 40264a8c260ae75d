import type { World } from "../../shared/sim/world.ts";

/** A finished match, for the host alone. */
export interface MatchResult {
  /** The same whenever this result is reported again, as it may be after a retry or the loss of a node. */
  id: string;
  roomId: string;
  /** The mode's name. */
  mode: string;
  /** The line that the players were shown above the scores. */
  result: string;
  /** The replay's name under `/api/replays/`, or null if the match was not recorded. */
  replayId: string | null;
  /** Those who were in the match at its end, bots included. */
  players: {
    id: string;
    name: string;
    /** The `sub` of the player's token. Guests and bots have none. */
    userId?: string;
    team: number;
    score: number;
  }[];
}

interface Particulars extends Pick<MatchResult, "id" | "roomId" | "replayId"> {
  userIdOf(playerId: string): string | undefined;
}

export function resultOf(world: World, { id, roomId, replayId, userIdOf }: Particulars): MatchResult {
  const players = world.players.map(({ id, name, team, score }) => ({ id, name, userId: userIdOf(id), team, score }));
  return { id, roomId, mode: world.mode.name, result: world.result, replayId, players };
}
