import type { Body } from "../../shared/sim/mover.ts";
import type { Space } from "../../shared/space/space.ts";
import { clamp, lengthOf } from "../../shared/space/vector.ts";

/** The least distance between two bodies within the next `ticks`, if both keep their velocities. */
export function closestApproach(space: Space, a: Body, b: Body, ticks: number): number {
  const { x, y } = space.offset(a, b);
  const vx = b.vx - a.vx;
  const vy = b.vy - a.vy;
  const speedSquared = vx * vx + vy * vy;
  const time = speedSquared === 0 ? 0 : clamp(-(x * vx + y * vy) / speedSquared, 0, ticks);
  return lengthOf(x + vx * time, y + vy * time);
}
