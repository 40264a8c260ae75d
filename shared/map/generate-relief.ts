import { type Grid, MAX_NEIGHBOURS } from "../grid/grid.ts";
import type { Random } from "../sim/random.ts";
import { Cell } from "./cell.ts";

const LEVELS = 4096;
/** At 1 the rock is a fine even maze; at 0 it gathers in masses between plains. */
const EVENNESS = 0.6;

interface Relief {
  heights: Float32Array;
  depths: Float32Array;
}

/** Averages each cell with its neighbours. It is most of the work, so it spares `aggregate`'s call for each cell. */
function blurred(grid: Grid, values: Float32Array, passes: number): Float32Array {
  const around = new Int32Array(MAX_NEIGHBOURS);
  let from = values.slice();
  let into = new Float32Array(grid.size);
  for (let pass = 0; pass < passes; pass++) {
    for (let cell = 0; cell < from.length; cell++) {
      const count = grid.neighboursInto(cell, around);
      // Counting the cell twice damps the checkerboard that squares and triangles would otherwise keep.
      let sum = 2 * from[cell];
      for (let n = 0; n < count; n++) sum += from[around[n]];
      into[cell] = sum / (count + 2);
    }
    [from, into] = [into, from];
  }
  return from;
}

/** A height that at most `share` of the values are above. A histogram finds it without a sort. */
function levelAbove(heights: Float32Array, share: number): number {
  let [low, high] = [Infinity, -Infinity];
  for (let cell = 0; cell < heights.length; cell++) {
    low = Math.min(low, heights[cell]);
    high = Math.max(high, heights[cell]);
  }
  if (low === high) return high;
  const counts = new Int32Array(LEVELS + 1);
  for (let cell = 0; cell < heights.length; cell++)
    counts[Math.floor(((heights[cell] - low) / (high - low)) * LEVELS)]++;
  let level = LEVELS;
  for (let above = counts[level]; above <= share * heights.length; above += counts[level]) level--;
  return low + ((level + 1) * (high - low)) / LEVELS;
}

/**
 * Rock stands where blurred noise is higher than its wider surroundings, which spreads it evenly: no vast wall and no
 * vast plain. Pools lie in the hollows. Only neighbours are ever read, so a seam is like any other line.
 */
export function makeRelief(grid: Grid, blurs: number, random: Random): Relief {
  const noise = new Float32Array(grid.size);
  for (let cell = 0; cell < grid.size; cell++) noise[cell] = random.next();
  const heights = blurred(grid, noise, blurs);
  const depths = blurred(grid, heights, blurs);
  for (let cell = 0; cell < grid.size; cell++) {
    depths[cell] = -depths[cell];
    heights[cell] += EVENNESS * depths[cell];
  }
  return { heights, depths };
}

/** Makes the highest `solid` share of the cells rock, and the deepest `slow` share pools. */
export function layGround(
  { values, size }: Grid<number>,
  { heights, depths }: Relief,
  solid: number,
  slow: number,
): void {
  const [rockLevel, poolLevel] = [levelAbove(heights, solid), levelAbove(depths, slow)];
  for (let cell = 0; cell < size; cell++) {
    values[cell] = heights[cell] > rockLevel ? Cell.solid : depths[cell] > poolLevel ? Cell.slow : Cell.open;
  }
}
