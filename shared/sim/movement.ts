import type { GameMap } from "../map/game-map.ts";
import { PLAYER_RADIUS } from "../map/scale.ts";
import { snapTowardZero } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";
import type { Input } from "./input.ts";

/** A position, and the move that led to it in units a tick. */
export interface Body extends Point {
  vx: number;
  vy: number;
}

const move: Point = { x: 0, y: 0 };

/**
 * Moves one player through one tick; `step` and the client's prediction both call it.
 * There is no inertia, so that a turn costs one motion record and not one for each tick of a curve.
 */
export function movePlayer({ space, terrain }: GameMap, body: Body, input: Input, speed: number): void {
  const pace = terrain ? speed * terrain.paceAt(body.x, body.y) : speed;
  move.x = snapTowardZero(input.moveX * pace);
  move.y = snapTowardZero(input.moveY * pace);
  if (move.x !== 0 || move.y !== 0) terrain?.slide(body.x, body.y, PLAYER_RADIUS, move);
  const x = space.confineX(body.x + move.x, PLAYER_RADIUS);
  const y = space.confineY(body.y + move.y, PLAYER_RADIUS);
  body.vx = space.offsetX(body.x, x);
  body.vy = space.offsetY(body.y, y);
  body.x = x;
  body.y = y;
}
