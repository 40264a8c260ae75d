import { shotVelocity, timeOfContact } from "../../shared/sim/flight.ts";
import { areEnemies } from "../../shared/sim/player.ts";
import type { Rules, Weapon } from "../../shared/sim/rules.ts";
import type { Space } from "../../shared/space/space.ts";
import { closestApproach } from "./approach.ts";
import type { DrawnPlayer, DrawnThing, Frame } from "./frame.ts";

export type Target = DrawnPlayer | DrawnThing;

/** The bodies of a frame at which a shot by `shooter` would stop. */
export function targetsIn({ players, things }: Frame, rules: Rules, shooter: { id: string; team: number }): Target[] {
  return [
    ...players.filter((player) => player.alive && areEnemies(shooter, player)),
    ...things.filter(({ kind }) => rules.things?.[kind].shootable),
  ];
}

/** The target that a shot would meet first, or else the one that it would pass closest to. */
export function aimedAt(space: Space, weapon: Weapon, { x, y }: DrawnPlayer, aim: number, targets: Target[]) {
  const { x: vx, y: vy } = shotVelocity(weapon, aim);
  const shot = { x, y, vx, vy };
  const rangeTicks = weapon.range / weapon.speed;
  let best: { target?: Target; miss: number; ticks: number } = { miss: Number.POSITIVE_INFINITY, ticks: 0 };
  for (const target of targets) {
    const reach = weapon.radius + target.radius;
    const offset = space.offset(shot, target);
    const miss = Math.max(0, closestApproach(space, shot, target, rangeTicks) - reach);
    const ticks = timeOfContact(offset.x, offset.y, vx - target.vx, vy - target.vy, reach);
    if (miss < best.miss || (miss === best.miss && ticks < best.ticks)) best = { target, miss, ticks };
  }
  return best.target;
}
