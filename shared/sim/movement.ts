import type { GameMap } from "../map/game-map.ts";
import { angleOf, directionOf, snap, snapTowardZero, turnBetween } from "../space/exact.ts";
import { clamp, lengthOf, type Point } from "../space/vector.ts";
import { VELOCITY_LIMIT } from "./constants.ts";
import { type CustomMove, runCustomMove } from "./custom-move.ts";
import { type Mover, snapHeading } from "./mover.ts";
import type { Movement } from "./rules.ts";

/** The share of a push that is left after each tick, which ends it in about half a second. */
const PUSH_KEPT = 0.8;
const FAINTEST_PUSH = 0.25;

/** Whether the velocity lasts from one tick to the next. Otherwise each tick's walk is made anew. */
export function hasInertia({ kind }: Pick<Movement, "kind">): boolean {
  return kind === "thrust" || kind === "custom";
}

/** Writes to `out` the velocity that a player's input gives it for this tick, before it meets anything. */
export function steer({ terrain }: GameMap, movement: Movement, mover: Mover, out: Point, custom?: CustomMove): void {
  const { moveX, moveY } = mover.input;
  const speed = terrain ? mover.speed * terrain.paceAt(mover.x, mover.y) : mover.speed;
  if (movement.kind === "direct") {
    out.x = snapTowardZero(moveX * speed);
    out.y = snapTowardZero(moveY * speed);
  } else if (movement.kind === "forward") {
    if (moveX !== 0 || moveY !== 0) turn(mover, angleOf({ x: moveX, y: moveY }), movement.turnRate);
    const { x, y } = directionOf(mover.heading);
    out.x = snap(x * speed);
    out.y = snap(y * speed);
  } else if (movement.kind === "thrust") {
    const kept = 1 - (movement.drag ?? 0);
    out.x = (mover.vx + mover.pushX + moveX * movement.acceleration) * kept;
    out.y = (mover.vy + mover.pushY + moveY * movement.acceleration) * kept;
    cutTo(out, speed);
  } else {
    runCustomMove(custom as CustomMove, mover, speed, out);
    cutTo(out, VELOCITY_LIMIT);
  }
}

function turn(mover: Mover, wanted: number, turnRate: number): void {
  mover.heading = snapHeading(mover.heading + clamp(turnBetween(mover.heading, wanted), -turnRate, turnRate));
}

/** Cuts a velocity to a speed, in place, and makes it exact. */
export function cutTo(velocity: Point, speed: number): void {
  const length = lengthOf(velocity.x, velocity.y);
  const scale = length > speed ? speed / length : 1;
  velocity.x = snapTowardZero(velocity.x * scale);
  velocity.y = snapTowardZero(velocity.y * scale);
}

const push: Point = { x: 0, y: 0 };

/** Sets a player's push, within the limit of speed. */
export function setPush(mover: Mover, x: number, y: number): void {
  push.x = x;
  push.y = y;
  cutTo(push, VELOCITY_LIMIT);
  mover.pushX = push.x;
  mover.pushY = push.y;
}

/** Leaves a player without inertia what remains of this tick's push. */
export function fadePush(mover: Mover, { x, y }: Point): void {
  const kept = lengthOf(x, y) * PUSH_KEPT < FAINTEST_PUSH ? 0 : PUSH_KEPT;
  setPush(mover, x * kept, y * kept);
}
