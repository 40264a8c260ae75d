import { Cell, type Point, type Terrain } from "../../toolkit.ts";

/** A move is halved this often to find where it changes cell, which is finer than positions are. */
const HALVINGS = 14;
/** The most steps between two cells that meet at a corner, as triangles do. */
const STEPS_ROUND_A_CORNER = 3;

/** The cells between two that meet only at a corner, by a shortest way round it that is clear of walls. */
function roundCorner({ grid, cells }: Terrain, from: number, to: number): number[] {
  let ways = [[from]];
  for (let steps = 0; steps < STEPS_ROUND_A_CORNER; steps++) {
    const longer: number[][] = [];
    for (const way of ways) {
      for (const next of grid.neighbours(way[steps])) {
        if (next === to) return way.slice(1);
        if (cells[next] !== Cell.solid) longer.push([...way, next]);
      }
    }
    ways = longer;
  }
  return [];
}

/**
 * The cells that a straight move enters, in order, each sharing a side with the one before. `from` is where it starts
 * and `move` its vector. Cells are convex, so a stretch with both ends in one cell crosses no other.
 */
export function cellsEntered(terrain: Terrain, from: Point, move: Point): number[] {
  const entered: number[] = [];
  const cellAt = (share: number): number => terrain.cellAt(from.x + move.x * share, from.y + move.y * share);
  const split = (start: number, first: number, end: number, last: number, depth: number): void => {
    if (first === last) return;
    if (depth === HALVINGS) {
      if (terrain.grid.distance(first, last) > 1) entered.push(...roundCorner(terrain, first, last));
      entered.push(last);
      return;
    }
    const middle = (start + end) / 2;
    const between = cellAt(middle);
    split(start, first, middle, between, depth + 1);
    split(middle, between, end, last, depth + 1);
  };
  split(0, cellAt(0), 1, cellAt(1), 0);
  return entered;
}
