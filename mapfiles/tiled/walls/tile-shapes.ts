import { boundsOf } from "../../../shared/grid/layout.ts";
import { cellLeft, cellTop, type Matrix, type TileLayout, transform } from "../../../shared/map/tile-layout.ts";
import { clamp, type Point, type Rect } from "../../../shared/space/vector.ts";
import type { Allowance } from "../../limits.ts";
import type { Ground } from "../ground.ts";
import type { Tile } from "../model.ts";
import { compose, outlineOf, placeInCell, sizeOf, translation } from "../placement.ts";
import { Coverage } from "./coverage.ts";
import { type Outline, spansCell, thinCells } from "./thin-walls.ts";

/** How many cells from its own a tile's collision shapes may reach. */
const MAX_REACH = 64;
/** In pixels: how far inside its tile a shape on the very edge is put. */
const INSET = 0.01;
/** In pixels: shapes that come this near each other are parts of one wall. */
const JOINT = 1;

/** A tile's collision shapes, moved by `matrix`. With a `size`, they are first cut to the tile's own box. */
export function placeShapes(tile: Tile, matrix: Matrix, steps: Allowance, size?: Point): Outline[] {
  const cut = ({ x, y }: Point): Point =>
    size ? { x: clamp(x, INSET, size.x - INSET), y: clamp(y, INSET, size.y - INSET) } : { x, y };
  return (tile.tileset.details.get(tile.id)?.shapes ?? []).map((object) => {
    const outline = outlineOf(object);
    steps.spend(20 * (outline.length + 1));
    return { shape: object.shape, points: outline.map((point) => transform(matrix, cut(point))) };
  });
}

function touch(a: Rect, b: Rect): boolean {
  const overlap = (from: number, size: number, otherFrom: number, otherSize: number): boolean =>
    from <= otherFrom + otherSize + JOINT && otherFrom <= from + size + JOINT;
  return overlap(a.x, a.width, b.x, b.width) && overlap(a.y, a.height, b.y, b.height);
}

/** Shapes that touch, directly or through others. */
function clusters(outlines: Outline[], steps: Allowance): Outline[][] {
  steps.spend(outlines.length * outlines.length);
  let groups: { outline: Outline; box: Rect }[][] = [];
  for (const outline of outlines) {
    const box = boundsOf(outline.points);
    const joined = new Set(groups.filter((group) => group.some((other) => touch(box, other.box))));
    groups = [...groups.filter((group) => !joined.has(group)), [...[...joined].flat(), { outline, box }]];
  }
  return groups.map((group) => group.map(({ outline }) => outline));
}

/** The column and row at a point, as "column,row". A hex counts as the brick of the same area. */
function placeAt(layout: TileLayout, { x, y }: Point): string {
  const columnIn = (row: number): number =>
    Math.floor((x - cellLeft(layout, 0, row) - (layout.width - layout.stepX) / 2) / layout.stepX);
  const rowIn = (column: number): number =>
    Math.floor((y - cellTop(layout, column, 0) - (layout.height - layout.stepY) / 2) / layout.stepY);
  return layout.staggerAxis === "x" ? `${columnIn(0)},${rowIn(columnIn(0))}` : `${columnIn(rowIn(0))},${rowIn(0)}`;
}

/** Turns the collision shapes of the tiles in tile layers into whole cells. */
export class TileShapes {
  readonly #ground: Ground;
  /** By gid, for even lines and for odd ones, since the way to a hex's neighbours depends on its line. */
  readonly #stamps = [new Map<number, Point[]>(), new Map<number, Point[]>()];

  constructor(ground: Ground) {
    this.#ground = ground;
  }

  /** From the screen, measured from the bottom left corner of the box of the cell (home, home), to the board. */
  #toBoard(home: number): Matrix {
    const { map, board } = this.#ground;
    const { layout, tile } = board;
    const ratio = tile.y / tile.x;
    if (map.orientation === "isometric") return [ratio, -ratio, 1, 1, layout.height / 2, 1.5 * layout.height];
    const corner = translation(cellLeft(layout, home, home), cellTop(layout, home, home) + layout.height);
    const [shearX, shearY] = [map.skew.x / tile.y, map.skew.y / tile.x];
    const determinant = 1 - shearX * shearY;
    if (determinant === 0) return corner;
    return compose(corner, [1 / determinant, -shearY / determinant, -shearX / determinant, 1 / determinant, 0, 0]);
  }

  /** The steps from a tile's cell to the cells that its shapes cover, or run the length of. */
  #stampOf(tile: Tile, home: number): Point[] {
    const { map, board, steps } = this.#ground;
    const { layout } = board;
    const size = sizeOf(tile, board);
    const matrix = compose(this.#toBoard(home), placeInCell(map, board, tile, size));
    const places = new Set<string>();
    const reach = { x: -MAX_REACH, y: -MAX_REACH, width: 2 * MAX_REACH, height: 2 * MAX_REACH };
    const coverage = new Coverage(layout, reach, steps);
    for (const { points } of placeShapes(tile, matrix, steps)) coverage.add(points);
    coverage.forEachCovered((column, row) => places.add(`${column},${row}`));
    for (const cluster of clusters(placeShapes(tile, matrix, steps, size), steps)) {
      if (!spansCell(boundsOf(cluster.flatMap(({ points }) => points)), layout)) continue;
      for (const place of thinCells(cluster, layout, (point) => placeAt(layout, point), steps)) places.add(place);
    }
    return [...places].map((place) => {
      const [column, row] = place.split(",").map(Number);
      return { x: column - home, y: row - home };
    });
  }

  /** Marks what a tile in a cell blocks. False if its shapes are too small to block anything. */
  press(tile: Tile, gid: number, cell: number, mark: (cell: number) => void): boolean {
    const { grid, board, steps } = this.#ground;
    const [column, row] = [grid.columnOf(cell), grid.rowOf(cell)];
    const axis = board.layout.staggerAxis;
    const parity = axis ? (axis === "x" ? column : row) % 2 : 0;
    const stamp = this.#stamps[parity].get(gid) ?? this.#stampOf(tile, parity);
    this.#stamps[parity].set(gid, stamp);
    steps.spend(stamp.length);
    for (const { x, y } of stamp) mark(grid.cell(column + x, row + y));
    return stamp.length > 0;
  }
}
