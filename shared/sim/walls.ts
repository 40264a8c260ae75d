import type { GameMap } from "../map/game-map.ts";
import { snapTowardZero } from "../space/exact.ts";
import type { Circle, Point } from "../space/vector.ts";

// How a moving circle meets the solid cells and the clamped edges.

/** Below this speed of impact nothing rebounds, so that what lies against something comes to rest. */
export const SLOWEST_REBOUND = 0.5;

/** Shortens and bends an exact move, in place, so that a circle slides along what is in its way. */
export function fitMove({ space, terrain }: GameMap, { x, y, radius }: Circle, move: Point): void {
  if (move.x === 0 && move.y === 0) return;
  terrain?.slide(x, y, radius, move);
  if (space.edgeX === "clamp") move.x = space.offsetX(x, space.confineX(x + move.x, radius));
  if (space.edgeY === "clamp") move.y = space.offsetY(y, space.confineY(y + move.y, radius));
}

const normal: Point = { x: 0, y: 0 };

/** Turns a velocity back, in place, from what a circle would meet within the tick. */
export function rebound({ space, terrain }: GameMap, { x, y, radius }: Circle, velocity: Point, bounce: number): void {
  const { x: vx, y: vy } = velocity;
  if (terrain && terrain.sweep(x, y, radius, vx, vy, normal) < 1) reflect(velocity, normal.x, normal.y, bounce);
  if (space.edgeX === "clamp" && space.confineX(x + vx, radius) !== x + vx)
    reflect(velocity, -Math.sign(vx), 0, bounce);
  if (space.edgeY === "clamp" && space.confineY(y + vy, radius) !== y + vy)
    reflect(velocity, 0, -Math.sign(vy), bounce);
}

function reflect(velocity: Point, normalX: number, normalY: number, bounce: number): void {
  const impact = -(velocity.x * normalX + velocity.y * normalY);
  if (impact <= 0) return;
  const change = impact * (impact < SLOWEST_REBOUND ? 1 : 1 + bounce);
  velocity.x = snapTowardZero(velocity.x + normalX * change);
  velocity.y = snapTowardZero(velocity.y + normalY * change);
}
