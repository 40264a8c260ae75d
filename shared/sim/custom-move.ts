import { snap } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";
import type { Input } from "./input.ts";
import { MEMORY_SIZE, type Mover } from "./mover.ts";
import { type Touching, touchingOf } from "./touching.ts";

/** What a custom movement works on. It has no position, so it behaves alike all over the map. */
export interface CustomBody {
  /** The last move plus any push, in units a tick. Set it to this tick's velocity. */
  vx: number;
  vy: number;
  /** `player.speed`, halved on slow ground. It is a setting to read, and no limit. */
  readonly speed: number;
  readonly radius: number;
  /** Four numbers of the movement's own, 0 at each spawn. They are rounded to 1/256, synced and rolled back. */
  readonly memory: number[];
}

/** The default export of a custom movement's module. It must be pure, since prediction runs each tick many times. */
export type CustomMove = (body: CustomBody, input: Readonly<Required<Input>>, touching: Touching) => void;

export const MEMORY_LIMIT = 1_000_000;

function checked(field: string, value: number, limit: number): number {
  if (typeof value === "number" && Math.abs(value) <= limit) return value;
  throw new RangeError(`the custom movement set ${field} to ${value}: it must be a number from ${-limit} to ${limit}`);
}

export function runCustomMove(move: CustomMove, mover: Mover, speed: number, out: Point): void {
  const { radius, memory } = mover;
  const body = { vx: mover.vx + mover.pushX, vy: mover.vy + mover.pushY, speed, radius, memory };
  move(body, mover.input, touchingOf(mover.touchBits));
  out.x = checked("vx", body.vx, MEMORY_LIMIT);
  out.y = checked("vy", body.vy, MEMORY_LIMIT);
  if (body.memory.length !== MEMORY_SIZE) {
    throw new RangeError(`the custom movement kept ${body.memory.length} numbers: its memory holds ${MEMORY_SIZE}`);
  }
  for (let at = 0; at < MEMORY_SIZE; at++) memory[at] = snap(checked(`memory[${at}]`, body.memory[at], MEMORY_LIMIT));
}
