import type { Grid } from "../grid/grid.ts";
import { boundsOf, type CellSize } from "../grid/layout.ts";
import type { Space } from "../space/space.ts";
import { clamp, type Point, type Rect } from "../space/vector.ts";
import { Cell, SLOW_PACE } from "./cell.ts";
import { Collider } from "./collision.ts";
import { Edits } from "./edits.ts";
import { nearestFit } from "./nearest-fit.ts";
import { PLAYER_RADIUS } from "./scale.ts";
import type { TerrainGeometry } from "./terrain-geometry.ts";

export { Cell };

const CELL_VALUES: readonly number[] = Object.values(Cell);

export const GRID_KINDS = ["square", "hex-pointy", "hex-flat", "tri-flat", "tri-pointy"] as const;
export type GridKind = (typeof GRID_KINDS)[number];

/** On every kind of grid, a body `cellSize` across fits wherever open cells share a side. */
export interface TerrainOptions extends CellSize {
  kind: GridKind;
  columns: number;
  rows: number;
  /** A `Cell` value for each cell, row by row. */
  cells: Uint8Array;
  /** Hexes only: which rows (pointy) or columns (flat) are shifted. "odd" by default. */
  stagger?: "odd" | "even";
}

/** A polygon to draw, and the cell whose ground it is. */
export interface TerrainPiece {
  cell: number;
  polygon: Point[];
}

/** The part of a convex polygon on the side of a line where `depth` is not negative. */
function cut(polygon: Point[], depth: (point: Point) => number): Point[] {
  return polygon.flatMap((from, n) => {
    const to = polygon[(n + 1) % polygon.length];
    const share = depth(from) / (depth(from) - depth(to));
    const crossing = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
    return [...(depth(from) >= 0 ? [from] : []), ...(depth(from) * depth(to) < 0 ? [crossing] : [])];
  });
}

/** The ground of a map with a grid. A cell is an index, `row * columns + column`. */
export class Terrain {
  readonly kind: GridKind;
  readonly columns: number;
  readonly rows: number;
  /** A `Cell` value for each cell. Read only, since routes are worked out from it: a mode uses `world.setCell`. */
  readonly cells: Uint8Array;
  /** What `createMap` needs to build this terrain again. */
  readonly options: Readonly<TerrainOptions>;
  /** The toolkit's grid over the same cells, for its algorithms. */
  readonly grid: Grid<number>;
  /** @internal */
  readonly geometry: TerrainGeometry;
  /** @internal */
  readonly space: Space;
  /** @internal The terrain that an `editableCopy` began as, which never changes. Any other is its own original. */
  readonly original: Terrain;
  /** @internal Null unless this is an `editableCopy`. */
  readonly edits: Edits | null;
  readonly #collider: Collider;
  #hasSlow: boolean | undefined;
  #spawnCells: number[] | undefined;
  #spawns: Point[] | undefined;

  /** @internal */
  constructor(
    options: TerrainOptions,
    grid: Grid<number>,
    geometry: TerrainGeometry,
    space: Space,
    original?: Terrain,
  ) {
    this.kind = options.kind;
    this.columns = options.columns;
    this.rows = options.rows;
    this.cells = options.cells;
    this.options = options;
    this.grid = grid;
    this.geometry = geometry;
    this.space = space;
    this.original = original ?? this;
    this.edits = original ? new Edits() : null;
    this.#spawnCells = original?.spawnCells.slice();
    this.#collider = new Collider(this);
  }

  /** The centres of the cells marked as spawns, or the nearest places to them where a player fits. */
  get spawns(): readonly Point[] {
    this.#spawns ??= this.spawnCells.map((cell) => this.nearestFit(this.centre(cell), PLAYER_RADIUS));
    return this.#spawns;
  }

