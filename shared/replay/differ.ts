import { Metadata, type Schema } from "@colyseus/schema";
import type { Layer } from "../mirror/layer.ts";
import type { Mirror } from "../mirror/mirror.ts";
import { encodeEvents, eventsAt, type SentEvent } from "../protocol/events.ts";
import { valuesOf } from "../protocol/schema-internals.ts";
import { MatchState } from "../protocol/state.ts";
import type { Fields, Picture } from "./format.ts";
import { ROOT_FIELDS, type Row, SHOWN_PREFIX, TABLES, type TableName, tableOf } from "./picture.ts";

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

/** The rows of one table as they were last seen. */
class LastTable {
  readonly #name: TableName;
  readonly #columns: Columns;
  readonly #rows = new Map<string, LastRow>();

  constructor(name: TableName) {
    this.#name = name;
    this.#columns = new Columns(TABLES[name].Type, TABLES[name].fields);
  }

  diffRow(key: string, record: Row, picture: Picture): void {
    const known = this.#rows.get(key);
    const last = known?.record === record ? known : new LastRow(record);
    if (last !== known) this.#rows.set(key, last);
    note(picture, this.#name, key, last.diff(this.#columns));
  }

  /** Call it once every row that is new has been through `diffRow`. */
  diffGone(state: MatchState, count: number, picture: Picture): void {
    if (this.#rows.size === count) return;
    const table = tableOf(state, this.#name);
    for (const key of this.#rows.keys())
      if (!table.has(key) && this.#rows.delete(key)) note(picture, this.#name, key, null);
  }
}

function note(picture: Picture, table: string, key: string, change: Fields | null | undefined): void {
  if (change === undefined) return;
  picture[table] ??= {};
  picture[table][key] = change;
}

/** Finds what has changed in the synced state since the last `diff`. It looks only where the mirror has written. */
export class StateDiffer {
  readonly #mirror: Mirror;
  readonly #state: MatchState;
  readonly #root: unknown[] = [];
  readonly #layers: { layer: Layer; last: LastTable; patch: number }[];
  readonly #scores = new LastTable("scores");
  #scoreboardWrites = -1;
  #teamScores = "";
  #info = "";
  readonly #events: SentEvent[] = [];
  #cellLogCount = -1;
  #cellLines = 0;

  constructor(mirror: Mirror) {
    this.#mirror = mirror;
    this.#state = mirror.state;
    const names = ["players", "things", "paint"] as const;
    this.#layers = names.map((name) => ({ layer: mirror[name].layer, last: new LastTable(name), patch: 0 }));
  }

  /** Call it once after every patch, even one that gets no picture: a patch's events do not last. */
  gatherEvents(): void {
    const { tick, events } = this.#state;
    if (events !== undefined) this.#events.push(...eventsAt(tick, events));
  }

  diff(): Picture {
    const picture: Picture = {};
    const lists: Fields = {};
    note(picture, "state", "", ROOT_COLUMNS.diff(this.#state, this.#root));
    for (const seen of this.#layers) {
      const { layer, last } = seen;
      // A player who joined since the patch is new, though it has the patch's number.
      for (const { slot, key, record, seenInPatch } of layer.entries)
        if (layer.writtenInPatch[slot] >= seen.patch || seenInPatch === 0) last.diffRow(key, record, picture);
      last.diffGone(this.#state, layer.entries.length, picture);
      seen.patch = layer.patch + 1;
    }
    this.#diffScoreboard(picture, lists);
    this.#diffLogs(lists);
    if (Object.keys(lists).length > 0) note(picture, "lists", "", lists);
    return picture;
  }

  #diffScoreboard(picture: Picture, lists: Fields): void {
    const state = this.#state;
    if (this.#scoreboardWrites === this.#mirror.scoreboard.writes) return;
    this.#scoreboardWrites = this.#mirror.scoreboard.writes;
    for (const [id, record] of state.scores) this.#scores.diffRow(id, record, picture);
    this.#scores.diffGone(state, state.scores.size, picture);
    const teamScores = JSON.stringify([...state.teamScores]);
    const info = JSON.stringify([...state.info]);
    if (teamScores !== this.#teamScores) lists.teamScores = this.#teamScores = teamScores;
    if (info !== this.#info) lists.info = this.#info = info;
  }

  #diffLogs(lists: Fields): void {
    const { tick, cellLog, cellLogCount } = this.#state;
    if (this.#events.length > 0) lists.events = encodeEvents(tick, this.#events.splice(0));
    if (cellLogCount !== this.#cellLogCount) {
      if (this.#cellLines > 0) lists.cellsAnew = true;
      this.#cellLogCount = cellLogCount;
      this.#cellLines = 0;
    }
    if (cellLog.length > this.#cellLines) lists.cells = cellLog.slice(this.#cellLines).join(" ");
    this.#cellLines = cellLog.length;
  }
}
