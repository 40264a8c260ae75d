import { Grid } from "../grid/grid.ts";
import { lattices } from "../grid/lattice.ts";
import type { Edge } from "../space/axis.ts";
import { snap } from "../space/exact.ts";
import { Space } from "../space/space.ts";
import { Cell } from "./cell.ts";
import { frozenObjects, type MapObject, type MapObjectOptions } from "./objects.ts";
import { GRID_KINDS, Terrain, type TerrainOptions } from "./terrain.ts";
import { TerrainGeometry } from "./terrain-geometry.ts";

/** Two bodies across, so that one step is always the short way round. */
const MIN_SIZE = 64;
/** Smaller cells would put thousands under one body. */
const MIN_CELL_SIZE = 2;
/** Keeps every multiple of 1/256, and products of them, well inside a double's exact range. */
const MAX_COORDINATE = 1_000_000_000;

/** 8192 by 8192. */
export const MAX_CELLS = 67_108_864;

export interface GameMap {
  readonly name: string;
  readonly space: Space;
  /** Null on open ground. */
  readonly terrain: Terrain | null;
  /** What the map's author placed, for a mode to read. A room does not send them to its clients. */
  readonly objects: readonly MapObject[];
}

export interface MapOptions {
  name?: string;
  x?: number;
  y?: number;
  width?: number;
  height?: number;
  edgeX: Edge;
  edgeY: Edge;
  /** The ground. With it, the map's size follows from the cells. */
  grid?: TerrainOptions;
  objects?: readonly MapObjectOptions[];
}

/** Builds a map. Its bounds and its cells' corners are rounded to 1/256 of a unit, so that wrapping is exact. */
export function createMap(options: MapOptions): GameMap {
  return playable(sketchMap(options));
}

/** What keeps a match from being played on a sketch, and the remedy. */
export function whyUnplayable({ space: { width, height }, terrain }: GameMap): string | undefined {
  if (terrain && Math.min(terrain.geometry.cellWidth, terrain.geometry.cellHeight) < MIN_CELL_SIZE) {
    return `the cells are too small to play on: make them at least ${MIN_CELL_SIZE} units each way`;
  }
  if (width >= MIN_SIZE && height >= MIN_SIZE) return undefined;
  const remedy = `make it at least ${MIN_SIZE} each way${terrain ? ", with more cells or larger ones" : ""}`;
  return `a map of ${width} by ${height} units is too small to play on: ${remedy}`;
}

export function playable(sketch: GameMap): GameMap {
  const reason = whyUnplayable(sketch);
  if (reason) throw new RangeError(reason);
  return sketch;
}

/** A map that can be checked, searched and drawn, though it may be too small to play on. */
export function sketchMap(options: MapOptions): GameMap {
  const { name = "map", edgeX, edgeY } = options;
  const objects = frozenObjects(options.objects);
  if (!options.grid) return { name, space: createSpace(options), terrain: null, objects };

  const ground = checkedCopy(options.grid);
  const { kind, columns, rows, stagger, cells } = ground;
  const diamonds = ground.sideLength === 0 && kind.startsWith("hex");
  const grid = new Grid({ lattice: lattices[kind], columns, rows, edgeX, edgeY, stagger, diamonds, values: cells });
  const geometry = new TerrainGeometry(grid, ground);
  for (const side of ["width", "height"] as const) {
    const asked = options[side];
    if (asked !== undefined && snap(asked) !== geometry[side]) {
      throw new RangeError(`the grid makes the map's ${side} ${geometry[side]}, not ${asked}: leave "${side}" out`);
    }
  }
  const space = createSpace({ ...options, width: geometry.width, height: geometry.height });
  return { name, space, terrain: new Terrain(ground, grid, geometry, space), objects };
}

function checkedCopy(options: TerrainOptions): TerrainOptions {
  const { kind, columns, rows, cells } = options;
  if (!GRID_KINDS.includes(kind))
    throw new RangeError(`"${kind}" is no kind of grid: choose from ${GRID_KINDS.join(", ")}`);
  if (columns * rows > MAX_CELLS) {
    throw new RangeError(`a grid of ${columns} by ${rows} is too large: keep it to ${MAX_CELLS} cells`);
  }
  if (cells?.length === undefined) throw new TypeError('a grid needs "cells": a Uint8Array of Cell values, row by row');
  for (let cell = 0; cell < cells.length; cell++) {
    const value = cells[cell];
    if (Number.isInteger(value) && value >= Cell.open && value <= Cell.spawn) continue;
    throw new RangeError(
      `the cell at ${cell % columns},${Math.floor(cell / columns)} is ${value}: use 0 (open), 1 (solid), 2 (slow) or 3 (spawn)`,
    );
  }
  const copy: TerrainOptions = { kind, columns, rows, cells: new Uint8Array(cells) };
  for (const key of ["cellSize", "cellWidth", "cellHeight", "sideLength", "stagger"] as const) {
    if (options[key] !== undefined) Object.assign(copy, { [key]: options[key] });
  }
  return copy;
}

function createSpace({ x = 0, y = 0, width, height, edgeX, edgeY }: MapOptions): Space {
  if (width === undefined || height === undefined)
    throw new RangeError('a map needs "width" and "height", or a "grid"');
  if (Math.max(-x, -y, x + width, y + height) > MAX_COORDINATE) {
    throw new RangeError(`a map must lie within ${MAX_COORDINATE} units of the origin`);
  }
  return new Space({ x: snap(x), y: snap(y), width: snap(width), height: snap(height), edgeX, edgeY });
}
