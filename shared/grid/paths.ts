import { fewestSteps } from "./fewest-steps.ts";
import { ROUNDING } from "./frontier.ts";
import type { Grid } from "./grid.ts";
import { type MoveRules, Search } from "./search.ts";

export interface PathOptions extends MoveRules {
  from: number;
  to: number;
  /** No step costs less. The default heuristic is this times the distance. 1 by default, or 0 if there is a `cost`. */
  minCost?: number;
  /** A guess at the cost that remains. The path is a cheapest one if the guess is never too high. */
  heuristic?: (cell: number, to: number) => number;
}

export interface Path {
  /** Both ends included. */
  cells: number[];
  cost: number;
}

export interface RangeOptions extends MoveRules {
  from: number;
  budget: number;
}

/** A cheapest path by A*, or null where there is none. */
export function findPath(grid: Grid, options: PathOptions): Path | null {
  const { from, to, passable, heuristic, minCost = options.cost ? 0 : 1 } = options;
  grid.assertCell(from);
  grid.assertCell(to);
  if (!(minCost >= 0 && minCost < Infinity)) throw new RangeError(`minCost must be 0 or more, not ${minCost}`);
  if (from !== to && passable && !passable(to)) return null;
  if (!options.cost && !heuristic && minCost === 1) {
    const cells = fewestSteps(grid, from, to, passable);
    return cells && { cells, cost: cells.length - 1 };
  }
  const estimate = heuristic
    ? (cell: number) => heuristic(cell, to)
    : (cell: number) => (minCost > 0 ? minCost * grid.distance(cell, to) : 0);
  const search = new Search(grid, [from], options, { estimate });
  let cell = search.next();
  while (cell >= 0 && cell !== to) cell = search.next();
  const path = cell < 0 ? null : { cells: search.pathTo(to), cost: search.costTo(to) };
  search.end();
  return path;
}

/** Each cell that can be reached within a budget, with its cost, cheapest first. */
export function costsInRange(grid: Grid, options: RangeOptions): Map<number, number> {
  const { from, budget } = options;
  if (!(budget >= 0)) throw new RangeError(`a budget must be 0 or more, not ${budget}`);
  const search = new Search(grid, [from], options);
  const costs = new Map<number, number>();
  for (let cell = search.next(); cell >= 0 && search.costTo(cell) <= budget * ROUNDING; cell = search.next()) {
    costs.set(cell, search.costTo(cell));
  }
  search.end();
  return costs;
}

/** The cells that can be reached within a budget, cheapest first. */
export function cellsInRange(grid: Grid, options: RangeOptions): number[] {
  return [...costsInRange(grid, options).keys()];
}
