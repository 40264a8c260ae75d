import type { GameMap } from "../map/game-map.ts";
import { Regions } from "../map/regions.ts";
import { PLAYER_RADIUS } from "../map/scale.ts";
import type { Random } from "../sequence/random.ts";
import { snap } from "../space/exact.ts";
import type { Point, Rect } from "../space/vector.ts";
import { areEnemies, type Player } from "./player.ts";
import type { World } from "./world.ts";

const CANDIDATES = 8;
/** An enemy farther away than this is no threat. */
const SAFE_DISTANCE = 700;
/** A spawn with anyone this near is taken. */
const PERSONAL_SPACE = PLAYER_RADIUS * 3;
/** When even the safest spawn has a threat this near, the map has too few for its crowd. */
const CROWDED_DISTANCE = 100;
const TRIES_PER_AREA = 12;

/** The nearest exact position at which a body can stand. */
export function standingPlace({ space, terrain }: GameMap, point: Point, radius = PLAYER_RADIUS): Point {
  const inside = space.confine({ x: snap(point.x), y: snap(point.y) }, radius);
  return !terrain || terrain.fits(inside.x, inside.y, radius) ? inside : terrain.nearestFit(inside, radius);
}

/** A place that players can get to: in or beside `area` if one turns up there, and otherwise anywhere. */
export function randomPlace(map: GameMap, random: Random, area: Rect, radius = PLAYER_RADIUS): Point {
  const { space, terrain } = map;
  const pointIn = ({ x, y, width, height }: Rect): Point =>
    space.confine({ x: x + snap(random.next() * width), y: y + snap(random.next() * height) });
  if (!terrain) return standingPlace(map, pointIn(area), radius);
  const regions = Regions.of(terrain);
  const cellAt = ({ x, y }: Point): number => terrain.cellAt(x, y);
  for (let tried = 0; tried < 2 * TRIES_PER_AREA; tried++) {
    const point = pointIn(tried < TRIES_PER_AREA ? area : space);
    if (!regions.isPlayed(cellAt(point))) continue;
    const place = standingPlace(map, point, radius);
    if (regions.isPlayed(cellAt(place)) && !regions.isShutIn(cellAt(place))) return place;
  }
  const { size } = terrain.grid;
  const first = random.below(size);
  for (let step = 0; step < size; step++) {
    const cell = (first + step) % size;
    if (regions.isPlayed(cell)) return standingPlace(map, terrain.centre(cell), radius);
  }
  return standingPlace(map, terrain.centre(0), radius);
}

const nearby: Player[] = [];

/** The distance to the nearest threat, as it would be between two players of the usual size with the same gap. */
function safetyOf(world: World, player: Player, place: Point): number {
  let safety = SAFE_DISTANCE;
  const count = world.index.candidates(place.x, place.y, SAFE_DISTANCE + player.radius - 2 * PLAYER_RADIUS, nearby);
  for (let at = 0; at < count; at++) {
    const other = nearby[at];
    if (other === player || !other.alive) continue;
    const distance = world.space.distance(place, other) - (player.radius + other.radius - 2 * PLAYER_RADIUS);
    if (areEnemies(player, other) || distance < PERSONAL_SPACE) safety = Math.min(safety, distance);
  }
  nearby.length = 0;
  return safety;
}

/** The safest of a few of the map's spawns, or of random places where it marks none or all are crowded. */
export function safeSpawn(world: World, player: Player): Point {
  const { terrain, space } = world.map;
  const spawns = terrain?.spawnCells ?? [];
  const first = world.random.below(spawns.length);
  const marked = Math.min(spawns.length, CANDIDATES);
  let best: Point = player;
  let bestSafety = -Infinity;
  for (let tried = 0; tried < marked + CANDIDATES && bestSafety < SAFE_DISTANCE; tried++) {
    if (tried === marked && bestSafety >= CROWDED_DISTANCE) break;
    const spread = Math.floor((tried * spawns.length) / marked);
    const place =
      terrain && tried < marked
        ? terrain.nearestFit(terrain.centre(spawns[(first + spread) % spawns.length]), player.radius)
        : world.randomPlace(space, player.radius);
    const safety = safetyOf(world, player, place);
    if (safety > bestSafety) [best, bestSafety] = [place, safety];
  }
  return best;
}
