import type { Edge } from "../space/axis.ts";
import type { Lattice } from "./lattice.ts";
import { type GridPoint, modulo } from "./point.ts";
import { type Coordinates, SQUARES, type Tiling } from "./tiling.ts";

/** The most neighbours that a cell of any lattice has. */
export const MAX_NEIGHBOURS = 6;

/** An array or a typed array. */
export interface Values<T> extends Iterable<T> {
  readonly length: number;
  [cell: number]: T;
}

export interface GridOptions<T, P extends GridPoint = GridPoint> {
  lattice: Lattice<P>;
  columns: number;
  rows: number;
  /** "clamp" by default. */
  edgeX?: Edge;
  edgeY?: Edge;
  /** Hexes only: whether the odd rows (pointy) or columns (flat) are the shifted ones, as by default, or the even. */
  stagger?: "odd" | "even";
  /** @internal Hexes whose two axis-parallel sides have no length: the cells beyond those sides are no neighbours. */
  diamonds?: boolean;
  /** A value for each cell, row by row. The grid keeps this array, not a copy. */
  values?: Values<T>;
  /** Makes each cell's value, where there are no `values`. */
  fill?: (column: number, row: number) => T;
}

/** More than any place in a lattice's pattern. */
const NEAR_EDGE = 8;

const here: Coordinates = { x: 0, y: 0, i: 0 };
const there: Coordinates = { x: 0, y: 0, i: 0 };

function checkCount(kind: string, name: string, count: number, edge: Edge, period: number, way: string): void {
  if (edge !== "wrap" && edge !== "clamp") throw new RangeError(`an edge is "wrap" or "clamp", not ${edge}`);
  if (!Number.isInteger(count) || count < 1)
    throw new RangeError(`${name} must be a whole number from 1, not ${count}`);
  if (edge === "clamp" || count % period === 0) return;
  const below = count - (count % period);
  throw new RangeError(
    `a ${kind} grid of ${count} ${name} cannot wrap ${way}: the count must be ` +
      `${period === 2 ? "even" : `a multiple of ${period}`}, so use ${below > 0 ? `${below} or ` : ""}${below + period}`,
  );
}

/**
 * A rectangle of a lattice, with an edge rule for each axis and a value for each cell. A cell is an index,
 * `row * columns + column`. Iterating a grid gives its points.
 */
export class Grid<T = unknown, P extends GridPoint = GridPoint> implements Iterable<P> {
  readonly lattice: Lattice<P>;
  readonly columns: number;
  readonly rows: number;
  /** The number of cells. */
  readonly size: number;
  readonly edgeX: Edge;
  readonly edgeY: Edge;
  readonly stagger: "odd" | "even";
  readonly values: Values<T>;
  readonly #tiling: Tiling;
  readonly #shift: number;
  readonly #diamonds: boolean;
  readonly #wrapsX: boolean;
  readonly #wrapsY: boolean;
  /** For each cell of the repeating pattern: its neighbours as column and row steps, and as differences of index. */
  readonly #steps: Int32Array[] = [];
  readonly #jumps: Int32Array[] = [];
  /** The most columns or rows that one step crosses. */
  readonly #reach: number;
  /** A column's and a row's entries add up to a cell's place in the pattern, plus `NEAR_EDGE` for each that is. */
  readonly #columnPatterns: Uint8Array;
  readonly #rowPatterns: Uint8Array;

