import { type Grid, MAX_NEIGHBOURS, type Values } from "./grid.ts";
import type { GridPoint } from "./point.ts";

/** Makes a cell's next value. The array of its neighbours' values is reused: copy it to keep it. */
export type Aggregator<T, U = T> = (value: T, neighbours: readonly T[], cell: number) => U;

function aggregateInto<T, U>(grid: Grid, from: Values<T>, into: Values<U>, combine: Aggregator<T, U>): void {
  const around = new Int32Array(MAX_NEIGHBOURS);
  const byCount = Array.from({ length: MAX_NEIGHBOURS + 1 }, (): T[] => []);
  for (let cell = 0; cell < grid.size; cell++) {
    const count = grid.neighboursInto(cell, around);
    const neighbours = byCount[count];
    for (let n = 0; n < count; n++) neighbours[n] = from[around[n]];
    into[cell] = combine(from[cell], neighbours, cell);
  }
}

/** A new grid, in which each value is made from the cell's neighbourhood in this one. */
export function aggregate<T, U, P extends GridPoint>(grid: Grid<T, P>, combine: Aggregator<T, U>): Grid<U, P> {
  const values = new Array<U>(grid.size);
  aggregateInto(grid, grid.values, values, combine);
  return grid.with(values);
}

/** Replaces each value with one made from its neighbourhood. Every cell reads the old values. */
export function aggregateInPlace<T>(grid: Grid<T>, combine: Aggregator<T>): void {
  const { values } = grid;
  // The `slice` of a Node buffer shares its memory; that of typed arrays copies any of them.
  const old = ArrayBuffer.isView(values) ? Uint8Array.prototype.slice.call(values) : Array.from(values);
  aggregateInto(grid, old as Values<T>, values, combine);
}
