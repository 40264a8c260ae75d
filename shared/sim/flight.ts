import type { GameMap } from "../map/game-map.ts";
import { directionOf, snapTowardZero } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";
import type { Weapon } from "./rules.ts";

// The geometry of a shot, which the server judges by and clients draw by.

export function shotVelocity(weapon: Weapon, aim: number): Point {
  const { x, y } = directionOf(aim);
  return { x: snapTowardZero(x * weapon.speed), y: snapTowardZero(y * weapon.speed) };
}

function ticksToEdge(from: number, velocity: number, min: number, size: number): number {
  if (velocity === 0) return Number.POSITIVE_INFINITY;
  return ((velocity > 0 ? min + size : min) - from) / velocity;
}

/** The ticks, whole or not, that a shot flies before it meets a wall, a clamped edge or the end of its range. */
export function flightTicks({ space, terrain }: GameMap, weapon: Weapon, origin: Point, velocity: Point): number {
  let ticks = weapon.range / weapon.speed;
  if (space.edgeX === "clamp") ticks = Math.min(ticks, ticksToEdge(origin.x, velocity.x, space.x, space.width));
  if (space.edgeY === "clamp") ticks = Math.min(ticks, ticksToEdge(origin.y, velocity.y, space.y, space.height));
  for (let flown = 0; terrain && flown < ticks; flown++) {
    const x = space.confineX(origin.x + velocity.x * flown);
    const y = space.confineY(origin.y + velocity.y * flown);
    const clear = terrain.sweep(x, y, weapon.radius, velocity.x, velocity.y);
    if (clear < 1) return Math.min(ticks, flown + clear);
  }
  return ticks;
}

/** The moves (vx, vy) after which a point first comes within `reach` of the offset (dx, dy); `Infinity` if never. */
export function timeOfContact(dx: number, dy: number, vx: number, vy: number, reach: number): number {
  const gap = dx * dx + dy * dy - reach * reach;
  if (gap <= 0) return 0;
  const closing = dx * vx + dy * vy;
  const speedSquared = vx * vx + vy * vy;
  const discriminant = closing * closing - speedSquared * gap;
  if (closing <= 0 || discriminant < 0) return Number.POSITIVE_INFINITY;
  return (closing - Math.sqrt(discriminant)) / speedSquared;
}
