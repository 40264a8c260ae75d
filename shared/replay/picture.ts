import type { MapSchema } from "@colyseus/schema";
import { type MatchState, PAINT_ROWS, PaintChunk, PlayerState, ScoreState, ThingState } from "../protocol/state.ts";
import type { Fields, Picture } from "./format.ts";

// Pictures are what a spectator was sent. Playing them needs no rules, so a replay plays whatever becomes of its mode.
// They name their fields, and so depend neither on the order of a schema nor on Colyseus's encoding.

const MOTION = ["x", "y", "vx", "vy", "since"];
const SHOT = ["shotTick", "shotX", "shotY", "shotAim", "struckTick", "struckDistance"];
const TABLES = {
  players: {
    Type: PlayerState,
    fields: ["name", ...MOTION, "aim", "life", "flags", "team", "health", "effects", ...SHOT],
  },
  things: { Type: ThingState, fields: ["kind", "team", ...MOTION] },
  paint: { Type: PaintChunk, fields: [...PAINT_ROWS] },
  scores: { Type: ScoreState, fields: ["name", "team", "bot", "score", "detail"] },
};
const ROOT_FIELDS = ["phase", "rules", "phaseEndsTick", "notice", "noticeCount", "playerCount"];
type TableName = keyof typeof TABLES;
const TABLE_NAMES = Object.keys(TABLES) as TableName[];

const tableOf = (state: MatchState, name: TableName) => state[name] as unknown as MapSchema<Fields>;

function changedFields(source: Fields, names: readonly string[], last: unknown[]): Fields | undefined {
  let changes: Fields | undefined;
  for (let at = 0; at < names.length; at++) {
    const value = source[names[at]];
    if (value === last[at]) continue;
    last[at] = value;
    changes ??= {};
    changes[names[at]] = value;
  }
  return changes;
}

/** Finds what has changed in the synced state since the last `diff`. */
export class StateDiffer {
  readonly #root: unknown[] = [];
  readonly #lists: unknown[] = [];
  readonly #rows = new Map(TABLE_NAMES.map((name) => [name, new Map<string, unknown[]>()]));

  diff(state: MatchState): Picture {
    const picture: Picture = {};
    const note = (table: string, key: string, change: Fields | null | undefined): void => {
      if (change === undefined) return;
      picture[table] ??= {};
      picture[table][key] = change;
    };
    note("state", "", changedFields(state as unknown as Fields, ROOT_FIELDS, this.#root));
    const lists = { teamScores: JSON.stringify([...state.teamScores]), info: JSON.stringify([...state.info]) };
    note("lists", "", changedFields(lists, ["teamScores", "info"], this.#lists));
    for (const [name, rows] of this.#rows) {
      const table = tableOf(state, name);
      table.forEach((record, key) => {
        const last = rows.get(key) ?? [];
        if (last.length === 0) rows.set(key, last);
        note(name, key, changedFields(record, TABLES[name].fields, last));
      });
      if (rows.size === table.size) continue;
      for (const key of rows.keys()) if (!table.has(key) && rows.delete(key)) note(name, key, null);
    }
    return picture;
  }
}

function copyFields(target: Fields, changes: Fields, names: readonly string[]): void {
  for (const name of names) if (changes[name] !== undefined) target[name] = changes[name];
}

export function showPicture(state: MatchState, tick: number, picture: Picture): void {
  state.tick = tick;
  copyFields(state as unknown as Fields, picture.state?.[""] ?? {}, ROOT_FIELDS);
  const { teamScores, info } = picture.lists?.[""] ?? {};
  if (teamScores !== undefined) showTeamScores(state, JSON.parse(String(teamScores)));
  if (info !== undefined) {
    state.info.clear();
    for (const [label, value] of JSON.parse(String(info))) state.info.set(label, value);
  }
  for (const name of TABLE_NAMES) {
    const table = tableOf(state, name);
    const { Type, fields } = TABLES[name];
    for (const [key, changes] of Object.entries(picture[name] ?? {})) {
      if (changes === null) table.delete(key);
      else if (!table.has(key)) table.set(key, new Type() as unknown as Fields);
      if (changes !== null) copyFields(table.get(key) as Fields, changes, fields);
    }
  }
}

export function showTeamScores(state: MatchState, scores: readonly number[]): void {
  for (const [team, score] of scores.entries()) state.teamScores[team] = score;
}
