import { PLAYER_RADIUS } from "../map/scale.ts";
import { clamp } from "../space/vector.ts";

const MAX_SIGHT_GROWTH = 3;

/** How far a client may draw around a player of this radius, given `state.sightRadius`. The view grows with its player. */
export function sightOf(sightRadius: number, playerRadius: number): number {
  return sightRadius * clamp(Math.sqrt(playerRadius / PLAYER_RADIUS), 1, MAX_SIGHT_GROWTH);
}
