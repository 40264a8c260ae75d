import type { GameMap } from "../map/game-map.ts";
import { snap } from "../space/exact.ts";
import type { Point, Rect } from "../space/vector.ts";
import { PLAYER_RADIUS } from "./constants.ts";
import { areEnemies, type Player } from "./player.ts";
import type { Random } from "./random.ts";
import type { World } from "./world.ts";

const CANDIDATES = 8;
/** An enemy farther away than this is no threat. */
const SAFE_DISTANCE = 700;
/** A spawn with anyone this near is taken. */
const PERSONAL_SPACE = PLAYER_RADIUS * 3;

/** The nearest exact position at which a player can stand. */
export function standingPlace({ space, terrain }: GameMap, point: Point): Point {
  const inside = space.confine({ x: snap(point.x), y: snap(point.y) }, PLAYER_RADIUS);
  return !terrain || terrain.fits(inside.x, inside.y, PLAYER_RADIUS)
    ? inside
    : terrain.nearestFit(inside, PLAYER_RADIUS);
}

export function randomPlace(map: GameMap, random: Random, { x, y, width, height }: Rect): Point {
  return standingPlace(map, { x: x + snap(random.next() * width), y: y + snap(random.next() * height) });
}

const nearby: Player[] = [];

/** The distance to the nearest threat. */
function safetyOf(world: World, player: Player, place: Point): number {
  let safety = SAFE_DISTANCE;
  const count = world.index.query(place.x, place.y, SAFE_DISTANCE, nearby);
  for (let at = 0; at < count; at++) {
    const other = nearby[at];
    if (other === player || !other.alive) continue;
    const distance = world.space.distance(place, other);
    if (areEnemies(player, other) || distance < PERSONAL_SPACE) safety = Math.min(safety, distance);
  }
  nearby.length = 0;
  return safety;
}

/** The safest of a few of the map's spawns, or of random places on a map that marks none. */
export function safeSpawn(world: World, player: Player): Point {
  const spawns = world.map.terrain?.spawns ?? [];
  const first = world.random.below(spawns.length);
  const count = spawns.length > 0 ? Math.min(spawns.length, CANDIDATES) : CANDIDATES;
  let best: Point = player;
  let bestSafety = -1;
  for (let tried = 0; tried < count; tried++) {
    const place =
      spawns.length > 0
        ? spawns[(first + Math.floor((tried * spawns.length) / count)) % spawns.length]
        : world.randomPlace();
    const safety = safetyOf(world, player, place);
    if (safety > bestSafety) [best, bestSafety] = [place, safety];
    if (safety === SAFE_DISTANCE) break;
  }
  return best;
}
