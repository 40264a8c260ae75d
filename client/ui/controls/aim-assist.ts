import { areEnemies } from "../../../shared/sim/player.ts";
import { turnBetween } from "../../../shared/space/exact.ts";
import type { Space } from "../../../shared/space/space.ts";
import { lengthOf } from "../../../shared/space/vector.ts";
import type { Frame } from "../../net/frame.ts";

/** Turns `aim` to the nearest enemy in range that lies within `cone` radians of it, as drawn, the short way round. */
export function assistAim(space: Space, { self, players }: Frame, aim: number, cone: number, range: number): number {
  let best = { aim, distance: range };
  for (const player of players) {
    if (!self || !player.alive || !areEnemies(self, player)) continue;
    const { x, y } = space.offset(self, player);
    const candidate = { aim: Math.atan2(y, x), distance: lengthOf(x, y) };
    if (candidate.distance < best.distance && Math.abs(turnBetween(aim, candidate.aim)) <= cone) best = candidate;
  }
  return best.aim;
}
