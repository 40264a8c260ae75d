import type { Point, Rect } from "../space/vector.ts";

// docs/protocol.md describes the text of `state.radar`.

const VERSION = "1";
const FIRST_CODE = 35;
const VALUES = 64;
const LONGEST_RUN = 28;

export const MAX_RADAR_SIDE = VALUES - 1;
export const MAX_BLIP_COUNT = 7;
/** A cell's team is a number below this. */
export const RADAR_TEAMS = 8;

export const blipValue = (count: number, team: number): number => count * RADAR_TEAMS + team;
export const blipCount = (value: number): number => Math.floor(value / RADAR_TEAMS);
export const blipTeam = (value: number): number => value % RADAR_TEAMS;

/** Values below 64, row by row. A cell of players holds a `blipValue`, and a cell of paint holds a team. */
export interface RadarGrid {
  columns: number;
  rows: number;
  cells: Uint8Array;
}

/** The living players in one radar cell, placed at its centre. */
export interface Blip extends Point {
  /** 7 stands for 7 or more. */
  count: number;
  /** 0 where they have no team, or are of several. */
  team: number;
}

/** A coarse picture of the whole map, for what lies out of view. */
export interface Radar {
  blips: Blip[];
  /** The team that holds each part of the map, row by row. Null in a mode without paint. */
  paint: { columns: number; rows: number; teams: Uint8Array } | null;
}

function encodeGrid({ columns, rows, cells }: RadarGrid): string {
  const symbols = [columns, rows];
  for (let at = 0; at < cells.length; ) {
    let run = 0;
    while (run < LONGEST_RUN && cells[at + run] === (cells[at - 1] ?? 0)) run++;
    symbols.push(run > 0 ? VALUES + run - 1 : cells[at]);
    at += run || 1;
  }
  return String.fromCharCode(...symbols.map((symbol) => symbol + FIRST_CODE));
}

function decodeGrid(text: string): RadarGrid {
  const [columns, rows, ...symbols] = Array.from(text, (character) => character.charCodeAt(0) - FIRST_CODE);
  const cells = new Uint8Array(columns * rows);
  let at = 0;
  for (const symbol of symbols) {
    const end = at + (symbol < VALUES ? 1 : symbol - VALUES + 1);
    cells.fill(symbol < VALUES ? symbol : (cells[at - 1] ?? 0), at, end);
    at = end;
  }
  return { columns, rows, cells };
}

export function encodeRadar(players: RadarGrid, paint: RadarGrid | null): string {
  return `${VERSION} ${encodeGrid(players)}${paint ? ` ${encodeGrid(paint)}` : ""}`;
}

/** Reads `state.radar`. Null where there is none: on a map so small that every client is sent everything. */
export function decodeRadar(text: string, map: Rect): Radar | null {
  const [version, ...grids] = text.split(" ");
  if (version !== VERSION) return null;
  const [{ columns, rows, cells }, paint] = grids.map(decodeGrid);
  const blips: Blip[] = [];
  cells.forEach((value, at) => {
    if (value === 0) return;
    const x = map.x + (((at % columns) + 0.5) * map.width) / columns;
    const y = map.y + ((Math.floor(at / columns) + 0.5) * map.height) / rows;
    blips.push({ x, y, count: blipCount(value), team: blipTeam(value) });
  });
  return { blips, paint: paint ? { columns: paint.columns, rows: paint.rows, teams: paint.cells } : null };
}
