import { type Grid, MAX_NEIGHBOURS } from "./grid.ts";

/** For each cell, `base` plus the steps to it. Anything less was left by an earlier search, so nothing is cleared. */
interface Marks {
  steps: Int32Array;
  base: number;
}

/** Leaves room above for the longest path. */
const MAX_BASE = 2 ** 30;
/** The place of a priority in the ring of four stacks. */
const stackOf = (priority: number): number => priority & 3;
/** A search takes its grid's marks out while it runs, so one inside its callback gets others. */
const spareMarks = new WeakMap<Grid, Marks>();

function walkBack(grid: Grid, { steps, base }: Marks, to: number, around: Int32Array): number[] {
  const cells = [to];
  for (let cell = to; steps[cell] > base; cells.push(cell)) {
    grid.neighboursInto(cell, around);
    let n = 0;
    while (steps[around[n]] !== steps[cell] - 1) n++;
    cell = around[n];
  }
  return cells.reverse();
}

/**
 * A* where every step costs 1. A step changes the distance to the goal by at most 1, so it raises a cell's priority
 * by 0, 1 or 2, and a ring of stacks does the work of a heap.
 */
export function fewestSteps(
  grid: Grid,
  from: number,
  to: number,
  passable?: (cell: number) => boolean,
): number[] | null {
  const spare = spareMarks.get(grid);
  const marks = spare && spare.base < MAX_BASE ? spare : { steps: new Int32Array(grid.size), base: 1 };
  spareMarks.delete(grid);
  const { steps, base } = marks;
  const around = new Int32Array(MAX_NEIGHBOURS);
  const stacks: number[][] = [[], [], [], []];
  let priority = base + grid.distance(from, to);
  steps[from] = base;
  stacks[stackOf(priority)].push(from);
  let found = false;
  for (; !found && stacks.some((stack) => stack.length > 0); priority++) {
    const stack = stacks[stackOf(priority)];
    while (!found && stack.length > 0) {
      const cell = stack.pop() as number;
      const further = steps[cell] + 1;
      found = cell === to;
      for (let n = 0, count = grid.neighboursInto(cell, around); n < count; n++) {
        const next = around[n];
        const known = steps[next];
        if ((known >= base && known <= further) || (passable && !passable(next))) continue;
        steps[next] = further;
        stacks[stackOf(further + grid.distance(next, to))].push(next);
      }
    }
  }
  const cells = found ? walkBack(grid, marks, to, around) : null;
  // No mark is above the priority after the last one searched.
  spareMarks.set(grid, { steps, base: priority + 1 });
  return cells;
}
