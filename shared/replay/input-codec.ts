import { AIM_STEP, buttonBits, buttonsOf, type Input, MOVE_STEPS, REWIND_STEPS } from "../sim/input.ts";

/** A step lists each input that changed as five whole numbers: the player's place in the order of joining, and these four. */
export const NUMBERS_PER_INPUT = 5;
/** The last number holds the shot, which is less than this, and the buttons' bits times this. */
const SHOT_VALUES = 512;

/** The names of a mode's buttons. */
export type ButtonNames = readonly string[] | undefined;

/** Appends `input` to `out` if it differs from `last`, and brings `last` up to date. */
export function writeInput(slot: number, input: Input, last: Input, names: ButtonNames, out: number[]): void {
  const { moveX, moveY, aim, fire, rewind, buttons } = input;
  const isSameMove = moveX === last.moveX && moveY === last.moveY && aim === last.aim;
  if (isSameMove && fire === last.fire && rewind === last.rewind && buttons === last.buttons) return;
  last.moveX = moveX;
  last.moveY = moveY;
  last.aim = aim;
  last.fire = fire;
  last.rewind = rewind;
  last.buttons = buttons;
  const shot = fire ? 1 + rewind * REWIND_STEPS : 0;
  const pressed = shot + SHOT_VALUES * buttonBits(names, buttons);
  out.push(slot, moveX * MOVE_STEPS, moveY * MOVE_STEPS, Math.round(aim / AIM_STEP), pressed);
}

export function readInput(numbers: readonly number[], at: number, names: ButtonNames): Input {
  const pressed = numbers[at + 4];
  const shot = pressed % SHOT_VALUES;
  return {
    moveX: numbers[at + 1] / MOVE_STEPS,
    moveY: numbers[at + 2] / MOVE_STEPS,
    aim: numbers[at + 3] * AIM_STEP,
    fire: shot > 0,
    rewind: Math.max(0, shot - 1) / REWIND_STEPS,
    buttons: buttonsOf(names, Math.floor(pressed / SHOT_VALUES)),
  };
}
