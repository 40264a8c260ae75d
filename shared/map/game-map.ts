import type { Edge } from "../space/axis.ts";
import { snap } from "../space/exact.ts";
import { Space } from "../space/space.ts";
import type { Terrain } from "./terrain.ts";

/** Two bodies across, so that one step is always the short way round. */
const MIN_SIZE = 64;
/** Keeps every multiple of 1/256, and products of them, well inside a double's exact range. */
const MAX_COORDINATE = 1_000_000_000;

export interface GameMap {
  readonly name: string;
  readonly space: Space;
  /** Null on open ground. */
  readonly terrain: Terrain | null;
}

export interface MapOptions {
  name?: string;
  x?: number;
  y?: number;
  width?: number;
  height?: number;
  edgeX: Edge;
  edgeY: Edge;
}

/** Builds a map. Its bounds are rounded to 1/256 of a unit, so that wrapping is exact. */
export function createMap({ name = "map", x = 0, y = 0, width, height, edgeX, edgeY }: MapOptions): GameMap {
  if (width === undefined || height === undefined)
    throw new RangeError('a map needs "width" and "height", or a "grid"');
  if (width < MIN_SIZE || height < MIN_SIZE) {
    throw new RangeError(`a map of ${width} by ${height} units is too small: make it at least ${MIN_SIZE} each way`);
  }
  if (Math.max(-x, -y, x + width, y + height) > MAX_COORDINATE) {
    throw new RangeError(`a map must lie within ${MAX_COORDINATE} units of the origin`);
  }
  const space = new Space({ x: snap(x), y: snap(y), width: snap(width), height: snap(height), edgeX, edgeY });
  return { name, space, terrain: null };
}
