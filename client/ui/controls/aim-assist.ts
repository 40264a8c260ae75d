import { areEnemies } from "../../../shared/sim/player.ts";
import type { Rules } from "../../../shared/sim/rules.ts";
import { turnBetween } from "../../../shared/space/exact.ts";
import type { Space } from "../../../shared/space/space.ts";
import { lengthOf } from "../../../shared/space/vector.ts";
import type { Frame } from "../../net/frame.ts";

/** Turns `aim` to the nearest enemy or shootable thing in range that lies within `cone` radians of it, as drawn. */
export function assistAim(
  space: Space,
  rules: Pick<Rules, "weapon" | "things">,
  { self, players, things }: Frame,
  aim: number,
  cone: number,
): number {
  if (!self || !rules.weapon) return aim;
  const targets = [
    ...players.filter((player) => player.alive && areEnemies(self, player)),
    ...things.filter(({ kind }) => rules.things?.[kind]?.shootable),
  ];
  let best = { aim, distance: rules.weapon.range };
  for (const target of targets) {
    const { x, y } = space.offset(self, target);
    const candidate = { aim: Math.atan2(y, x), distance: lengthOf(x, y) };
    if (candidate.distance < best.distance && Math.abs(turnBetween(aim, candidate.aim)) <= cone) best = candidate;
  }
  return best.aim;
}
