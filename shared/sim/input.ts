import { turnBetween } from "../space/exact.ts";
import { clamp, lengthOf } from "../space/vector.ts";
import { MAX_REWIND_TICKS } from "./constants.ts";

/** What a player does during one tick. */
export interface Input {
  /** With `moveY`, a vector no longer than 1. */
  moveX: number;
  moveY: number;
  /** Radians, clockwise on screen from the positive x axis. */
  aim: number;
  fire: boolean;
  /** How many ticks behind the present the player saw the others when firing. */
  rewind: number;
}

export const MOVE_STEPS = 2048;
export const AIM_STEP = (2 * Math.PI) / 4096;
export const REWIND_STEPS = 16;

export function idleInput(): Input {
  return { moveX: 0, moveY: 0, aim: 0, fire: false, rewind: 0 };
}

/** The bound keeps squares finite. */
const finite = (value: number | undefined): number => (Number.isFinite(value) ? clamp(value as number, -1e9, 1e9) : 0);

/**
 * Makes any input safe and exact. Doing it twice, even through a float32, changes nothing more, so the client,
 * the server and a replay all step with the same numbers.
 */
export function canonicalInput(raw: Readonly<Partial<Input>>, into: Input = idleInput()): Input {
  const x = finite(raw.moveX);
  const y = finite(raw.moveY);
  const length = Math.max(1, lengthOf(x, y));
  into.moveX = Math.trunc((x / length) * MOVE_STEPS) / MOVE_STEPS + 0;
  into.moveY = Math.trunc((y / length) * MOVE_STEPS) / MOVE_STEPS + 0;
  const aimSteps = Math.round(turnBetween(0, finite(raw.aim)) / AIM_STEP);
  // Half a turn has two names; keep one.
  into.aim = (aimSteps === -2048 ? 2048 : aimSteps) * AIM_STEP + 0;
  into.fire = Boolean(raw.fire);
  into.rewind = into.fire
    ? Math.round(clamp(finite(raw.rewind), 0, MAX_REWIND_TICKS) * REWIND_STEPS) / REWIND_STEPS + 0
    : 0;
  return into;
}
