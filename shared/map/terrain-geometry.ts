import type { Grid } from "../grid/grid.ts";
import { boundsOf, type CellSize, measureCell } from "../grid/layout.ts";
import type { Coordinates, Measure } from "../grid/tiling.ts";
import { STEPS_PER_UNIT, snap } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";

/** Rounding the corners of smaller cells would change their shape. */
const MIN_CELL_UNITS = 1;

/** Rounds up, so that no passage is narrower than asked, to a length whose half is exact too. */
function evenSteps(length: number): number {
  return (2 * Math.ceil((length * STEPS_PER_UNIT) / 2)) / STEPS_PER_UNIT;
}

/** One cell of the repeating pattern. */
export interface CellShape {
  centre: Point;
  corners: Point[];
}

/** The block of cells that repeats over every kind of grid, in the order of `patternOf`. */
export const PATTERN = [
  { column: 0, row: 0 },
  { column: 1, row: 0 },
  { column: 0, row: 1 },
  { column: 1, row: 1 },
] as const;

const found: Coordinates = { x: 0, y: 0, i: 0 };

/**
 * Where a grid's cells lie, exactly, measured from the map's minimum corner. Columns and rows here are not wrapped,
 * and run on past the grid. Every corner is a multiple of 1/256.
 */
export class TerrainGeometry {
  /** The bounding box of one cell. */
  readonly cellWidth: number;
  readonly cellHeight: number;
  /** From one column or row to the next. */
  readonly pitchX: number;
  readonly pitchY: number;
  /** How far a cell can reach beyond the start of the next column or row. */
  readonly overhangX: number;
  readonly overhangY: number;
  /** The map's size: one period where it wraps, and the box round all cells where it clamps. */
  readonly width: number;
  readonly height: number;
  /** The column and row of the last `locate`. */
  column = 0;
  row = 0;
  /** The pattern repeats every two columns and rows. Its shapes are relative to (column * pitchX, row * pitchY). */
  readonly shapes: readonly CellShape[];
  readonly #grid: Grid;
  readonly #measure: Measure;
  /** The map's corner in the lattice's own layout. */
  readonly #corner: Point;

  constructor(grid: Grid, size: CellSize) {
    const { lattice } = grid;
    const asked = measureCell(lattice, size);
    if (Math.min(asked.width, asked.height) < MIN_CELL_UNITS) {
      throw new RangeError(
        `a cell must be at least ${MIN_CELL_UNITS} unit each way, and a player is 32 across: make it larger`,
      );
    }
    this.#grid = grid;
    this.#measure = { width: evenSteps(asked.width), height: evenSteps(asked.height), side: evenSteps(asked.side) };
    const { width: cellWidth, height: cellHeight, side } = this.#measure;
    const layout = lattice.layout({
      cellWidth,
      cellHeight,
      sideLength: lattice.kind.startsWith("hex") ? side : undefined,
    });
    const pattern = PATTERN.map(({ column, row }) => grid.pointAt(column, row));
    const box = boundsOf(
      pattern.flatMap((point) => layout.polygon(point).map(({ x, y }) => ({ x: snap(x), y: snap(y) }))),
    );
    const [first, next] = [0, 2].map((n) => layout.toWorld(grid.pointAt(n, n)));
    this.cellWidth = cellWidth;
    this.cellHeight = cellHeight;
    this.pitchX = snap((next.x - first.x) / 2);
    this.pitchY = snap((next.y - first.y) / 2);
    this.overhangX = box.width - 2 * this.pitchX;
    this.overhangY = box.height - 2 * this.pitchY;
    this.width = grid.columns * this.pitchX + (grid.edgeX === "clamp" ? this.overhangX : 0);
    this.height = grid.rows * this.pitchY + (grid.edgeY === "clamp" ? this.overhangY : 0);
    this.#corner = box;
    this.shapes = PATTERN.map(({ column, row }) => {
      const point = grid.pointAt(column, row);
      const local = ({ x, y }: Point): Point => ({
        x: snap(x - box.x - column * this.pitchX),
        y: snap(y - box.y - row * this.pitchY),
      });
      return { centre: local(layout.toWorld(point)), corners: layout.polygon(point).map(local) };
    });
  }

  shapeAt(column: number, row: number): CellShape {
    return this.shapes[patternOf(column, row)];
  }

  /** The first and last column whose cells can reach a coordinate, and the same for rows. */
  firstColumn(x: number): number {
    return Math.floor((x - this.overhangX) / this.pitchX);
  }

  lastColumn(x: number): number {
    return Math.floor(x / this.pitchX);
  }

  firstRow(y: number): number {
    return Math.floor((y - this.overhangY) / this.pitchY);
  }

  lastRow(y: number): number {
    return Math.floor(y / this.pitchY);
  }

  /** Sets `column` and `row`. It works within one repeat of the pattern, so that rounding is the same in all. */
  locate(x: number, y: number): void {
    const column = 2 * Math.floor(x / (2 * this.pitchX));
    const row = 2 * Math.floor(y / (2 * this.pitchY));
    const { tiling } = this.#grid.lattice;
    const shift = this.#grid.stagger === "even" ? 1 : 0;
    tiling.locate(
      x - column * this.pitchX + this.#corner.x,
      y - row * this.pitchY + this.#corner.y,
      this.#measure,
      found,
    );
    this.column = column + tiling.columnOf(found.x, found.y, found.i, shift);
    this.row = row + tiling.rowOf(found.x, found.y, found.i, shift);
  }
}

/** Which cell of `PATTERN` a column and a row repeat. `& 1` gives the parity of negative numbers too. */
export function patternOf(column: number, row: number): number {
  return (column & 1) + 2 * (row & 1);
}
