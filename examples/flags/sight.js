import { ROLES } from "./page/roles.js";

/** Whether a living member of `team` has a clear line to `player`. Like all else, that line may cross a seam. */
export function isSpottedBy(world, team, player) {
  const { space, terrain } = world.map;
  return world.playersNear(player, ROLES[player.shown.role].showsWithin).some((lookout) => {
    if (lookout.team !== team || space.distance(lookout, player) > ROLES[lookout.shown.role].sight) return false;
    const { x, y } = space.offset(lookout, player);
    return !terrain || terrain.sweep(lookout.x, lookout.y, 1, x, y) === 1;
  });
}
