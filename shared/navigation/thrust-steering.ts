import { STEPS_PER_UNIT } from "../space/exact.ts";
import { lengthOf, limitLength, type Point } from "../space/vector.ts";
import { lookAhead } from "./look-ahead.ts";
import { ARRIVAL_UNITS, Bearing, type Course, PATIENCE_TICKS, type Pose, type Steering } from "./steering.ts";

/** The share of its thrust that a ship counts on for braking. The rest is left to correct its course. */
const BRAKING_SHARE = 0.8;
/** How far a ship may drift wide in a corner, as a share of its radius. */
const CORNER_DRIFT = 0.4;
/** A ship may touch a wall at this speed. Without it, none could feel its way into a gap of its own width. */
const GENTLE_SPEED = 0.75;

const normal: Point = { x: 0, y: 0 };

/** For a body with inertia. It chooses the velocity that it wants, and thrusts to make up the difference. */
export class ThrustSteering implements Steering {
  readonly #acceleration: number;
  /** The share of the velocity that drag leaves in each tick. */
  readonly #kept: number;
  /** Units a tick, lost in each tick. */
  readonly #braking: number;
  readonly #bearing = new Bearing();

  constructor(acceleration: number, drag = 0) {
    this.#acceleration = acceleration;
    this.#kept = Math.max(1 - drag, 1 / STEPS_PER_UNIT);
    this.#braking = BRAKING_SHARE * acceleration * this.#kept;
  }

  reach({ vx, vy }: Pose, isLast: boolean): number {
    return isLast ? ARRIVAL_UNITS : Math.max(ARRIVAL_UNITS, lengthOf(vx, vy));
  }

  /** The distance that it needs to stop in, so that a turn begun there does not carry it beyond the waypoint. */
  turnIn({ vx, vy, stride }: Pose): number {
    return stride + (vx * vx + vy * vy) / (2 * this.#braking);
  }

  patienceTicks({ stride }: Pose): number {
    return PATIENCE_TICKS + Math.ceil((2 * stride) / this.#braking);
  }

  input(course: Course): Point {
    const { pose } = course;
    const wanted = this.#sheerOff(course) ?? this.#wantedVelocity(course);
    const x = (wanted.x / this.#kept - pose.vx) / this.#acceleration;
    const y = (wanted.y / this.#kept - pose.vy) / this.#acceleration;
    return limitLength({ x, y }, 1);
  }

  /** If it is about to be too late to brake for a wall ahead: the velocity that runs along that wall. */
  #sheerOff({ map, pose }: Course): Point | null {
    const { vx, vy } = pose;
    const ticks = 1 + lengthOf(vx, vy) / (2 * this.#braking);
    const share = lookAhead(map, pose, { x: vx * ticks, y: vy * ticks }, normal);
    if (share === 1) return null;
    const closing = -(vx * normal.x + vy * normal.y);
    const ticksToWall = share * ticks;
    const ticksNeeded = 1 + closing / (2 * this.#braking);
    if (closing < GENTLE_SPEED || ticksToWall > ticksNeeded) return null;
    return { x: vx + normal.x * closing, y: vy + normal.y * closing };
  }

  #wantedVelocity(course: Course): Point {
    const { map, pose, waypoints, goalMove } = course;
    if (waypoints.length === 0) return { x: 0, y: 0 };
    const { x, y } = this.#bearing.along(map.space.offset(pose, waypoints[0]));
    const speed = this.#safeSpeed(course);
    // A ship that braked for the place where its quarry is now would trail behind it for ever.
    const chasing = waypoints.length === 1 && lengthOf(goalMove.x, goalMove.y) <= 2 * pose.stride;
    const carried = chasing ? goalMove : { x: 0, y: 0 };
    return limitLength({ x: x * speed + carried.x, y: y * speed + carried.y }, pose.stride);
  }

  /** The highest speed from which it can slow down for each corner ahead, and stop on the goal. */
  #safeSpeed({ map: { space }, pose, waypoints }: Course): number {
    const braking = this.#braking;
    const sidewaysSpeed = Math.sqrt(2 * braking * CORNER_DRIFT * pose.radius);
    // Twice the top speed leaves room to add a quarry's move, whichever way that goes.
    let safe = 2 * pose.stride;
    let leg = space.offset(pose, waypoints[0]);
    let distance = 0;
    for (let at = 1; 2 * braking * distance < safe * safe; at++) {
      distance += lengthOf(leg.x, leg.y);
      const brakingRoom = 2 * braking * distance;
      if (at === waypoints.length) {
        // Speed is lost a whole tick at a time, and the last tick lands on the goal.
        return Math.min(safe, distance, Math.sqrt(brakingRoom + (braking * braking) / 4) - braking / 2);
      }
      const next = space.offset(waypoints[at - 1], waypoints[at]);
      const cornerSpeed = sidewaysSpeed / sharpness(leg, next);
      safe = Math.min(safe, Math.sqrt(cornerSpeed * cornerSpeed + brakingRoom));
      leg = next;
    }
    return safe;
  }
}

/** The share of a speed along one leg that must be got rid of on the next: from 0, straight on, to 1. */
function sharpness(leg: Point, next: Point): number {
  if (leg.x * next.x + leg.y * next.y <= 0) return 1;
  return Math.abs(leg.x * next.y - leg.y * next.x) / (lengthOf(leg.x, leg.y) * lengthOf(next.x, next.y));
}
