import type { GameMap, Mode, Player, Point, World } from "../../index.ts";
import { PLAYER_RADIUS, TICK_RATE } from "../../index.ts";
import { Match, type MatchOptions } from "../../sim/match.ts";

interface BotMatch extends Pick<MatchOptions, "bots" | "record"> {
  mode: Mode;
  map: GameMap;
  seconds: number;
  seed?: number;
}

/** A bot that stays this near to one place is standing still. */
const STANDSTILL_UNITS = 40;

function isMisplaced({ space, map }: World, { x, y }: Player): boolean {
  const inside = space.confineX(x, PLAYER_RADIUS) === x && space.confineY(y, PLAYER_RADIUS) === y;
  return !inside || map.terrain?.fits(x, y, PLAYER_RADIUS) === false;
}

/** Plays one match of bots to its end, and reports how they moved. */
export function playBots({ seconds, seed = 1, ...options }: BotMatch) {
  const match = new Match({ ...options, seed, maxPlayers: options.bots, matchSeconds: seconds, automatic: true });
  const seen = { crossings: 0, misplaced: 0, longestStandstillTicks: 0, shots: 0, pickups: 0 };
  const anchors = new Map<Player, Point & { tick: number }>();
  const inputs = new Map();
  while (match.world.phase !== "playing") match.tick(inputs);
  const { world } = match;
  const { space } = world;
  for (let tick = 0; tick < seconds * TICK_RATE; tick++) {
    const things = [...world.things];
    match.tick(inputs);
    const taken = things.filter((thing) => !world.things.has(thing) && world.playersNear(thing, 2 * PLAYER_RADIUS)[0]);
    seen.pickups += taken.length;
    for (const player of world.players) {
      const { x, y, vx, vy } = player;
      if (space.confineX(x - vx) !== x - vx || space.confineY(y - vy) !== y - vy) seen.crossings++;
      if (isMisplaced(world, player)) seen.misplaced++;
      if (player.lastShot?.firedTick === world.tick - 1) seen.shots++;
      const anchor = anchors.get(player);
      if (!anchor || !player.alive || space.distance(anchor, player) > STANDSTILL_UNITS)
        anchors.set(player, { x, y, tick });
      else seen.longestStandstillTicks = Math.max(seen.longestStandstillTicks, tick - anchor.tick);
    }
  }
  return { world, ...seen };
}
