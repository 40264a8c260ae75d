import { statSync } from "node:fs";
import { resolve } from "node:path";
import { artOf } from "../mapfiles/art-store.ts";
import { artAsSvg, MAX_SVG_PICTURES } from "../mapfiles/art-svg.ts";
import { statOf } from "../mapfiles/files.ts";
import { inspectMap, type LoadOptions, tiledKindOf } from "../mapfiles/load.ts";
import { findPath } from "../shared/grid/paths.ts";
import { Cell, SLOW_PACE } from "../shared/map/cell.ts";
import { checkMap, type MapCheck } from "../shared/map/check.ts";
import { formatMap } from "../shared/map/file.ts";
import { type CaveOptions, generateMap } from "../shared/map/generate.ts";
import { renderMap } from "../shared/map/svg.ts";
import type { GridKind, Terrain } from "../shared/map/terrain.ts";
import type { Edge } from "../shared/space/axis.ts";
import { plural } from "../shared/text/plural.ts";
import { writeOutFile } from "./out-file.ts";

type ReadFlags = Pick<LoadOptions, "edges" | "solidLayer" | "solidFrom" | "spawnFrom"> & { json?: boolean };
type CheckFlags = ReadFlags & { strict?: boolean; full?: boolean };
type Place = [column: number, row: number];

/** Names from a map file must not move the terminal's cursor or start a line of their own. */
function printable(line: string): string {
  return line.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, "\ufffd");
}

/** As JSON, the warnings are in the one object; as text, they go to standard error. */
function answer(
  json: boolean | undefined,
  result: { warnings: string[]; [key: string]: unknown },
  lines: string[],
): void {
  if (json) {
    console.log(JSON.stringify(result));
    return;
  }
  for (const line of lines) console.log(printable(line));
  for (const warning of result.warnings) console.error(`warning: ${printable(warning)}`);
}

function summary(figures: MapCheck): string[] {
  const { grid, columns, rows, width, height, edgeX, edgeY, solid, slow, spawns, regions, objects } = figures;
  const share = (count: number): string =>
    `${plural(count, "cell")} (${Math.round((100 * count) / (columns * rows))}%)`;
  const form = edgeX !== edgeY ? "cylinder" : edgeX === "wrap" ? "torus" : "box";
  const table = {
    grid: grid ? `${grid}, ${plural(columns, "column")} by ${plural(rows, "row")}` : "none: open ground",
    size: `${Number(width.toFixed(2))} by ${Number(height.toFixed(2))} units`,
    edges: `${form} (x ${edgeX}s, y ${edgeY}s)`,
    ...(grid && { solid: share(solid), slow: share(slow) }),
    spawns: spawns || "none: players start anywhere",
    regions,
    ...(objects > 0 && { objects }),
  };
  return Object.entries(table).map(([label, value]) => `  ${label.padEnd(8)} ${value}`);
}

function isSameFile(a: string, b: string): boolean {
  try {
    const [first, second] = [a, b].map((file) => statSync(file, { bigint: true }));
    return first.ino === second.ino && first.dev === second.dev;
  } catch {
    return false;
  }
}

/** No command can make a Tiled file or its own source again, so none replaces one. */
function checkTarget(out: string, extension: string, source?: string): void {
  const remedy = `give --out another name, ending in ${extension}`;
  if (source !== undefined && isSameFile(source, out)) throw new Error(`--out is the map itself, ${out}: ${remedy}`);
  if (/\.t[ms]?[xj]$/i.test(out) || tiledKindOf(out)) throw new Error(`${out} is for Tiled: ${remedy}`);
}

export function generate(flags: CaveOptions & { grid: GridKind; edges: Edge; out: string; json?: boolean }): void {
  const { grid: kind, edges, edgeX = edges, edgeY = edges, out, json } = flags;
  checkTarget(out, ".json");
  const map = generateMap({ ...flags, kind, edgeX, edgeY });
  const figures = checkMap(map);
  writeOutFile(out, formatMap(map));
  answer(json, { file: out, ...figures }, [`Wrote ${out}`, ...summary(figures)]);
}

export function check(source: string, { json, strict, full, ...options }: CheckFlags): void {
  const report = inspectMap(source, options);
  const { map, format } = report;
  const figures = checkMap(map, { full });
  const notes = format === "native" && map.terrain ? [...report.notes, 'Solid: the cells marked "#".'] : report.notes;
  const warnings = [...report.warnings, ...figures.warnings];
  const lines = [`${map.name} (${format === "tiled" ? "Tiled" : "native"} map)`, ...summary(figures), ...notes];
  answer(json, { name: map.name, format, ...figures, notes, warnings }, lines);
  if (strict && warnings.length > 0) process.exitCode = 1;
}

