import { Metadata, type Schema } from "@colyseus/schema";
import { encodeEvents, eventsAt, type SentEvent } from "../protocol/events.ts";
import { valuesOf } from "../protocol/schema-internals.ts";
import { MatchState } from "../protocol/state.ts";
import type { Fields, Picture } from "./format.ts";
import { ROOT_FIELDS, type Row, SHOWN_PREFIX, TABLE_NAMES, TABLES, tableOf } from "./picture.ts";

const ANGLES = ["aim", "shotAim", "heading"];
/** Five decimals tell all 65,536 angles apart, and a state rounds what it is given to the nearest of them. */
const ANGLE_SCALE = 1e5;

/** Some fields of one schema. */
class Columns {
  readonly #columns: { name: string; index: number; isAngle: boolean }[];
  readonly shownIndex: number;

  constructor(Type: object, names: readonly string[]) {
    const all = Object.keys(Metadata.getFields(Type));
    this.#columns = names.map((name) => ({ name, index: all.indexOf(name), isAngle: ANGLES.includes(name) }));
    this.shownIndex = all.indexOf("shown");
  }

  /** The fields that differ from `last`, which is brought up to date. */
  diff(record: Schema, last: unknown[]): Fields | undefined {
    const values = valuesOf(record);
    let changes: Fields | undefined;
    for (let at = 0; at < this.#columns.length; at++) {
      const { name, index, isAngle } = this.#columns[at];
      const value = values[index] as Fields[string];
      if (value === last[at]) continue;
      last[at] = value;
      changes ??= {};
      changes[name] = isAngle ? Math.round(Number(value) * ANGLE_SCALE) / ANGLE_SCALE : value;
    }
    return changes;
  }
}

/** A row as it was last seen. */
class LastRow {
  readonly record: Row;
  readonly values: unknown[] = [];
  #shown: Map<string, string> | undefined;

  constructor(record: Row) {
    this.record = record;
  }

  diff(columns: Columns): Fields | undefined {
    let changes = columns.diff(this.record, this.values);
    const shown = columns.shownIndex < 0 ? undefined : (valuesOf(this.record)[columns.shownIndex] as Row["shown"]);
    if (!shown) return changes;
    this.#shown ??= new Map();
    const last = this.#shown;
    for (const key of new Set([...last.keys(), ...shown.keys()])) {
      const text = shown.get(key);
      if (text === last.get(key)) continue;
      changes ??= {};
      changes[SHOWN_PREFIX + key] = text ?? null;
      if (text === undefined) last.delete(key);
      else last.set(key, text);
    }
    return changes;
  }
}

const ROOT_COLUMNS = new Columns(MatchState, ROOT_FIELDS);
const TABLE_COLUMNS = TABLE_NAMES.map((name) => new Columns(TABLES[name].Type, TABLES[name].fields));

/** Finds what has changed in the synced state since the last `diff`. */
export class StateDiffer {
  readonly #state: MatchState;
  readonly #root: unknown[] = [];
  readonly #rows = TABLE_NAMES.map(() => new Map<string, LastRow>());
  #teamScores = "";
  #info = "";
  readonly #events: SentEvent[] = [];
  #cellLogCount = -1;
  #cellLines = 0;

  constructor(state: MatchState) {
    this.#state = state;
  }

  /** Call it once after every patch, even one that gets no picture: a patch's events do not last. */
  gatherEvents(): void {
    const { tick, events } = this.#state;
    if (events !== undefined) this.#events.push(...eventsAt(tick, events));
  }

  diff(): Picture {
    const picture: Picture = {};
    const note = (table: string, key: string, change: Fields | null | undefined): void => {
      if (change === undefined) return;
      picture[table] ??= {};
      picture[table][key] = change;
    };
    note("state", "", ROOT_COLUMNS.diff(this.#state, this.#root));
    note("lists", "", this.#diffLists());
    for (const [at, name] of TABLE_NAMES.entries()) {
      const table = tableOf(this.#state, name);
      const rows = this.#rows[at];
      table.forEach((record, key) => {
        const known = rows.get(key);
        const last = known?.record === record ? known : new LastRow(record);
        if (last !== known) rows.set(key, last);
        note(name, key, last.diff(TABLE_COLUMNS[at]));
      });
      if (rows.size === table.size) continue;
      for (const key of rows.keys()) if (!table.has(key) && rows.delete(key)) note(name, key, null);
    }
    return picture;
  }

  #diffLists(): Fields | undefined {
    const { tick, cellLog, cellLogCount } = this.#state;
    const lists: Fields = {};
    const teamScores = JSON.stringify([...this.#state.teamScores]);
    const info = JSON.stringify([...this.#state.info]);
    if (teamScores !== this.#teamScores) lists.teamScores = this.#teamScores = teamScores;
    if (info !== this.#info) lists.info = this.#info = info;
    if (this.#events.length > 0) lists.events = encodeEvents(tick, this.#events.splice(0));
    if (cellLogCount !== this.#cellLogCount) {
      if (this.#cellLines > 0) lists.cellsAnew = true;
      this.#cellLogCount = cellLogCount;
      this.#cellLines = 0;
    }
    if (cellLog.length > this.#cellLines) lists.cells = cellLog.slice(this.#cellLines).join(" ");
    this.#cellLines = cellLog.length;
    return Object.keys(lists).length > 0 ? lists : undefined;
  }
}
