import { AIM_STEP, type Input, MOVE_STEPS, REWIND_STEPS } from "../sim/input.ts";

/** A step lists each input that changed as five whole numbers: the player's place in the order of joining, and these four. */
export const NUMBERS_PER_INPUT = 5;

/** Appends `input` to `out` if it differs from `last`, and brings `last` up to date. */
export function writeInput(slot: number, input: Input, last: Input, out: number[]): void {
  const { moveX, moveY, aim, fire, rewind } = input;
  if (moveX === last.moveX && moveY === last.moveY && aim === last.aim && fire === last.fire && rewind === last.rewind)
    return;
  Object.assign(last, input);
  out.push(
    slot,
    moveX * MOVE_STEPS,
    moveY * MOVE_STEPS,
    Math.round(aim / AIM_STEP),
    fire ? 1 + rewind * REWIND_STEPS : 0,
  );
}

export function readInput(numbers: readonly number[], at: number): Input {
  const shot = numbers[at + 4];
  return {
    moveX: numbers[at + 1] / MOVE_STEPS,
    moveY: numbers[at + 2] / MOVE_STEPS,
    aim: numbers[at + 3] * AIM_STEP,
    fire: shot > 0,
    rewind: Math.max(0, shot - 1) / REWIND_STEPS,
  };
}