function cellOf({ grid, columns, rows }: Terrain, flag: string, [column, row]: Place): number {
  if (column >= 0 && column < columns && row >= 0 && row < rows) return grid.cell(column, row);
  throw new Error(
    `${flag} ${column},${row} is outside the map: give a column from 0 to ${columns - 1} and a row from 0 to ${rows - 1}`,
  );
}

export function path(source: string, { from, to, json, ...options }: ReadFlags & { from: Place; to: Place }): void {
  const { map, warnings } = inspectMap(source, options);
  const { terrain } = map;
  if (!terrain) throw new Error(`${source} is open ground, with no cells for a path to join: give a map with a grid`);
  const { grid, cells } = terrain;
  const ends = { from: cellOf(terrain, "--from", from), to: cellOf(terrain, "--to", to) };
  const placeOf = (cell: number): Place => [grid.columnOf(cell), grid.rowOf(cell)];
  const costOf = (cell: number): number => (cells[cell] === Cell.slow ? 1 / SLOW_PACE : 1);
  const passable = (cell: number): boolean => cells[cell] !== Cell.solid;
  const solidEnd = [ends.from, ends.to].find((cell) => !passable(cell));
  // Among the cheapest paths this picks one of the fewest steps; over a whole path it adds up to less than 1.
  const toll = 1 / (2 * grid.size);
  const cost = (_: number, cell: number): number => costOf(cell) + toll;
  const found = solidEnd === undefined ? findPath(grid, { ...ends, passable, cost, minCost: 1 + toll }) : null;
  if (!found) {
    const reason = solidEnd === undefined ? "they lie in separate regions" : `${placeOf(solidEnd)} is solid`;
    answer(json, { steps: null, cost: null, path: null, reason, warnings }, [
      `No path from ${from} to ${to}: ${reason}.`,
    ]);
    return;
  }
  const result = { steps: found.cells.length - 1, cost: Math.floor(found.cost), path: found.cells.map(placeOf) };
  const lines = [
    `${plural(result.steps, "step")} from ${from} to ${to}, at a cost of ${result.cost}:`,
    result.path.join(" "),
  ];
  answer(json, { ...result, warnings }, lines);
}

export function render(
  source: string,
  { out, repeat, art: wantsArt = true, ...options }: ReadFlags & { out: string; repeat?: number; art?: boolean },
): void {
  checkTarget(out, ".svg", source);
  if (/\.(?:jsonc?|png|jpe?g)$/i.test(out)) {
    throw new Error(`the drawing is SVG, and ${out} is named as something else: give --out a name ending in .svg`);
  }
  const { map, warnings, passedOver } = inspectMap(source, options);
  const served = wantsArt ? artOf(map) : undefined;
  const art = served && artAsSvg(served, map);
  if (served && !art) warnings.push(`the art is left out, because it has over ${MAX_SVG_PICTURES} tiles`);
  writeOutFile(out, renderMap(map, { repeat, art, passedOver }));
  const legend = [
    art && "Solid cells are hatched in red and slow ones in green. Spawns are yellow dots, and objects white outlines.",
    passedOver && "Cells hatched in orange look meant as walls, and are not solid.",
  ];
  answer(false, { warnings }, [`Wrote ${out}`, ...legend.filter((line) => typeof line === "string")]);
}

function isNativeMap(file: string): boolean {
  try {
    return inspectMap(resolve(file)).format === "native";
  } catch {
    return false;
  }
}

export function convert(source: string, { out, ...options }: ReadFlags & { out?: string }): void {
  if (out !== undefined) {
    checkTarget(out, ".json", source);
    const old = statOf(out);
    if (old?.isFile() && old.size > 0 && !isNativeMap(out)) {
      throw new Error(`${out} exists and is not a native map: remove it, or give --out another name`);
    }
  }
  const { map, format, notes, warnings } = inspectMap(source, options);
  const art =
    "The tile art stays behind: a native map is drawn in plain colours. To keep the art, serve the Tiled file.";
  const lines = format === "tiled" ? [...notes, art] : notes;
  if (out === undefined) {
    process.stdout.write(formatMap(map));
    for (const line of lines) console.error(printable(line));
  } else writeOutFile(out, formatMap(map));
  answer(false, { warnings }, out === undefined ? [] : [...lines, `Wrote ${out}`]);
}
