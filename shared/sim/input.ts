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
  /** Those of the mode's `buttons` that are down, such as `{ dash: true }`. */
  buttons?: Buttons;
}

export type Buttons = Readonly<Record<string, boolean | undefined>>;

const NO_BUTTONS: Buttons = Object.freeze({});
const buttonSets = new WeakMap<readonly string[], Buttons[]>();

/** One bit for each button that is down, the first of `names` lowest. Other keys are passed over. */
export function buttonBits(names: readonly string[] | undefined, buttons: Buttons | undefined): number {
  let bits = 0;
  if (!names || !buttons) return bits;
  for (let at = 0; at < names.length; at++) if (buttons[names[at]]) bits |= 1 << at;
  return bits;
}

/** The inverse of `buttonBits`. Equal bits give one frozen object. */
export function buttonsOf(names: readonly string[] | undefined, bits: number): Buttons {
  const known = names ? bits & ((1 << names.length) - 1) : 0;
  if (!names || known === 0) return NO_BUTTONS;
  const sets = buttonSets.get(names) ?? [];
  buttonSets.set(names, sets);
  sets[known] ??= Object.freeze(
    Object.fromEntries(names.filter((_, at) => known & (1 << at)).map((name) => [name, true])),
  );
  return sets[known];
}

export const MOVE_STEPS = 2048;
export const AIM_STEP = (2 * Math.PI) / 4096;
export const REWIND_STEPS = 16;

export function idleInput(): Required<Input> {
  return { moveX: 0, moveY: 0, aim: 0, fire: false, rewind: 0, buttons: NO_BUTTONS };
}

/** The bound keeps squares finite. */
const finite = (value: number | undefined): number => (Number.isFinite(value) ? clamp(value as number, -1e9, 1e9) : 0);

/**
 * Makes any input safe and exact. Doing it twice, even through a float32, changes nothing more, so the client,
 * the server and a replay all step with the same numbers. Buttons pass as they are, since only the mode knows their names.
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
  into.buttons = raw.buttons ?? NO_BUTTONS;
  into.rewind = into.fire
    ? Math.round(clamp(finite(raw.rewind), 0, MAX_REWIND_TICKS) * REWIND_STEPS) / REWIND_STEPS + 0
    : 0;
  return into;
}
