import { checkCellCount } from "../../shared/map/file/rows.ts";
import { PLAYER_RADIUS } from "../../shared/map/scale.ts";
import type { TerrainOptions } from "../../shared/map/terrain.ts";
import { cellLeft, cellTop, type TileLayout } from "../../shared/map/tile-layout.ts";
import type { Point, Rect } from "../../shared/space/vector.ts";
import { ID_MASK, type Layer, type TiledMap, type TileLayer } from "./model.ts";
import { propertyNamed } from "./properties.ts";
import { readSize } from "./read.ts";
import { MAX_TILE_PIXELS } from "./tilesets.ts";

const PLAYER_WIDTH = 2 * PLAYER_RADIUS;
/** A corridor that has to be widened anyway is made comfortable. */
const ROOMY_WIDTH = 3 * PLAYER_RADIUS;
const MIN_MAP_UNITS = 2 * PLAYER_WIDTH;

/** The part of a Tiled map that is played. Its cell (0, 0) is the editor's `first`. */
export interface Board {
  columns: number;
  rows: number;
  first: Point;
  /** The map's tile size. */
  tile: Point;
  /** In the pixels that place objects: an isometric map's run along its own axes. */
  layout: TileLayout;
  /** The board's corner in those pixels. */
  origin: Point;
  unitsPerPixel: Point;
  /** False for isometric, staggered and oblique maps, which are drawn at a slant but played from above. */
  overhead: boolean;
  grid: Omit<TerrainOptions, "cells">;
  notes: string[];
}

/** Visits a layer's used cells, by the editor's columns and rows. */
export function forEachTile(layer: TileLayer, visit: (column: number, row: number, gid: number) => void): void {
  for (const { x, y, width, height, gids } of layer.chunks) {
    for (let row = 0, index = 0; row < height; row++) {
      for (let column = 0; column < width; column++, index++) {
        if ((gids[index] & ID_MASK) !== 0) visit(x + column, y + row, gids[index]);
      }
    }
  }
}

/** At a slant, an offset shows height and moves nothing on the ground. */
export function offsetOf(board: Pick<Board, "overhead">, layer: Layer): Point {
  return board.overhead ? layer.offset : { x: 0, y: 0 };
}

/** The middle of a cell of the board. */
export function centreOf({ layout }: Board, column: number, row: number): Point {
  return { x: cellLeft(layout, column, row) + layout.width / 2, y: cellTop(layout, column, row) + layout.height / 2 };
}

function readLayout({ header, orientation }: TiledMap, tile: Point): TileLayout {
  if (orientation !== "hexagonal" && orientation !== "staggered") {
    const width = orientation === "isometric" ? tile.y : tile.x;
    return { width, height: tile.y, stepX: width, stepY: tile.y, staggerAxis: null, staggerParity: 1 };
  }
  const staggerAxis = header.get("staggeraxis").choice(["x", "y"], "y");
  const staggerParity = header.get("staggerindex").choice(["odd", "even"], "odd") === "odd" ? 1 : 0;
  const stated = orientation === "hexagonal" ? header.get("hexsidelength").integer(0, MAX_TILE_PIXELS, 0) : 0;
  // Tiled keeps to whole pixels, so it rounds each half of a hex down.
  const [along, across] = staggerAxis === "x" ? [tile.x, tile.y] : [tile.y, tile.x];
  if (Math.min(along, across) < 2) throw header.error("staggered tiles must be at least 2 pixels each way");
  const side = Math.min(stated, along);
  const tip = (along - side) >> 1;
  const [length, step, breadth] = [side + 2 * tip, side + tip, across & ~1];
  return staggerAxis === "x"
    ? { width: length, height: breadth, stepX: step, stepY: breadth, staggerAxis, staggerParity }
    : { width: breadth, height: length, stepX: breadth, stepY: step, staggerAxis, staggerParity };
}

/** The box round an infinite map's tiles, where they are seen. */
function usedArea(map: TiledMap, layout: TileLayout, overhead: boolean): Rect | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const layer of map.layers) {
    if (layer.kind !== "tiles") continue;
    const offset = offsetOf({ overhead }, layer);
    const [dx, dy] = [Math.round(offset.x / layout.stepX), Math.round(offset.y / layout.stepY)];
    forEachTile(layer, (column, row) => {
      left = Math.min(left, column + dx);
      top = Math.min(top, row + dy);
      right = Math.max(right, column + dx);
      bottom = Math.max(bottom, row + dy);
    });
  }
  return left > right ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** The length of a hex's two sides that lie along an axis. */
