import type { Point } from "./vector.ts";

// Everything here uses only + - * / and sqrt, whose results are the same in every engine.

/** Positions and velocities are whole multiples of 1/256, so sums are exact and the wire loses nothing. */
export const STEPS_PER_UNIT = 256;

const TURN = 2 * Math.PI;

export function snap(value: number): number {
  return Math.round(value * STEPS_PER_UNIT) / STEPS_PER_UNIT + 0;
}

/** For velocities: rounding never makes a body faster. */
export function snapTowardZero(value: number): number {
  return Math.trunc(value * STEPS_PER_UNIT) / STEPS_PER_UNIT + 0;
}

function sine(radians: number): number {
  const turned = radians - TURN * Math.round(radians / TURN);
  const x = Math.abs(turned) > Math.PI / 2 ? Math.sign(turned) * Math.PI - turned : turned;
  let sum = 1;
  for (let n = 16; n >= 2; n -= 2) sum = 1 - (sum * x * x) / (n * (n + 1));
  return x * sum;
}

/** The unit vector at an angle, in place of `Math.cos` and `Math.sin`. */
export function directionOf(radians: number): Point {
  return { x: sine(radians + Math.PI / 2), y: sine(radians) };
}

/** The angle of a vector, in place of `Math.atan2`; 0 for the zero vector. */
export function angleOf({ x, y }: Point): number {
  if (x === 0 && y === 0) return 0;
  const steep = Math.abs(y) > Math.abs(x);
  let t = steep ? Math.abs(x / y) : Math.abs(y / x);
  // Halving the angle twice makes the series converge in a few terms.
  for (let halved = 0; halved < 2; halved++) t /= 1 + Math.sqrt(1 + t * t);
  let sum = 0;
  for (let n = 15; n >= 1; n -= 2) sum = 1 / n - t * t * sum;
  const acute = steep ? Math.PI / 2 - 4 * t * sum : 4 * t * sum;
  const upper = x < 0 ? Math.PI - acute : acute;
  return y < 0 ? -upper : upper;
}

/** The shortest signed turn from one angle to another. */
export function turnBetween(from: number, to: number): number {
  return to - from - TURN * Math.round((to - from) / TURN);
}