  /** @internal In the order of their indices. */
  get spawnCells(): readonly number[] {
    if (this.#spawnCells) return this.#spawnCells;
    this.#spawnCells = [];
    for (let cell = this.cells.indexOf(Cell.spawn); cell >= 0; cell = this.cells.indexOf(Cell.spawn, cell + 1)) {
      this.#spawnCells.push(cell);
    }
    return this.#spawnCells;
  }

  /** @internal False only if no cell is slow. */
  get mayHaveSlow(): boolean {
    this.#hasSlow ??= this.edits ? this.original.mayHaveSlow : this.cells.includes(Cell.slow);
    return this.#hasSlow;
  }

  /** @internal Counts the changes to the cells. */
  get revision(): number {
    return this.edits?.count ?? 0;
  }

  /** @internal The cells that have changed since a revision, or null if they are too many to tell. */
  changesSince(revision: number): number[] | null {
    return this.edits ? this.edits.since(revision) : [];
  }

  /** @internal Changes a cell of an `editableCopy`, and returns whether it had another value. */
  setCell(cell: number, value: number): boolean {
    const { cells, edits } = this;
    if (!edits) throw new Error("matches share this terrain: change a cell with world.setCell");
    if (!Number.isInteger(cell) || cells[cell] === undefined) {
      throw new RangeError(`cannot set cell ${cell}: the map's cells are numbered from 0 to ${cells.length - 1}`);
    }
    if (!CELL_VALUES.includes(value)) {
      throw new RangeError(`a cell is Cell.open, Cell.solid, Cell.slow or Cell.spawn, not ${value}`);
    }
    if (cells[cell] === value) return false;
    const spawnCells = this.spawnCells as number[];
    if (cells[cell] === Cell.spawn) spawnCells.splice(spawnCells.indexOf(cell), 1);
    if (value === Cell.spawn) spawnCells.splice(spawnCells.findLastIndex((other) => other < cell) + 1, 0, cell);
    cells[cell] = value;
    this.#spawns = undefined;
    if (value === Cell.slow) this.#hasSlow = true;
    edits.record(cell, value !== Cell.solid && this.original.cells[cell] === Cell.solid);
    return true;
  }

  /** Exact, and inside the map. */
  centre(cell: number): Point {
    const { geometry, grid, space } = this;
    const column = grid.columnOf(cell);
    const row = grid.rowOf(cell);
    const { centre } = geometry.shapeAt(column, row);
    return {
      x: space.confineX(space.x + column * geometry.pitchX + centre.x),
      y: space.confineY(space.y + row * geometry.pitchY + centre.y),
    };
  }

  /** The corners round `centre(cell)`, clockwise. At a seam, some lie outside the bounds. */
  polygon(cell: number): Point[] {
    const { x, y } = this.centre(cell);
    const { centre, corners } = this.geometry.shapeAt(this.grid.columnOf(cell), this.grid.rowOf(cell));
    return corners.map((corner) => ({ x: x + corner.x - centre.x, y: y + corner.y - centre.y }));
  }

  /** The cell under a point, wrapping; -1 outside a clamped map. A notch in a ragged border has a cell beside it. */
  cellAt(x: number, y: number): number {
    const { geometry, space } = this;
    const insideX = space.confineX(x);
    const insideY = space.confineY(y);
    if ((space.edgeX === "clamp" && insideX !== x) || (space.edgeY === "clamp" && insideY !== y)) return -1;
    geometry.locate(insideX - space.x, insideY - space.y);
    return this.ownerOf(geometry.column, geometry.row);
  }

  /**
   * Polygons that cover a rectangle without a gap or an overlap, placed where they are seen: repeated across seams,
   * and with the notches of a ragged border filled up to the clamped edge. Some reach outside the rectangle.
   */
  *piecesIn(rect: Rect): Iterable<TerrainPiece> {
    const { geometry, space } = this;
    const [left, top, right, bottom] = this.#range(rect);
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const x = space.x + column * geometry.pitchX;
        const y = space.y + row * geometry.pitchY;
        let polygon = geometry.shapeAt(column, row).corners.map((corner) => ({ x: x + corner.x, y: y + corner.y }));
        if (this.grid.cell(column, row) < 0) polygon = this.#cutToBounds(polygon);
        if (polygon.length > 2) yield { cell: this.ownerOf(column, row), polygon };
      }
    }
  }

  /** The share of its speed that a body keeps here. */
  paceAt(x: number, y: number): number {
    return this.cells[this.cellAt(x, y)] === Cell.slow ? SLOW_PACE : 1;
  }

  /** Whether a circle here is clear of every solid cell, to within 1/16 of a unit. */
  fits(x: number, y: number, radius: number): boolean {
    return this.#collider.fits(x, y, radius);
  }

  /** Shortens and bends `move`, in place, so that a circle slides along solid cells. The result is snapped. */
  slide(x: number, y: number, radius: number, move: Point): void {
    this.#collider.slide(x, y, radius, move);
  }

  /**
   * The fraction of the move, 0 to 1, that a circle travels before it touches a solid cell. If it does touch one,
   * `normal` gets the unit vector out of the wall there, or (0, 0) where the circle's centre starts inside the wall.
   */
  sweep(x: number, y: number, radius: number, dx: number, dy: number, normal?: Point): number {
    return this.#collider.sweep(x, y, radius, dx, dy, normal);
  }

  /** The nearest exact place to `point`, inside the map, where a circle fits. If there is none, `point` confined. */
  nearestFit(point: Point, radius: number): Point {
    return nearestFit(this, point, radius);
  }

  /** @internal The place in or beside a cell, near its centre, where a circle fits; null if there is none. */
  placeIn(cell: number, radius: number): Point | null {
    if (this.cells[cell] === Cell.solid) return null;
    const { cellWidth, cellHeight } = this.geometry;
    return this.#collider.pushClear(this.centre(cell), radius, 0.75 * Math.max(cellWidth, cellHeight));
  }

  /** @internal Whether no solid cell comes within `reach` of a point on either axis. */
  isOpen({ x, y }: Point, reach: number): boolean {
    return this.#collider.isOpen(x, y, reach);
  }

  /** @internal The cell whose ground lies in a column and a row, which may be beyond a seam or in a notch. */
  ownerOf(column: number, row: number): number {
    const { grid, cells } = this;
    const cell = grid.cell(column, row);
    if (cell >= 0) return cell;
    const nearestColumn = grid.edgeX === "clamp" ? clamp(column, 0, this.columns - 1) : column;
    const nearestRow = grid.edgeY === "clamp" ? clamp(row, 0, this.rows - 1) : row;
    const nearest = grid.cell(nearestColumn, nearestRow);
    if (cells[nearest] === Cell.solid) return nearest;
    // A notch between triangles would join two cells that share only its tip, so any wall at that tip fills it.
    const flat = this.kind === "tri-flat" && row === nearestRow;
    if (!flat && !(this.kind === "tri-pointy" && column === nearestColumn)) return nearest;
    const pointsUpOrLeft = (nearestColumn + nearestRow) % 2 === 0;
    const toTip = pointsUpOrLeft ? -1 : 1;
    const otherColumn = nearestColumn + (flat ? Math.sign(nearestColumn - column) : toTip);
    const otherRow = nearestRow + (flat ? toTip : Math.sign(nearestRow - row));
    const inOtherColumn = grid.cell(otherColumn, nearestRow);
    if (cells[inOtherColumn] === Cell.solid) return inOtherColumn;
    const inOtherRow = grid.cell(nearestColumn, otherRow);
    if (cells[inOtherRow] === Cell.solid) return inOtherRow;
    const diagonal = grid.cell(otherColumn, otherRow);
    return cells[diagonal] === Cell.solid ? diagonal : nearest;
  }

  /** The first and last columns and rows that can show in a rectangle. */
  #range({ x, y, width, height }: Rect): [number, number, number, number] {
    if (!Number.isFinite(x + y + width + height)) throw new RangeError("a rectangle needs finite numbers");
    const { geometry, space } = this;
    let [left, top, right, bottom] = [x - space.x, y - space.y, x + width - space.x, y + height - space.y];
    if (space.edgeX === "clamp") [left, right] = [Math.max(left, 0), Math.min(right, space.width)];
    if (space.edgeY === "clamp") [top, bottom] = [Math.max(top, 0), Math.min(bottom, space.height)];
    if (left >= right || top >= bottom) return [0, 0, -1, -1];
    const [lastColumn, lastRow] = [Math.ceil(right / geometry.pitchX) - 1, Math.ceil(bottom / geometry.pitchY) - 1];
    return [geometry.firstColumn(left), geometry.firstRow(top), lastColumn, lastRow];
  }

  #cutToBounds(whole: Point[]): Point[] {
    const { x: left, y: top, width, height, edgeX, edgeY } = this.space;
    let polygon = whole;
    if (edgeX === "clamp")
      polygon = cut(
        cut(polygon, ({ x }) => x - left),
        ({ x }) => left + width - x,
      );
    if (edgeY === "clamp")
      polygon = cut(
        cut(polygon, ({ y }) => y - top),
        ({ y }) => top + height - y,
      );
    const box = boundsOf(polygon);
    return box.width > 0 && box.height > 0 ? polygon : [];
  }
}
