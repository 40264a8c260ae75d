import { Cell } from "../map/cell.ts";
import type { Terrain } from "../map/terrain.ts";
import type { Walkability } from "../map/walkability.ts";
import type { Space } from "../space/space.ts";
import { clamp, lengthOf, type Point } from "../space/vector.ts";

// What changed cells mean for a way, which is a traveller's place and then its waypoints. Null stands for any cells.

/** A changed cell whose centre is farther than this from a body's cannot touch it. */
function reachOf({ radius, terrain: { geometry } }: Walkability): number {
  return radius + geometry.cellWidth + geometry.cellHeight;
}

function distanceToLeg(space: Space, point: Point, from: Point, to: Point): number {
  const leg = space.offset(from, to);
  const { x, y } = space.offset(space.interpolate(from, to, 0.5), point);
  const along = clamp((x * leg.x + y * leg.y) / (leg.x * leg.x + leg.y * leg.y || 1), -0.5, 0.5);
  return lengthOf(x - along * leg.x, y - along * leg.y);
}

export function hasOpening({ cells }: Terrain, changed: number[] | null): boolean {
  return changed?.some((cell) => cells[cell] !== Cell.solid) ?? true;
}

/** Whether a leg can no longer be walked. Only the legs beside a new wall are tried. */
export function isObstructed(walkability: Walkability, way: Point[], changed: number[] | null): boolean {
  const { terrain } = walkability;
  const reach = reachOf(walkability);
  const walls = changed?.filter((cell) => terrain.cells[cell] === Cell.solid).map((cell) => terrain.centre(cell));
  return way.slice(1).some((to, at) => {
    const from = way[at];
    const isNear = walls?.some((wall) => distanceToLeg(terrain.space, wall, from, to) < reach) ?? true;
    return isNear && !walkability.canWalk(from, to);
  });
}

/** Whether a cell that can be walked on has changed where a way to `goal` could pass and be no longer than this one. */
export function mayBeBettered(walkability: Walkability, way: Point[], goal: Point, changed: number[] | null): boolean {
  const { terrain } = walkability;
  const { space } = terrain;
  const length = way.reduce((sum, from, at) => sum + space.distance(from, way[at + 1] ?? goal), 0);
  const longest = length + 2 * reachOf(walkability);
  const isOnShorterWay = (place: Point): boolean =>
    space.distance(way[0], place) + space.distance(place, goal) < longest;
  return changed?.some((cell) => terrain.cells[cell] !== Cell.solid && isOnShorterWay(terrain.centre(cell))) ?? true;
}
