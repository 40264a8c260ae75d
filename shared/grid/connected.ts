import { type Grid, MAX_NEIGHBOURS } from "./grid.ts";

/** Whether a cell is joined to a neighbour. */
export type Link = (cell: number, neighbour: number) => boolean;

export interface Regions {
  /** Each cell's region, numbered from 0 in the order of their first cells; -1 for a cell that is in none. */
  labels: Int32Array;
  /** The number of cells in each region. */
  sizes: number[];
}

function flood(grid: Grid, start: number, linked: Link, until = -1): number[] {
  grid.assertCell(start);
  const seen = new Uint8Array(grid.size);
  const around = new Int32Array(MAX_NEIGHBOURS);
  const cells = [start];
  seen[start] = 1;
  for (let head = 0; head < cells.length; head++) {
    const cell = cells[head];
    if (cell === until) break;
    for (let n = 0, count = grid.neighboursInto(cell, around); n < count; n++) {
      const next = around[n];
      if (seen[next] || !linked(cell, next)) continue;
      seen[next] = 1;
      cells.push(next);
    }
  }
  return cells;
}

/** A cell and all that links lead to from it, nearest first. */
export function connectedSet(grid: Grid, cell: number, linked: Link): number[] {
  return flood(grid, cell, linked);
}

export function areConnected(grid: Grid, from: number, to: number, linked: Link): boolean {
  grid.assertCell(to);
  return flood(grid, from, linked, to).includes(to);
}

/** Whether some cells are one piece, without help from any other cell. No cells at all are one piece. */
export function isConnected(grid: Grid, cells: Iterable<number>, linked: Link = () => true): boolean {
  const members = new Uint8Array(grid.size);
  let count = 0;
  for (const cell of cells) {
    grid.assertCell(cell);
    count += 1 - members[cell];
    members[cell] = 1;
  }
  const linkedInSet: Link = (cell, next) => members[next] === 1 && linked(cell, next);
  return count === 0 || flood(grid, members.indexOf(1), linkedInSet).length === count;
}

/** Splits the cells that `includes` accepts into connected regions. */
export function regions(grid: Grid, includes: (cell: number) => boolean): Regions {
  const { labels, sizes } = linkedRegions(grid, includes, (_, next) => includes(next));
  return { labels, sizes };
}

/** @internal Grows a region along links from each cell that `mayStart` accepts, unless one has reached it already. */
export function linkedRegions(
  grid: Grid,
  mayStart: (cell: number) => boolean,
  linked: Link,
): Regions & { starts: number[] } {
  const labels = new Int32Array(grid.size).fill(-1);
  const queue = new Int32Array(grid.size);
  const around = new Int32Array(MAX_NEIGHBOURS);
  const sizes: number[] = [];
  const starts: number[] = [];
  for (let start = 0; start < grid.size; start++) {
    if (labels[start] >= 0 || !mayStart(start)) continue;
    let tail = 0;
    queue[tail++] = start;
    labels[start] = sizes.length;
    for (let head = 0; head < tail; head++) {
      for (let n = 0, count = grid.neighboursInto(queue[head], around); n < count; n++) {
        const next = around[n];
        if (labels[next] >= 0 || !linked(queue[head], next)) continue;
        labels[next] = sizes.length;
        queue[tail++] = next;
      }
    }
    sizes.push(tail);
    starts.push(start);
  }
  return { labels, sizes, starts };
}

/** The first of the shapes, sets or lists with the most cells; undefined if there are none. */
export function biggest<S extends { size: number } | { length: number }>(shapes: Iterable<S>): S | undefined {
  const sizeOf = (shape: S): number => ("size" in shape ? shape.size : shape.length);
  let best: S | undefined;
  for (const shape of shapes) if (best === undefined || sizeOf(shape) > sizeOf(best)) best = shape;
  return best;
}