  constructor(options: GridOptions<T, P>) {
    const { lattice, columns, rows, edgeX = "clamp", edgeY = "clamp", stagger = "odd", values, fill } = options;
    if (!lattice?.tiling) throw new TypeError('a grid needs a lattice, such as lattices["hex-pointy"]');
    const { kind, tiling } = lattice;
    checkCount(kind, "columns", columns, edgeX, tiling.periodColumns, "left to right");
    checkCount(kind, "rows", rows, edgeY, tiling.periodRows, "top to bottom");
    if (stagger !== "odd" && !(stagger === "even" && kind.startsWith("hex"))) {
      throw new RangeError(`stagger is "odd", or "even" for hexes; a ${kind} grid cannot have "${stagger}"`);
    }
    this.size = columns * rows;
    if (values && values.length !== this.size) {
      throw new RangeError(`${columns} columns by ${rows} rows need ${this.size} values, not ${values.length}`);
    }
    this.lattice = lattice;
    this.columns = columns;
    this.rows = rows;
    this.edgeX = edgeX;
    this.edgeY = edgeY;
    this.stagger = stagger;
    this.values =
      values ?? Array.from({ length: this.size }, (_, cell) => fill?.(cell % columns, Math.floor(cell / columns)) as T);
    this.#tiling = tiling;
    this.#shift = stagger === "even" ? 1 : 0;
    this.#diamonds = options.diamonds ?? false;
    this.#wrapsX = edgeX === "wrap";
    this.#wrapsY = edgeY === "wrap";
    for (let row = 0; row < tiling.periodRows; row++) {
      for (let column = 0; column < tiling.periodColumns; column++) {
        const around = this.pointAt(column, row).neighbours();
        const steps = around
          .map((point) => this.offsetOf(point))
          .map((to) => [to.column - column, to.row - row])
          .filter(([across, down]) => !this.#diamonds || (kind === "hex-flat" ? across : down) !== 0);
        this.#steps.push(Int32Array.from(steps.flat()));
        this.#jumps.push(Int32Array.from(steps, ([across, down]) => down * columns + across));
      }
    }
    this.#reach = Math.max(...this.#steps.flatMap((steps) => [...steps].map(Math.abs)));
    const patterns = (length: number, period: number, stride: number): Uint8Array =>
      new Uint8Array(length).map(
        (_, n) => (n % period) * stride + (n < this.#reach || n >= length - this.#reach ? NEAR_EDGE : 0),
      );
    this.#columnPatterns = patterns(columns, tiling.periodColumns, 1);
    this.#rowPatterns = patterns(rows, tiling.periodRows, tiling.periodColumns);
  }

  /** The cell in a column and a row, wrapping; -1 beyond a clamped edge. */
  cell(column: number, row: number): number {
    const { columns, rows } = this;
    const insideX = column >= 0 && column < columns;
    const insideY = row >= 0 && row < rows;
    if (!(insideX || this.#wrapsX) || !(insideY || this.#wrapsY)) return -1;
    return (insideY ? row : modulo(row, rows)) * columns + (insideX ? column : modulo(column, columns));
  }

  columnOf(cell: number): number {
    return cell % this.columns;
  }

  rowOf(cell: number): number {
    return Math.floor(cell / this.columns);
  }

  /** The cell that a point falls on, wrapping; -1 beyond a clamped edge. */
  cellOf(point: P): number {
    const { column, row } = this.offsetOf(point);
    return this.cell(column, row);
  }

  pointOf(cell: number): P {
    this.assertCell(cell);
    return this.pointAt(this.columnOf(cell), this.rowOf(cell));
  }

  /** The value at a point, wrapping; undefined beyond a clamped edge. */
  get(point: P): T | undefined {
    return this.values[this.cellOf(point)];
  }

  set(point: P, value: T): void {
    const cell = this.cellOf(point);
    if (cell < 0) throw new RangeError(`${point} is beyond a clamped edge of the grid`);
    this.values[cell] = value;
  }

  *[Symbol.iterator](): Iterator<P> {
    for (let cell = 0; cell < this.size; cell++) yield this.pointOf(cell);
  }

  /** A grid of the same shape and edges with other values. */
  with<U>(values: Values<U>): Grid<U, P> {
    const { lattice, columns, rows, edgeX, edgeY, stagger } = this;
    return new Grid({ lattice, columns, rows, edgeX, edgeY, stagger, diamonds: this.#diamonds, values });
  }

  /** The other cells that share a side with this one, each once. */
  neighbours(cell: number): number[] {
    this.assertCell(cell);
    const found = new Int32Array(MAX_NEIGHBOURS);
    return Array.from(found.subarray(0, this.neighboursInto(cell, found)));
  }

  /** `neighbours` for hot paths: writes them into an array of 6, and returns their count. */
  neighboursInto(cell: number, into: Int32Array): number {
    const row = (cell / this.columns) | 0;
    const column = cell - row * this.columns;
    const pattern = this.#rowPatterns[row] + this.#columnPatterns[column];
    if (pattern >= NEAR_EDGE) return this.#neighboursNearEdge(cell, this.#steps[pattern % NEAR_EDGE], into);
    const jumps = this.#jumps[pattern];
    for (let n = 0; n < jumps.length; n++) into[n] = cell + jumps[n];
    return jumps.length;
  }

  #neighboursNearEdge(cell: number, steps: Int32Array, into: Int32Array): number {
    const column = this.columnOf(cell);
    const row = this.rowOf(cell);
    let count = 0;
    for (let n = 0; n < steps.length; n += 2) {
      const next = this.cell(column + steps[n], row + steps[n + 1]);
      // On a narrow wrapped grid, two steps can meet, and one can come back.
      let fresh = next >= 0 && next !== cell;
      for (let earlier = 0; earlier < count; earlier++) fresh &&= into[earlier] !== next;
      if (fresh) into[count++] = next;
    }
    return count;
  }

  /** The lattice distance between two cells, through a seam where that is shorter. */
  distance(from: number, to: number): number {
    const { columns, rows } = this;
    const fromRow = (from / columns) | 0;
    const fromColumn = from - fromRow * columns;
    let row = (to / columns) | 0;
    let column = to - row * columns;
    if (this.#wrapsX && 2 * Math.abs(column - fromColumn) > columns) column += column > fromColumn ? -columns : columns;
    if (this.#wrapsY && 2 * Math.abs(row - fromRow) > rows) row += row > fromRow ? -rows : rows;
    if (this.#tiling === SQUARES) return Math.abs(column - fromColumn) + Math.abs(row - fromRow);
    return this.#staggeredDistance(fromColumn, fromRow, column, row);
  }

  #staggeredDistance(fromColumn: number, fromRow: number, column: number, row: number): number {
    const { columns, rows } = this;
    const tiling = this.#tiling;
    // Near half way round, the stagger of the cells can make the copy that is more columns or rows away the nearer.
    const copiesX = this.#wrapsX && columns - 2 * Math.abs(column - fromColumn) <= 2 * this.#reach ? 1 : 0;
    const copiesY = this.#wrapsY && rows - 2 * Math.abs(row - fromRow) <= 2 * this.#reach ? 1 : 0;
    tiling.readOffset(fromColumn, fromRow, this.#shift, here);
    let least = 0x3fffffff;
    for (let down = 0 - copiesY; down <= copiesY; down++) {
      for (let across = 0 - copiesX; across <= copiesX; across++) {
        tiling.readOffset(column + across * columns, row + down * rows, this.#shift, there);
        least = Math.min(least, tiling.distance(there.x - here.x, there.y - here.y, here.i, there.i));
      }
    }
    return least;
  }

  /** @internal The point in a column and a row, which may lie outside the grid. */
  pointAt(column: number, row: number): P {
    this.#tiling.readOffset(column, row, this.#shift, here);
    return this.lattice.point(here.x, here.y, here.i);
  }

  /** @internal The column and row of a point, not wrapped. */
  offsetOf(point: P): { column: number; row: number } {
    this.lattice.assertOwns(point);
    const { x, y, i } = point;
    return { column: this.#tiling.columnOf(x, y, i, this.#shift), row: this.#tiling.rowOf(x, y, i, this.#shift) };
  }

  /** @internal */
  assertCell(cell: number): void {
    if (!Number.isInteger(cell) || cell < 0 || cell >= this.size) {
      throw new RangeError(`${cell} is no cell of this grid: use an index from 0 to ${this.size - 1}, as cellOf gives`);
    }
  }
}
