import { aggregateInPlace } from "../grid/aggregate.ts";
import { regions } from "../grid/connected.ts";
import type { Grid } from "../grid/grid.ts";
import { Random } from "../sequence/random.ts";
import type { Edge } from "../space/axis.ts";
import { clamp } from "../space/vector.ts";
import { Cell } from "./cell.ts";
import { MAX_FILE_CELLS } from "./file/rows.ts";
import { createMap, type GameMap } from "./game-map.ts";
import { type Family, familyOf, placeObstacles } from "./generate/obstacles.ts";
import { layGround, makeRelief } from "./generate/relief.ts";
import { placeSpawns } from "./generate/spawns.ts";
import { PLAYER_RADIUS } from "./scale.ts";
import type { GridKind, Terrain } from "./terrain.ts";

export interface CaveOptions {
  kind: GridKind;
  columns: number;
  rows: number;
  /** A whole number, of which the low 32 bits count. */
  seed: number;
  name?: string;
  /** "wrap" by default. */
  edgeX?: Edge;
  edgeY?: Edge;
  /** 32 or more, so that a player fits every passage. 48 for squares, 36 for hexes and 40 for triangles by default. */
  cellSize?: number;
  /** The share of the cells that begin as rock, up to 0.5. 0.3 by default. */
  solid?: number;
  /** The share of the cells that are slow, at most. Up to 0.5, and 0.08 by default. */
  slow?: number;
  /** Up to 256. By default 16, or fewer on a small map. */
  spawns?: number;
}

export const CAVE_LIMITS = { minCellSize: 2 * PLAYER_RADIUS, maxShare: 0.5, maxSpawns: 256 };
const CELLS_PER_SPAWN = 32;
/** Where rock cuts the ground up so that less than this share stays open, the cave is made again with less rock. */
const LEAST_OPEN = 0.4;
const ROCK_STEP = 0.04;

/** A step crosses less ground on some lattices, so these differ to give caves of about one scale in world units. */
const STYLES: Record<Family, { cellSize: number; blurs: number; obstacleGap: number }> = {
  square: { cellSize: 48, blurs: 10, obstacleGap: 3 },
  hex: { cellSize: 36, blurs: 6, obstacleGap: 2 },
  tri: { cellSize: 40, blurs: 16, obstacleGap: 4 },
};

function check({ columns, rows, seed, cellSize, solid, slow, spawns }: CaveOptions): void {
  const { minCellSize, maxShare, maxSpawns } = CAVE_LIMITS;
  for (const [name, count] of Object.entries({ columns, rows })) {
    if (!Number.isInteger(count) || count < 1)
      throw new RangeError(`${name} must be a whole number from 1, not ${count}`);
  }
  if (columns * rows > MAX_FILE_CELLS) {
    throw new RangeError(`${columns} by ${rows} is more than the ${MAX_FILE_CELLS} cells of a map file: use fewer`);
  }
  if (!Number.isInteger(seed)) throw new RangeError(`a seed is a whole number, not ${seed}`);
  if (cellSize !== undefined && !(cellSize >= minCellSize)) {
    throw new RangeError(`a player does not fit between cells of size ${cellSize}: use ${minCellSize} or more`);
  }
  for (const [name, share = 0] of Object.entries({ solid, slow })) {
    if (!(share >= 0 && share <= maxShare))
      throw new RangeError(`${name} is a share from 0 to ${maxShare}, not ${share}`);
  }
  if (spawns !== undefined && !(Number.isInteger(spawns) && spawns >= 0 && spawns <= maxSpawns)) {
    throw new RangeError(`spawns must be a whole number from 0 to ${maxSpawns}, not ${spawns}`);
  }
}

/** Fills each notch, then wears away each spike: a cell that has at most one neighbour of its own sort. */
function smooth(grid: Grid<number>): void {
  for (const flipped of [Cell.solid, Cell.open]) {
    const wasSolid = flipped !== Cell.solid;
    aggregateInPlace(grid, (value, neighbours) => {
      if ((value === Cell.solid) !== wasSolid || neighbours.length < 3) return value;
      let alike = 0;
      for (let n = 0; n < neighbours.length; n++) if ((neighbours[n] === Cell.solid) === wasSolid) alike++;
      return alike > 1 ? value : flipped;
    });
  }
}

/** Fills in all but the biggest open area, and returns its size. */
function keepBiggestArea(grid: Grid<number>): number {
  const { labels, sizes } = regions(grid, (cell) => grid.values[cell] !== Cell.solid);
  const kept = sizes.reduce((best, size, label) => (size > sizes[best] ? label : best), 0);
  for (let cell = 0; cell < grid.size; cell++) if (labels[cell] !== kept) grid.values[cell] = Cell.solid;
  return sizes[kept] ?? 0;
}

/** A cave in one piece, which tiles where it wraps. The same options give the same map in every engine. */
export function generateMap(options: CaveOptions): GameMap {
  check(options);
  const { name = "cave", kind, columns, rows, edgeX = "wrap", edgeY = "wrap", solid = 0.3, slow = 0.08 } = options;
  const style = STYLES[familyOf(kind)];
  const cells = new Uint8Array(columns * rows);
  const cellSize = options.cellSize ?? style?.cellSize;
  const build = () => createMap({ name, edgeX, edgeY, grid: { kind, columns, rows, cellSize, cells } });
  // Building the empty map first refuses a bad kind or size before any work is done.
  const grid = (build().terrain as Terrain).grid.with(cells);
  const random = new Random(options.seed);
  const relief = makeRelief(grid, style.blurs, random);
  for (let rock = solid; ; rock -= ROCK_STEP) {
    layGround(grid, relief, Math.max(rock, 0), slow);
    smooth(grid);
    placeObstacles(grid, style.obstacleGap, random);
    if (keepBiggestArea(grid) >= LEAST_OPEN * grid.size || rock <= 0) break;
  }
  placeSpawns(grid, options.spawns ?? clamp(Math.floor(grid.size / CELLS_PER_SPAWN), 2, 16), random);
  return build();
}
