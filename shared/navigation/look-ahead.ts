import type { GameMap } from "../map/game-map.ts";
import type { Circle, Point } from "../space/vector.ts";

/** As `terrain.sweep`, on any map, and with the clamped edges for walls too. */
export function lookAhead({ space, terrain }: GameMap, { x, y, radius }: Circle, move: Point, normal?: Point): number {
  const toWall = terrain?.sweep(x, y, radius, move.x, move.y, normal) ?? 1;
  const isCutX = space.edgeX === "clamp" && move.x !== 0 && space.confineX(x + move.x, radius) !== x + move.x;
  const isCutY = space.edgeY === "clamp" && move.y !== 0 && space.confineY(y + move.y, radius) !== y + move.y;
  const toEdgeX = isCutX ? space.offsetX(x, space.confineX(x + move.x, radius)) / move.x : 1;
  const toEdgeY = isCutY ? space.offsetY(y, space.confineY(y + move.y, radius)) / move.y : 1;
  const toEdge = Math.min(toEdgeX, toEdgeY);
  if (toWall <= toEdge) return toWall;
  if (normal) {
    normal.x = toEdgeX <= toEdgeY ? -Math.sign(move.x) : 0;
    normal.y = toEdgeX <= toEdgeY ? 0 : -Math.sign(move.y);
  }
  return Math.max(0, toEdge);
}
