import { PLAYER_RADIUS, TOP_SPEED } from "../map/scale.ts";
import type { Point } from "../space/vector.ts";
import { type Input, idleInput } from "./input.ts";

/** A position, and a velocity in units a tick. */
export interface Body extends Point {
  vx: number;
  vy: number;
}

export const MEMORY_SIZE = 4;

/** All of a player that decides where it goes next. Prediction restores it from the server's word. */
export interface Mover extends Body {
  /**
   * Velocity that is carried besides the last move, which is `vx` and `vy`. Under `direct` and `forward` it is added to
   * each move, and fades. Under `thrust` and `custom` it is added to the velocity once.
   */
  pushX: number;
  pushY: number;
  /** Radians, as `snapHeading` gives them. Only `forward` movement turns it. */
  heading: number;
  speed: number;
  radius: number;
  mass: number;
  /** A custom movement's own numbers. */
  readonly memory: number[];
  /** The `Side`s on which it touched something when the last tick ended. Always 0 under `direct`. */
  touchBits: number;
  alive: boolean;
  readonly input: Required<Input>;
}

export function blankMover(): Mover {
  return {
    x: 0,
    y: 0,
    vx: 0,
    vy: 0,
    pushX: 0,
    pushY: 0,
    heading: 0,
    speed: TOP_SPEED,
    radius: PLAYER_RADIUS,
    mass: 1,
    memory: new Array(MEMORY_SIZE).fill(0),
    touchBits: 0,
    alive: true,
    input: idleInput(),
  };
}

const HEADING_STEPS = 65_536;
const HEADING_STEP = (2 * Math.PI) / HEADING_STEPS;

/** The nearest angle that 16 bits can carry, in `(-π, π]`. The four ways along the axes are among them. */
export function snapHeading(radians: number): number {
  const steps = Math.round(radians / HEADING_STEP);
  return (steps - HEADING_STEPS * Math.ceil(steps / HEADING_STEPS - 0.5)) * HEADING_STEP + 0;
}
