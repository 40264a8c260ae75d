import type { Shown } from "../sim/shown.ts";
import type { PlayerState, ThingState } from "./state.ts";

const NOTHING_SHOWN: Readonly<Shown> = Object.freeze({});
const lastRead = new WeakMap<object, { texts: Map<string, string>; values: Readonly<Shown> }>();

/** A body's `shown` values, frozen. It is the same object for as long as none of them changes. */
export function readShown(record: PlayerState | ThingState): Readonly<Shown> {
  const { shown } = record;
  if (!shown?.size) return NOTHING_SHOWN;
  const last = lastRead.get(record);
  if (last && areEqual(last.texts, shown)) return last.values;
  const values = Object.freeze(Object.fromEntries([...shown].map(([key, text]) => [key, JSON.parse(text)])));
  lastRead.set(record, { texts: new Map(shown), values });
  return values;
}

function areEqual(before: Map<string, string>, now: Map<string, string>): boolean {
  if (before.size !== now.size) return false;
  for (const [key, text] of before) if (now.get(key) !== text) return false;
  return true;
}
