import { type Grid, MAX_NEIGHBOURS } from "../../grid/grid.ts";
import type { Random } from "../../sequence/random.ts";
import { Cell } from "../cell.ts";

const LEVELS = 4096;
/** At 1 the rock is a fine even maze; at 0 it gathers in masses between plains. */
const EVENNESS = 0.6;

const around = new Int32Array(MAX_NEIGHBOURS);

interface Relief {
  heights: Float32Array;
  depths: Float32Array;
}

/** Averages every second cell from `first` to `last` with its neighbours, which lie the same way from all of them. */
function blurRun(grid: Grid, from: Float32Array, into: Float32Array, first: number, last: number): void {
  const count = grid.neighboursInto(first, around);
  for (let ahead = 0; first + ahead <= last; ahead += 2) {
    // Counting the cell twice damps the checkerboard that squares and triangles would otherwise keep.
    let sum = 2 * from[first + ahead];
    for (let n = 0; n < count; n++) sum += from[around[n] + ahead];
    into[first + ahead] = sum / (count + 2);
  }
}

/** This is most of the work, so it looks neighbours up four times a row, where `aggregate` would for each cell. */
function blurred(grid: Grid, values: Float32Array, passes: number): Float32Array {
  let from = values.slice();
  let into = new Float32Array(grid.size);
  for (let pass = 0; pass < passes; pass++) {
    for (let start = 0; start < grid.size; start += grid.columns) {
      const end = start + grid.columns - 1;
      for (const edge of [start, end]) blurRun(grid, from, into, edge, edge);
      for (const first of [start + 1, start + 2]) if (first < end) blurRun(grid, from, into, first, end - 1);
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
