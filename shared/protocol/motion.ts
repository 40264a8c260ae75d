import type { Body } from "../sim/movement.ts";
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

/** Rewrites a record only if the body has left its line, so that a straight run costs no bytes. */
export function writeMotion(space: Space, record: MotionRecord, body: Body, tick: number): void {
  const x = record.x + record.vx * (tick - record.since);
  const y = record.y + record.vy * (tick - record.since);
  // A clamped axis is compared unclamped, as the protocol tells clients to read it.
  const onLine = space.offsetX(x, body.x) === 0 && space.offsetY(y, body.y) === 0;
  if (onLine && record.vx === body.vx && record.vy === body.vy) return;
  record.x = body.x;
  record.y = body.y;
  record.vx = body.vx;
  record.vy = body.vy;
  record.since = tick;
}
