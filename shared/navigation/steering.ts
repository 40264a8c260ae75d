import type { GameMap } from "../map/game-map.ts";
import { lengthOf, type Point } from "../space/vector.ts";

export const ARRIVAL_UNITS = 0.5;
/** A traveller that gets no nearer to its waypoint for this long plans again. */
export const PATIENCE_TICKS = 12;
/** A bearing is kept while it misses by less than this share of the distance: each change costs a motion record. */
const BEARING_TOLERANCE = 0.03;

/** A traveller as it is on this tick. */
export interface Pose extends Point {
  radius: number;
  /** Its top speed on the ground that it is on, in units a tick. */
  stride: number;
  vx: number;
  vy: number;
  heading: number;
  /** How often it has run out of patience on the way to this goal. */
  stalls: number;
}

/** What there is to steer by. */
export interface Course {
  readonly map: GameMap;
  readonly pose: Readonly<Pose>;
  /** None where there is nowhere to go. */
  readonly waypoints: readonly Point[];
  /** How far the goal has moved since the last tick. */
  readonly goalMove: Point;
}

/** Turns waypoints into move inputs, under one kind of movement. Each route has its own. */
export interface Steering {
  /** A waypoint this near has been reached. */
  reach(pose: Pose, isLast: boolean): number;
  /** From this near, a waypoint is left for the next, if there is a clear line to that. */
  turnIn(pose: Pose): number;
  /** How long the traveller may need before it even starts to get nearer. */
  patienceTicks(pose: Pose): number;
  input(course: Course): Point;
}

/** The unit vector along an offset, kept from call to call for as long as it is good enough. */
export class Bearing {
  #kept: Point = { x: 0, y: 0 };

  along({ x, y }: Point): Point {
    const distance = lengthOf(x, y);
    const kept = this.#kept;
    const miss = Math.abs(x * kept.y - y * kept.x);
    const onCourse = x * kept.x + y * kept.y > 0 && miss < Math.max(BEARING_TOLERANCE * distance, ARRIVAL_UNITS / 2);
    if (!onCourse && distance > 0) this.#kept = { x: x / distance, y: y / distance };
    return { x: this.#kept.x, y: this.#kept.y };
  }
}

/** For a body that goes the way of its input at once. */
export class DirectSteering implements Steering {
  readonly #bearing = new Bearing();

  reach(): number {
    return ARRIVAL_UNITS;
  }

  /** Turning a step early saves slowing down to land on the waypoint. */
  turnIn({ stride }: Pose): number {
    return stride;
  }

  patienceTicks(): number {
    return PATIENCE_TICKS;
  }

  input({ map, pose, waypoints }: Course): Point {
    if (waypoints.length === 0) return { x: 0, y: 0 };
    const offset = map.space.offset(pose, waypoints[0]);
    const { x, y } = offset;
    return lengthOf(x, y) <= pose.stride ? { x: x / pose.stride, y: y / pose.stride } : this.#bearing.along(offset);
  }
}
