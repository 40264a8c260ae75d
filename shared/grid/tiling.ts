import type { Point } from "../space/vector.ts";

// The arithmetic of each lattice, on plain numbers, so that hot paths need no point objects.

/** A base point, and the index of a cell among those that share it. */
export interface Coordinates {
  x: number;
  y: number;
  i: number;
}

export type Step = readonly [dx: number, dy: number, i: number];

/** A cell's bounding box. `side` is the length of the two sides of a hex that lie along an axis. */
export interface Measure {
  width: number;
  height: number;
  side: number;
}

export interface Tiling {
  /** For each index, the steps to the cells that share a side with it. */
  readonly steps: readonly (readonly Step[])[];
  /** The columns and rows after which a grid's pattern repeats. */
  readonly periodColumns: number;
  readonly periodRows: number;
  /** The steps from (0, 0, i) to (dx, dy, j). */
  distance(dx: number, dy: number, i: number, j: number): number;
  /** `shift` is 1 where a hex grid shifts its even lines and 0 where it shifts its odd ones. */
  columnOf(x: number, y: number, i: number, shift: number): number;
  rowOf(x: number, y: number, i: number, shift: number): number;
  readOffset(column: number, row: number, shift: number, into: Coordinates): void;
  /** The measure of a regular cell. */
  measure(cellSize: number): Measure;
  centre(x: number, y: number, i: number, measure: Measure): Point;
  /** Relative to the centre, clockwise on a screen. */
  corners(i: number, measure: Measure): Point[];
  locate(worldX: number, worldY: number, measure: Measure, into: Coordinates): void;
}

const ROOT_3 = Math.sqrt(3);

function write(into: Coordinates, x: number, y: number, i: number): void {
  into.x = x + 0;
  into.y = y + 0;
  into.i = i;
}

function polygon(scaleX: number, scaleY: number, ...pairs: number[]): Point[] {
  return Array.from({ length: pairs.length / 2 }, (_, n) => ({
    x: pairs[2 * n] * scaleX,
    y: pairs[2 * n + 1] * scaleY,
  }));
}

function stepsOf(...triples: number[]): Step[] {
  return Array.from({ length: triples.length / 3 }, (_, n) => [triples[3 * n], triples[3 * n + 1], triples[3 * n + 2]]);
}

export const SQUARES: Tiling = {
  steps: [stepsOf(1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0)],
  periodColumns: 1,
  periodRows: 1,
  distance: (dx, dy) => Math.abs(dx) + Math.abs(dy),
  columnOf: (x) => x,
  rowOf: (_x, y) => y,
  readOffset: (column, row, _shift, into) => write(into, column, row, 0),
  measure: (cellSize) => ({ width: cellSize, height: cellSize, side: cellSize }),
  centre: (x, y, _i, { width, height }) => ({ x: x * width, y: y * height }),
  corners: (_i, { width, height }) => polygon(width / 2, height / 2, -1, -1, 1, -1, 1, 1, -1, 1),
  locate: (x, y, { width, height }, into) => write(into, Math.floor(x / width + 0.5), Math.floor(y / height + 0.5), 0),
};

/** Pointy hexes in axial coordinates: x runs to the right, and y down and to the right. */
export const HEXES: Tiling = {
  steps: [stepsOf(1, 0, 0, 0, 1, 0, -1, 1, 0, -1, 0, 0, 0, -1, 0, 1, -1, 0)],
  periodColumns: 1,
  periodRows: 2,
  distance: (dx, dy) => (Math.abs(dx) + Math.abs(dy) + Math.abs(dx + dy)) >> 1,
  columnOf: (x, y, _i, shift) => x + ((y + shift) >> 1),
  rowOf: (_x, y) => y,
  readOffset: (column, row, shift, into) => write(into, column - ((row + shift) >> 1), row, 0),
  measure: (cellSize) => ({ width: ROOT_3 * cellSize, height: 2 * cellSize, side: cellSize }),
  centre: (x, y, _i, { width, height, side }) => ({ x: (x + y / 2) * width, y: (y * (height + side)) / 2 }),
  corners: (_i, { width, height, side }) =>
    polygon(width / 2, 1 / 2, 0, -height, 1, -side, 1, side, 0, height, -1, side, -1, -side),
  locate(worldX, worldY, { width, height, side }, into) {
    const pitch = (height + side) / 2;
    const y = Math.floor((worldY + height / 2) / pitch);
    const x = Math.floor(worldX / width - y / 2 + 0.5);
    const across = worldX - (x + y / 2) * width;
    const belowTip = worldY + height / 2 - y * pitch;
    // On either side of a hex's tip lie the hexes of the row above.
    if (belowTip * width >= Math.abs(across) * (height - side)) write(into, x, y, 0);
    else write(into, across < 0 ? x : x + 1, y - 1, 0);
  },
};

function triangleDistance(dx: number, dy: number, i: number, j: number): number {
  return Math.abs(dx) + Math.abs(dy) + Math.abs(dx + dy + j - i);
}

