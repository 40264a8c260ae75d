// The private parts of Schema that code outside the server needs. The server's own are in server/colyseus/.
// server/colyseus/schema-internals.test.ts names each one, and fails when an upgrade changes it.

import { $values, type MapSchema, type Schema } from "@colyseus/schema";

/** A record's fields by index. Reading them by name, in a loop, costs several times as much. */
export const valuesOf = (record: Schema): readonly unknown[] => record[$values];

interface KeyJournal {
  indexByKey: Record<string, number>;
  keyByIndex: Map<number, string>;
}

/** A decoded map remembers every key that it ever had. This makes it forget those that it has no longer. */
export function forgetDeletedKeys(map: MapSchema): void {
  const { journal } = map as unknown as { journal: KeyJournal };
  journal.indexByKey = {};
  for (const [index, key] of journal.keyByIndex) journal.indexByKey[key] = index;
}
