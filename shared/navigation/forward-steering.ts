import type { GameMap } from "../map/game-map.ts";
import { angleOf, directionOf, turnBetween } from "../space/exact.ts";
import { lengthOf, type Point } from "../space/vector.ts";
import { lookAhead } from "./look-ahead.ts";
import { Bearing, type Course, PATIENCE_TICKS, type Pose, type Steering } from "./steering.ts";

const FULL_TURN = 2 * Math.PI;
/** A turn is tried against the walls in straight pieces of this many radians. */
const PIECE_RADIANS = Math.PI / 8;
/** An input this far to one side asks for the hardest turn to that side, and cannot be taken for the other. */
const HARD_TURN = Math.PI / 2;
/** Each stall lets a goal be missed by this share of the turning circle's radius. */
const SETTLING_SHARE = 0.25;

/** 1 is clockwise on screen, and -1 the other way. */
type Side = 1 | -1;

/** For a body that cannot stop, and has a turning circle. */
export class ForwardSteering implements Steering {
  readonly #turnRate: number;
  readonly #bearing = new Bearing();

  constructor(turnRate: number) {
    this.#turnRate = turnRate;
  }

  /** It cannot shorten a step to land on a point. Where walls leave no run up to one, it settles for less and less. */
  reach(pose: Pose, isLast: boolean): number {
    const radius = this.#circleRadius(pose);
    const givenUp = pose.stalls * (isLast ? SETTLING_SHARE * radius : pose.stride);
    return pose.stride + Math.min(givenUp, 2 * radius);
  }

  turnIn(pose: Pose): number {
    return pose.stride + 2 * this.#circleRadius(pose);
  }

  patienceTicks(): number {
    return PATIENCE_TICKS + Math.ceil(FULL_TURN / this.#turnRate);
  }

  input({ map, pose, waypoints }: Course): Point {
    if (waypoints.length === 0) return { x: 0, y: 0 };
    const target = map.space.offset(pose, waypoints[0]);
    const turn = turnBetween(pose.heading, angleOf(target));
    if (Math.abs(turn) <= this.#turnRate) return this.#bearing.along(target);

    const near: Side = turn > 0 ? 1 : -1;
    const far: Side = turn > 0 ? -1 : 1;
    const towards = this.#bearing.along(target);
    const isOutsideCircle = this.#canTurn(null, pose, target, near);
    // Each stall changes its tactics. It scrapes along walls, which lets it turn, and it leaves a circle that it is in.
    const isReckless = pose.stalls % 2 === 1;
    if (isOutsideCircle && isReckless) return towards;
    // A waypoint need not be passed over: the next one usually comes into sight on the way round it.
    if (!isOutsideCircle && waypoints.length > 1 && !isReckless) return towards;
    if (this.#canTurn(map, pose, target, near)) return towards;
    if (this.#canTurn(map, pose, target, far)) return directionOf(pose.heading + far * HARD_TURN);
    // Going straight on takes the goal out of the turning circle.
    const ahead = directionOf(pose.heading);
    const run = pose.stride + this.#circleRadius(pose);
    const hasRoom = lookAhead(map, pose, { x: ahead.x * run, y: ahead.y * run }) === 1;
    return !isOutsideCircle && hasRoom ? ahead : towards;
  }

  #circleRadius({ stride }: Pose): number {
    return stride / this.#turnRate;
  }

  /** Whether the hardest turn to one side comes to face a target, with none of `walls` on the turn or after it. */
  #canTurn(walls: GameMap | null, pose: Pose, target: Point, side: Side): boolean {
    const radius = this.#circleRadius(pose);
    // The first step already has one tick's turn in it, which puts the circle half a tick round.
    const start = pose.heading + (side * this.#turnRate) / 2;
    const toCentre = directionOf(start + (side * Math.PI) / 2);
    const centre = { x: toCentre.x * radius, y: toCentre.y * radius };
    const beyond = { x: target.x - centre.x, y: target.y - centre.y };
    const distance = lengthOf(beyond.x, beyond.y);
    if (distance < radius - pose.stride / 2) return false;
    if (!walls) return true;

    const tangent = Math.sqrt(Math.max(0, distance * distance - radius * radius));
    const leaving = angleOf(beyond) + side * angleOf({ x: tangent, y: radius });
    const shortTurn = side * turnBetween(start, leaving);
    const radians = shortTurn < -this.#turnRate ? shortTurn + FULL_TURN : Math.max(0, shortTurn);
    const pieces = Math.ceil(radians / PIECE_RADIANS);
    let from = { x: 0, y: 0 };
    const isClearTo = ({ x, y }: Point): boolean =>
      lookAhead(
        walls,
        { x: pose.x + from.x, y: pose.y + from.y, radius: pose.radius },
        { x: x - from.x, y: y - from.y },
      ) === 1;
    for (let piece = 1; piece <= pieces; piece++) {
      const outward = directionOf(start + side * ((radians * piece) / pieces - Math.PI / 2));
      const to = { x: centre.x + outward.x * radius, y: centre.y + outward.y * radius };
      if (!isClearTo(to)) return false;
      from = to;
    }
    return isClearTo(target);
  }
}
