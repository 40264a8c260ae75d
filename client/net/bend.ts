import { turnBetween } from "../../shared/space/exact.ts";
import type { Space } from "../../shared/space/space.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { Waypoint } from "./track.ts";

// Patches two ticks apart leave out one position. A record's velocity is one of the two moves, which gives it back.

/** Allows for rounding, in units. */
const SLACK = 1 / 16;

/** A player's velocity is the move that it has just made. */
export function playerBend(space: Space, before: Waypoint, after: Waypoint): Waypoint | undefined {
  const other = otherMove(space, before, after, after);
  return other && between(before, after, other);
}

/** A thing's velocity is the move that it is about to make. */
export function thingBend(space: Space, before: Waypoint, after: Waypoint): Waypoint | undefined {
  return otherMove(space, before, after, before) && between(before, after, { x: before.vx, y: before.vy });
}

/**
 * What is left of the way after the move in `known`. It is believed only if it lies between the two velocities, since
 * a rebound, or a mode that writes positions, would make it lead somewhere that the body never was.
 */
function otherMove(space: Space, before: Waypoint, after: Waypoint, known: Waypoint): Point | undefined {
  const turn = lengthOf(after.vx - before.vx, after.vy - before.vy);
  if (turn === 0 || after.tick - before.tick !== 2 || after.life !== before.life) return undefined;
  const x = space.offsetX(before.x, after.x) - known.vx;
  const y = space.offsetY(before.y, after.y) - known.vy;
  const fromMean = lengthOf(x - (before.vx + after.vx) / 2, y - (before.vy + after.vy) / 2);
  return fromMean <= turn / 2 + SLACK ? { x, y } : undefined;
}

function between(before: Waypoint, after: Waypoint, { x, y }: Point): Waypoint {
  const heading = before.heading + turnBetween(before.heading, after.heading) / 2;
  return { tick: before.tick + 1, x: before.x + x, y: before.y + y, vx: x, vy: y, heading, life: before.life };
}
