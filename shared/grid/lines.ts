import type { Point } from "../space/vector.ts";
import { biggest, type Link } from "./connected.ts";
import type { Grid } from "./grid.ts";

export interface LineOptions {
  /** Squares only: also go through corners. */
  diagonals?: boolean;
}

const DIAGONALS: Point[] = [
  { x: 1, y: 1 },
  { x: -1, y: 1 },
];

/** One of each pair of opposite directions. */
function axesOf({ lattice }: Grid, { diagonals = false }: LineOptions): Point[] {
  if (lattice.indices > 1) throw new TypeError(`rays and lines need a square or hex grid, not ${lattice.kind}`);
  if (diagonals && lattice.kind !== "square") throw new TypeError(`a ${lattice.kind} grid has no diagonals`);
  const directions = lattice.zero.directions();
  return [...directions.slice(0, directions.length / 2), ...(diagonals ? DIAGONALS : [])];
}

const opposite = ({ x, y }: Point): Point => ({ x: -x, y: -y });

/** Steps in one direction can only come round to where they began, so one cell to stop at is enough to end. */
function ray(grid: Grid, start: number, direction: Point, linked: Link, stopAt = start): number[] {
  const cells = [start];
  for (let cell = start; ; ) {
    const next = grid.cellOf(grid.pointOf(cell).translate(direction));
    if (next < 0 || next === stopAt || !linked(cell, next)) return cells;
    cells.push(next);
    cell = next;
  }
}

/** For each direction, the cell and those that links lead to in a straight line from it. */
export function connectedRays(grid: Grid, cell: number, linked: Link, options: LineOptions = {}): number[][] {
  const axes = axesOf(grid, options);
  return [...axes, ...axes.map(opposite)].map((direction) => ray(grid, cell, direction, linked));
}

/** For each axis, the linked cells through a cell, from end to end. One that circles the world has each cell once. */
export function connectedLines(grid: Grid, cell: number, linked: Link, options: LineOptions = {}): number[][] {
  return axesOf(grid, options).map((axis) => {
    const ahead = ray(grid, cell, axis, linked);
    const behind = ray(grid, cell, opposite(axis), linked, ahead.at(-1));
    return behind.slice(1).reverse().concat(ahead);
  });
}

export function longestRay(grid: Grid, cell: number, linked: Link, options?: LineOptions): number[] {
  return biggest(connectedRays(grid, cell, linked, options)) as number[];
}

export function longestLine(grid: Grid, cell: number, linked: Link, options?: LineOptions): number[] {
  return biggest(connectedLines(grid, cell, linked, options)) as number[];
}
