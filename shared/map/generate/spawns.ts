import { connectedSet } from "../../grid/connected.ts";
import { type Grid, MAX_NEIGHBOURS } from "../../grid/grid.ts";
import type { Random } from "../../sequence/random.ts";
import { Cell } from "../cell.ts";

/** A spawn is taken from the places at least this share as far out as the farthest, which is often a dead end. */
const FAR_ENOUGH = 0.9;
const UNREACHED = 0x3fffffff;

/** Whether a cell and all its neighbours are plain open ground, away from a clamped edge. */
function isInClearing(grid: Grid<number>, cell: number, around: Int32Array): boolean {
  const count = grid.neighboursInto(cell, around);
  for (let n = 0; n < count; n++) if (grid.values[around[n]] !== Cell.open) return false;
  return grid.values[cell] === Cell.open && count === grid.lattice.tiling.steps[0].length;
}

/** Lowers each cell's steps to the nearest spawn. The flood, nearest first, ends where the new spawn's range does. */
function claimRange(grid: Grid<number>, spawn: number, steps: Int32Array): void {
  steps[spawn] = 0;
  connectedSet(grid, spawn, (cell, next) => {
    if (steps[next] <= steps[cell] + 1 || grid.values[next] === Cell.solid) return false;
    steps[next] = steps[cell] + 1;
    return true;
  });
}

/** Marks `count` spawns, or as many as there are cells for, each nearly as far on foot from the others as can be. */
export function placeSpawns(grid: Grid<number>, count: number, random: Random): void {
  const { values, size } = grid;
  const around = new Int32Array(MAX_NEIGHBOURS);
  const places = new Int32Array(size);
  let placeCount = 0;
  for (let cell = 0; cell < size; cell++) if (isInClearing(grid, cell, around)) places[placeCount++] = cell;
  if (placeCount < 4 * count) {
    placeCount = 0;
    for (let cell = 0; cell < size; cell++) if (values[cell] !== Cell.solid) places[placeCount++] = cell;
  }
  const steps = new Int32Array(size).fill(UNREACHED);
  const far = new Int32Array(placeCount);
  for (let placed = 0; placed < Math.min(count, placeCount); placed++) {
    let farthest = 0;
    for (let n = 0; n < placeCount; n++) farthest = Math.max(farthest, steps[places[n]]);
    let choices = 0;
    for (let n = 0; n < placeCount; n++) if (steps[places[n]] >= FAR_ENOUGH * farthest) far[choices++] = places[n];
    const spawn = far[random.below(choices)];
    values[spawn] = Cell.spawn;
    claimRange(grid, spawn, steps);
  }
}