function sideOf({ width, height, stepX, stepY, staggerAxis }: TileLayout): number {
  return staggerAxis === "x" ? 2 * stepX - width : 2 * stepY - height;
}

/** The width of a corridor one cell wide, where it is narrowest. */
function corridorOf(layout: TileLayout, stretchY: number): number {
  if (!layout.staggerAxis) return Math.min(layout.width, layout.height);
  const [width, height, side] = [layout.width, layout.height * stretchY, sideOf(layout)];
  const [along, across] = layout.staggerAxis === "x" ? [width, height] : [height, width];
  const slant = Math.hypot(across / 2, (along - side) / 2);
  // Flattened hexes bring a cell's opposite sides nearer to each other than a side is long.
  const betweenSlants = (across * along) / (2 * slant);
  return Math.min(slant, betweenSlants, across, side > 0 ? side : Infinity);
}

function chooseScale(map: TiledMap, corridor: number, shortest: number): [number, string] {
  const stated = propertyNamed(map.properties, "unitsperpixel")?.field;
  if (stated) {
    // Sixteenths keep every cell's corners exact, so that the art never drifts from the walls.
    const scale = Math.round(stated.number() * 16) / 16;
    if (scale <= 0 || scale > 256) throw stated.error('the property "unitsPerPixel" must be from 0.0625 to 256');
    const tight = corridor * scale < PLAYER_WIDTH ? "; a player does not fit a one-tile corridor" : "";
    return [scale, `from the property "unitsPerPixel"${tight}`];
  }
  const hasOwnScale = map.orientation !== "isometric" && map.orientation !== "staggered";
  const toFit = hasOwnScale && corridor >= PLAYER_WIDTH ? 1 : Math.ceil(ROOMY_WIDTH / corridor);
  const toHold = Math.ceil(MIN_MAP_UNITS / shortest);
  return toHold > toFit
    ? [toHold, "so that the map holds two players"]
    : [toFit, "so that a player fits a one-tile corridor"];
}

function gridOf(layout: TileLayout, units: Point): Omit<Board["grid"], "columns" | "rows"> {
  const [cellWidth, cellHeight] = [layout.width * units.x, layout.height * units.y];
  if (!layout.staggerAxis) {
    return { kind: "square", ...(cellWidth === cellHeight ? { cellSize: cellWidth } : { cellWidth, cellHeight }) };
  }
  const kind = layout.staggerAxis === "x" ? "hex-flat" : "hex-pointy";
  const stagger = layout.staggerParity === 1 ? "odd" : "even";
  return { kind, cellWidth, cellHeight, sideLength: sideOf(layout) * units.x, stagger };
}

export function layOutBoard(map: TiledMap): Board {
  const { header, orientation } = map;
  const notes: string[] = [];
  const overhead = orientation === "orthogonal" || orientation === "hexagonal";
  if (!overhead) notes.push(`the map is ${orientation}: it plays from above on its logical cells, in plain colours`);
  const [x, y] = ["tilewidth", "tileheight"].map((key) => header.get(key).integer(1, MAX_TILE_PIXELS));
  const layout = readLayout(map, { x, y });

  const used = header.get("infinite").flag() ? usedArea(map, layout, overhead) : undefined;
  const [columns, rows] = used ? [used.width, used.height] : readSize(header);
  checkCellCount(header, columns, rows);
  const first = { x: used?.x ?? 0, y: used?.y ?? 0 };
  if (used) notes.push(`the map is infinite: cell 0,0 is the editor's ${first.x},${first.y}, where its tiles start`);
  // Counting from an odd line turns the odd ones into the even ones.
  if (layout.staggerAxis) layout.staggerParity ^= first[layout.staggerAxis] & 1;

  const stretchY = orientation === "staggered" ? layout.width / layout.height : 1;
  const shortest = Math.min(columns * layout.stepX, rows * layout.stepY * stretchY);
  const [scale, reason] = chooseScale(map, corridorOf(layout, stretchY), shortest);
  if (scale !== 1) notes.push(`scaled by ${scale}, ${reason}`);
  const unitsPerPixel = { x: scale, y: scale * stretchY };
  const origin = { x: first.x * layout.stepX, y: first.y * layout.stepY };
  const grid = { ...gridOf(layout, unitsPerPixel), columns, rows };
  return { columns, rows, first, tile: { x, y }, layout, origin, unitsPerPixel, overhead, grid, notes };
}
