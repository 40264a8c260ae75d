import type { Body } from "../sim/mover.ts";
import type { Space } from "../space/space.ts";

/** A position and velocity, and the tick at which they held. */
export interface MotionRecord extends Body {
  since: number;
}

export function recordX(space: Space, record: MotionRecord, tick: number): number {
  return space.confineX(record.x + record.vx * (tick - record.since));
}

export function recordY(space: Space, record: MotionRecord, tick: number): number {
  return space.confineY(record.y + record.vy * (tick - record.since));
}
