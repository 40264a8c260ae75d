import { PLAYER_RADIUS } from "../map/scale.ts";
import { buttonsOf, canonicalInput, type Input } from "../sim/input.ts";
import { type Mover, snapHeading } from "../sim/mover.ts";
import type { Rules } from "../sim/rules.ts";
import type { Space } from "../space/space.ts";
import { recordX, recordY } from "./motion.ts";
import { firstOf, pairOf, secondOf } from "./pair.ts";
import { type MatchState, PlayerFlag } from "./state.ts";

export const MEMORY_FIELDS = ["memory0", "memory1", "memory2", "memory3"] as const;

/** A rival's held move is only a guess at its next, so it is coarse, and changes less often. Keys' moves stay exact. */
const HELD_MOVE_STEPS = 32;

/** The value of a record's `move`. */
export function heldMoveOf({ moveX, moveY }: Input): number {
  return pairOf(Math.round(moveX * HELD_MOVE_STEPS), Math.round(moveY * HELD_MOVE_STEPS), 8);
}

/**
 * Reads a player's movement as of `state.tick`, exactly. Returns false if this client is not told all of it: it is told
 * its own player's, and where players are solid that of each in view, with the input that it holds.
 */
export function readMover(state: MatchState, space: Space, rules: Rules, id: string, into: Mover): boolean {
  const record = state.players?.get(id);
  const carried = rules.solid ? record : state.own?.get(id);
  if (!record || !carried) return false;
  into.x = recordX(space, record, state.tick);
  into.y = recordY(space, record, state.tick);
  into.vx = record.vx;
  into.vy = record.vy;
  into.heading = snapHeading(record.heading ?? 0);
  into.radius = record.radius ?? PLAYER_RADIUS;
  into.alive = (record.flags & PlayerFlag.dead) === 0;
  into.speed = carried.speed ?? 0;
  into.mass = carried.mass ?? 1;
  into.pushX = carried.pushX ?? 0;
  into.pushY = carried.pushY ?? 0;
  into.touchBits = carried.touching ?? 0;
  for (const [at, field] of MEMORY_FIELDS.entries()) into.memory[at] = carried[field] ?? 0;
  const { move = 0, buttons = 0, aim } = record;
  const moveX = firstOf(move, 8) / HELD_MOVE_STEPS;
  const moveY = secondOf(move, 8) / HELD_MOVE_STEPS;
  canonicalInput({ moveX, moveY, aim, buttons: buttonsOf(rules.buttons, buttons) }, into.input);
  return true;
}
