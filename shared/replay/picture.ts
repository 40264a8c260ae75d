// Pictures are what a spectator who sees everything was sent. Playing them needs no rules, so a replay plays whatever
// becomes of its mode. They name their fields, and so depend neither on the order of a schema nor on Colyseus's encoding.

import { MapSchema, type Schema } from "@colyseus/schema";
import { type MatchState, PAINT_ROWS, PaintChunk, PlayerState, ScoreState, ThingState } from "../protocol/state.ts";
import type { Fields, Picture } from "./format.ts";

const MOTION = ["x", "y", "vx", "vy", "since"];
const SHOT = ["shotTick", "shotX", "shotY", "shotAim", "struckTick", "struckDistance"];
export const TABLES = {
  players: {
    Type: PlayerState,
    fields: ["name", ...MOTION, "aim", "life", "flags", "team", "health", "effects", ...SHOT, "radius", "heading"],
  },
  things: { Type: ThingState, fields: ["kind", "team", ...MOTION, "radius", "life"] },
  paint: { Type: PaintChunk, fields: [...PAINT_ROWS] },
  scores: { Type: ScoreState, fields: ["name", "team", "bot", "score", "detail"] },
};
export const ROOT_FIELDS = ["phase", "rules", "phaseEndsTick", "notice", "noticeCount", "playerCount"];
/** Before a key of `shown`, this makes the name of a field. */
export const SHOWN_PREFIX = "shown.";

export type TableName = keyof typeof TABLES;
const TABLE_NAMES = Object.keys(TABLES) as TableName[];
export type Row = Schema & { shown?: MapSchema<string> };

export const tableOf = (state: MatchState, name: TableName): MapSchema<Row> => state[name] as MapSchema;

function copyFields(target: Schema, changes: Fields, names: readonly string[]): void {
  for (const name of names) if (changes[name] !== undefined) Reflect.set(target, name, changes[name]);
}

function copyShown(row: Row, changes: Fields): void {
  for (const [name, text] of Object.entries(changes)) {
    if (!name.startsWith(SHOWN_PREFIX)) continue;
    row.shown ??= new MapSchema();
    if (text === null) row.shown.delete(name.slice(SHOWN_PREFIX.length));
    else row.shown.set(name.slice(SHOWN_PREFIX.length), String(text));
  }
}

export function showPicture(state: MatchState, tick: number, picture: Picture): void {
  state.tick = tick;
  copyFields(state, picture.state?.[""] ?? {}, ROOT_FIELDS);
  showLists(state, picture.lists?.[""] ?? {});
  for (const name of TABLE_NAMES) {
    const table = tableOf(state, name);
    const { Type, fields } = TABLES[name];
    for (const [key, changes] of Object.entries(picture[name] ?? {})) {
      if (changes === null) {
        table.delete(key);
        continue;
      }
      const row: Row = table.getOrInsertComputed(key, () => new Type());
      copyFields(row, changes, fields);
      copyShown(row, changes);
    }
  }
}

function showLists(state: MatchState, { teamScores, info, events, cellsAnew, cells }: Fields): void {
  if (teamScores !== undefined) showTeamScores(state, JSON.parse(String(teamScores)));
  if (info !== undefined) {
    state.info.clear();
    for (const [label, value] of JSON.parse(String(info))) state.info.set(label, value);
  }
  if (events !== undefined) state.events = String(events);
  if (cellsAnew) {
    state.cellLog.clear();
    state.cellLogCount++;
  }
  if (cells !== undefined) state.cellLog.push(String(cells));
}

export function showTeamScores(state: MatchState, scores: readonly number[]): void {
  for (const [team, score] of scores.entries()) state.teamScores[team] = score;
}
