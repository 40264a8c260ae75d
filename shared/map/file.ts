import type { Edge } from "../space/axis.ts";
import { Field, isRecord } from "./file/field.ts";
import { parseJson } from "./file/json.ts";
import { readObjects } from "./file/objects.ts";
import type { ParsedFile } from "./file/parsed-file.ts";
import { formatRows, readRows } from "./file/rows.ts";
import { type GameMap, playable, sketchMap } from "./game-map.ts";
import { withoutDefaults } from "./objects.ts";
import { GRID_KINDS } from "./terrain.ts";

const VERSION = 1;
export const EDGES: readonly Edge[] = ["wrap", "clamp"];
const MAP_KEYS = ["version", "x", "y", "width", "height", "edgeX", "edgeY", "grid", "objects"];
const GRID_KEYS = ["kind", "cellSize", "cellWidth", "cellHeight", "sideLength", "stagger", "rows"];

/** For a key that is known, but at the other level. */
function adviceOn(key: string): string | undefined {
  if (GRID_KEYS.includes(key)) return 'move it into "grid"';
  return MAP_KEYS.includes(key) ? 'move it out of "grid"' : undefined;
}

function readSize(field: Field): number {
  const size = field.number();
  if (size <= 0) throw field.error(`a size must be above 0, not ${size}`);
  return size;
}

function readGrid(grid: Field) {
  grid.refuseOtherKeys(GRID_KEYS, adviceOn);
  const optionalSize = (key: string) => (grid.get(key).present ? readSize(grid.get(key)) : undefined);
  const stretched = grid.get("cellWidth").present && grid.get("cellHeight").present;
  return {
    kind: grid.get("kind").choice(GRID_KINDS),
    cellSize: stretched ? optionalSize("cellSize") : readSize(grid.get("cellSize")),
    cellWidth: optionalSize("cellWidth"),
    cellHeight: optionalSize("cellHeight"),
    sideLength: grid.get("sideLength").optionalNumber(),
    stagger: grid.get("stagger").present ? grid.get("stagger").choice(["odd", "even"]) : undefined,
    ...readRows(grid.get("rows")),
  };
}

/** Whether JSON was meant as a native map, even one with mistakes in it. */
export function resemblesMap(json: unknown): boolean {
  if (!isRecord(json)) return false;
  return Object.keys(json).some((key) => /^(?:edge|grid$)/i.test(key)) || typeof json.version === "number";
}

/** The map in a parsed native file, playable or not. `edges` replaces both of its edge rules. */
export function readMap(parsed: ParsedFile, name: string, edges?: Edge): GameMap {
  const file = new Field(parsed);
  const version = file.get("version");
  // First, because a newer file may well have keys that are unknown here.
  if (version.present && version.number() > VERSION) {
    throw version.error(
      `this map is in format version ${version.number()}, and this wrapworld reads version ${VERSION}: upgrade wrapworld`,
    );
  }
  file.refuseOtherKeys(MAP_KEYS, adviceOn);
  if (version.number(0) !== VERSION) throw version.error(`a map needs "version": ${VERSION}`);
  const [edgeX, edgeY] = ["edgeX", "edgeY"].map((key) => file.get(key).choice(EDGES, edges));
  const [x, y, width, height] = ["x", "y", "width", "height"].map((key) => file.get(key).optionalNumber());
  const grid = file.get("grid").present ? readGrid(file.get("grid")) : undefined;
  const size = grid ? { grid } : { width, height };
  const objects = readObjects(file.get("objects"));
  const map = sketchMap({ name, x, y, edgeX: edges ?? edgeX, edgeY: edges ?? edgeY, ...size, objects });
  for (const [key, stated] of [["width", width] as const, ["height", height] as const]) {
    if (!grid || edges || stated === undefined || Math.abs(stated - map.space[key]) < 1) continue;
    throw file.get(key).error(`the grid makes the ${key} ${map.space[key]}, not ${stated}: remove "${key}"`);
  }
  return map;
}

/** Reads the text of a native map file. An error gives the line, the column and the likely fix. */
export function parseMap(text: string, name = "map"): GameMap {
  return playable(readMap(parseJson(text), name));
}

/** The text of a native map file, from which `parseMap` builds the same map. */
export function formatMap({ space, terrain, objects = [] }: GameMap): string {
  const { x, y, width, height, edgeX, edgeY } = space;
  const corner = x === 0 && y === 0 ? {} : { x, y };
  let body: object = { width, height, edgeX, edgeY };
  if (terrain) {
    const { kind, cellSize, cellWidth, cellHeight, sideLength, stagger } = terrain.options;
    const rows = formatRows(terrain.cells, terrain.columns);
    body = { edgeX, edgeY, grid: { kind, cellSize, cellWidth, cellHeight, sideLength, stagger, rows } };
  }
  const text = JSON.stringify({ version: VERSION, ...corner, ...body }, null, 2);
  if (objects.length === 0) return `${text}\n`;
  const lines = objects.map((object) => `    ${JSON.stringify(withoutDefaults(object))}`);
  return `${text.slice(0, -"\n}".length)},\n  "objects": [\n${lines.join(",\n")}\n  ]\n}\n`;
}