/** Flat triangles, whose vertices are the centres of pointy hexes. Index 0 points down and index 1 up. */
export const TRIANGLES: Tiling = {
  steps: [stepsOf(0, 0, 1, -1, 0, 1, 0, -1, 1), stepsOf(0, 0, 0, 1, 0, 0, 0, 1, 0)],
  periodColumns: 2,
  periodRows: 2,
  distance: triangleDistance,
  columnOf: (x, y, i) => 2 * x + y + i + 1,
  rowOf: (_x, y) => y,
  readOffset: (column, row, _shift, into) => write(into, (column - row - 1) >> 1, row, (column - row - 1) & 1),
  measure: (cellSize) => ({ width: ROOT_3 * cellSize, height: 1.5 * cellSize, side: cellSize }),
  centre: (x, y, i, { width, height }) => ({ x: (x + (y + i + 1) / 2) * width, y: (y + (i + 1) / 3) * height }),
  corners: (i, { width, height }) =>
    i === 0 ? polygon(width / 2, height / 3, -1, -1, 1, -1, 0, 2) : polygon(width / 2, height / 3, 0, -2, 1, 1, -1, 1),
  locate(worldX, worldY, { width, height }, into) {
    const v = worldY / height;
    const u = worldX / width - v / 2;
    const x = Math.floor(u);
    const y = Math.floor(v);
    write(into, x, y, u - x + v - y < 1 ? 0 : 1);
  },
};

/** A rhombus joins two triangles. One is (x, y, 0); for each index, this is the base of the other, whose index is 1. */
export const FAR_TRIANGLE: readonly Point[] = polygon(1, 1, 0, -1, -1, 0, 0, 0);

/** Pointy rhombi. Indices 0, 1 and 2 lie across the top, left and right sides of the triangle (x, y, 0). */
export const RHOMBI: Tiling = {
  steps: [
    stepsOf(0, 0, 1, 0, 0, 2, 1, -1, 1, 0, -1, 2),
    stepsOf(0, 0, 0, 0, 0, 2, -1, 1, 0, -1, 0, 2),
    stepsOf(0, 0, 0, 0, 0, 1, 0, 1, 0, 1, 0, 1),
  ],
  periodColumns: 3,
  periodRows: 2,
  distance(dx, dy, i, j) {
    if (dx === 0 && dy === 0 && i === j) return 0;
    const from = FAR_TRIANGLE[i];
    const to = FAR_TRIANGLE[j];
    return (
      1 +
      Math.min(
        triangleDistance(dx, dy, 0, 0),
        triangleDistance(dx + to.x, dy + to.y, 0, 1),
        triangleDistance(dx - from.x, dy - from.y, 1, 0),
        triangleDistance(dx + to.x - from.x, dy + to.y - from.y, 1, 1),
      )
    );
  },
  columnOf: (x, y, i) => 3 * (x + (y >> 1)) + i,
  rowOf: (_x, y) => y,
  readOffset(column, row, _shift, into) {
    const base = Math.floor(column / 3);
    write(into, base - (row >> 1), row, column - 3 * base);
  },
  measure: TRIANGLES.measure,
  centre: (x, y, i, { width, height }) => ({
    x: (x + y / 2 + [0.5, 0.25, 0.75][i]) * width,
    y: (y + (i === 0 ? 0 : 0.5)) * height,
  }),
  corners: (i, { width, height }) =>
    polygon(
      width / 4,
      height / 6,
      ...[
        [-2, 0, 0, -2, 2, 0, 0, 2],
        [-1, -3, 1, -1, 1, 3, -1, 1],
        [1, -3, 1, 1, -1, 3, -1, -1],
      ][i],
    ),
  locate(worldX, worldY, measure, into) {
    TRIANGLES.locate(worldX, worldY, measure, into);
    const v = worldY / measure.height - into.y;
    const u = worldX / measure.width - worldY / measure.height / 2 - into.x;
    // The rhombus is the one across the triangle's nearest side.
    const toLevel = Math.abs(into.i - v);
    const toSlope = Math.abs(into.i - u);
    const toShared = Math.abs(1 - u - v);
    if (toShared <= toLevel && toShared <= toSlope) write(into, into.x, into.y, 2);
    else if (toLevel <= toSlope) write(into, into.x, into.y + into.i, 0);
    else write(into, into.x + into.i, into.y, 1);
  },
};

/** Mirrors a tiling in the diagonal x = y. `mirror` gives the index that each one becomes. */
export function transposed(tiling: Tiling, mirror: readonly number[] = [0, 1]): Tiling {
  const swap = ({ x, y }: Point): Point => ({ x: y, y: x });
  const turn = ({ width, height, side }: Measure): Measure => ({ width: height, height: width, side });
  const turned: Measure = { width: 0, height: 0, side: 0 };
  return {
    steps: tiling.steps,
    distance: tiling.distance,
    periodColumns: tiling.periodRows,
    periodRows: tiling.periodColumns,
    columnOf: (x, y, i, shift) => tiling.rowOf(y, x, mirror[i], shift),
    rowOf: (x, y, i, shift) => tiling.columnOf(y, x, mirror[i], shift),
    readOffset(column, row, shift, into) {
      tiling.readOffset(row, column, shift, into);
      write(into, into.y, into.x, mirror[into.i]);
    },
    measure: (cellSize) => turn(tiling.measure(cellSize)),
    centre: (x, y, i, measure) => swap(tiling.centre(y, x, mirror[i], turn(measure))),
    corners: (i, measure) => tiling.corners(mirror[i], turn(measure)).map(swap).reverse(),
    locate(worldX, worldY, measure, into) {
      turned.width = measure.height;
      turned.height = measure.width;
      turned.side = measure.side;
      tiling.locate(worldY, worldX, turned, into);
      write(into, into.y, into.x, mirror[into.i]);
    },
  };
}
