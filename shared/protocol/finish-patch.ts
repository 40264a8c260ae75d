import { STEPS_PER_UNIT } from "../space/exact.ts";
import { Space } from "../space/space.ts";
import { firstOf, secondOf } from "./pair.ts";
import { forgetDeletedKeys } from "./schema-internals.ts";
import type { MatchState, PlayerState, ThingState } from "./state.ts";

/** Forgetting dead keys goes over the live ones, so with many in view it is done less often. */
const KEYS_PER_TICK = 32;

const notesByState = new WeakMap<MatchState, { space: Space; forgetAtTick: number }>();

/**
 * Call it after each patch, before anything reads the state. It turns short motion into ordinary motion records, and
 * frees what the decoder keeps of records that are gone.
 */
export function finishPatch(state: MatchState): void {
  const { tick, map, players, things } = state;
  if (!map?.width) return;
  const notes = notesByState.get(state) ?? { space: new Space(map), forgetAtTick: 0 };
  notesByState.set(state, notes);
  for (const records of [players, things]) records?.forEach((record) => void applyTurn(notes.space, record, tick));
  if (tick < notes.forgetAtTick) return;
  notes.forgetAtTick = tick + ((players?.size ?? 0) + (things?.size ?? 0)) / KEYS_PER_TICK;
  for (const records of [players, things, state.scores, state.info]) if (records) forgetDeletedKeys(records);
}

function applyTurn(space: Space, record: PlayerState | ThingState, tick: number): void {
  const pair = record.smallTurn ?? record.turn;
  if (pair === undefined) return;
  const bits = record.smallTurn === undefined ? 16 : 8;
  const { x, y, vx, vy, since, drift = 0 } = record;
  const turnX = firstOf(pair, bits) / STEPS_PER_UNIT;
  const turnY = secondOf(pair, bits) / STEPS_PER_UNIT;
  record.x = space.confineX(x + vx * (tick - since) + turnX + firstOf(drift, 16) / STEPS_PER_UNIT);
  record.y = space.confineY(y + vy * (tick - since) + turnY + secondOf(drift, 16) / STEPS_PER_UNIT);
  record.vx = vx + turnX;
  record.vy = vy + turnY;
  record.since = tick;
  record.smallTurn = record.turn = record.drift = undefined;
}
