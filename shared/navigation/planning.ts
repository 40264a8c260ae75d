import { Search } from "../grid/search.ts";
import { Cell } from "../map/cell.ts";
import { Regions } from "../map/regions.ts";
import { PLAYER_RADIUS } from "../map/scale.ts";
import type { Walkability } from "../map/walkability.ts";
import { lengthOf, type Point } from "../space/vector.ts";

/** A task that can pause. It yields the work done since it last did, where settling one cell is 1. */
export type Task<T> = Generator<number, T, void>;

/** How hard to look. `greed` above 1 settles far fewer cells, for a way that is at most that many times too long. */
export interface Effort {
  maxCells: number;
  greed: number;
}

/** The longest straight stretch of a route. Checking a line costs in step with its length. */
const MAX_LEG_UNITS = 1024;
/** Checking this much of a line takes about as long as settling one cell. */
const UNITS_PER_WORK = 32;
const CELLS_PER_PAUSE = 16;
/** A search this long looks whether its goal is shut into no more cells, before it floods the map to find that out. */
const POCKET_CELLS = 1024;
/** Many ways take equally many steps. This much of the true distance favours the one that smooths best. */
const STRAIGHTNESS = 0.02;
/** Slow ground is sampled, so equal delays can differ by this much. */
const DELAY_NOISE = 8;

function lineWork(walkability: Walkability, from: Point, to: Point): number {
  const distance = walkability.terrain.space.distance(from, to);
  return distance > MAX_LEG_UNITS ? 1 : Math.ceil(distance / UNITS_PER_WORK) * walkability.cellWork;
}

/** Whether going straight is possible, and loses no more than `delay` to slow ground. */
export function isShortcut(walkability: Walkability, from: Point, to: Point, delay = 0): boolean {
  return (
    walkability.terrain.space.distance(from, to) <= MAX_LEG_UNITS &&
    walkability.isClear(from, to) &&
    walkability.delay(from, to) <= delay + DELAY_NOISE
  );
}

/** The waypoints from one place to another, both ends included; none if there is no way; null if it gave up. */
export function* planWay(walkability: Walkability, from: Point, goal: Point, effort: Effort): Task<Point[] | null> {
  const { terrain, radius } = walkability;
  const start = terrain.nearestFit(from, radius);
  const end = terrain.nearestFit(goal, radius);
  const detour =
    (terrain.space.distance(from, start) + terrain.space.distance(goal, end)) / Math.max(radius, PLAYER_RADIUS);
  yield (16 + 4 * detour * detour) * walkability.cellWork + lineWork(walkability, start, end);
  if (!terrain.fits(end.x, end.y, radius)) return [];
  if (isShortcut(walkability, start, end)) return [start, end];

  const cells = yield* findCells(walkability, walkability.cellsBy(start), walkability.cellsBy(end), effort);
  if (cells === null) return null;
  if (cells.length === 0) return [];
  const places = [start];
  const delays = [0];
  for (let n = 0; n <= cells.length; n++) {
    // A cell may have closed since the search passed it. The route finds that out when it reviews the plan.
    places.push(n < cells.length ? (walkability.placeIn(cells[n]) ?? terrain.centre(cells[n])) : end);
    delays.push(delays[n] + walkability.delay(places[n], places[n + 1]));
    yield walkability.cellWork;
  }
  return yield* smooth(walkability, places, delays);
}

function* findCells(walkability: Walkability, starts: number[], ends: number[], effort: Effort): Task<number[] | null> {
  const { terrain, radius } = walkability;
  const { grid, space, geometry } = terrain;
  if (starts.length === 0 || ends.length === 0 || !Regions.of(terrain).mayConnect(starts[0], ends[0])) return [];
  // Regions know nothing of a door that has closed, or of a gap that is too narrow for a large body.
  const mayBeShutIn = terrain.revision > 0 || radius > PLAYER_RADIUS;
  const [target] = ends;
  const [targetColumn, targetRow] = [grid.columnOf(target), grid.rowOf(target)];
  const { pitchX, pitchY } = geometry;
  const straightness = STRAIGHTNESS / Math.max(pitchX, pitchY);
  const estimate = (cell: number): number => {
    const dx = space.offsetX(grid.columnOf(cell) * pitchX, targetColumn * pitchX);
    const dy = space.offsetY(grid.rowOf(cell) * pitchY, targetRow * pitchY);
    return effort.greed * grid.distance(cell, target) + straightness * lengthOf(dx, dy);
  };
  const search = new Search(grid, starts, { cost: walkability.stepCost }, { estimate, reopen: false });
  try {
    for (let settled = 1; settled <= effort.maxCells; settled++) {
      const cell = search.next();
      if (cell < 0) return [];
      if (ends.includes(cell)) return search.pathTo(cell);
      if (settled === POCKET_CELLS && mayBeShutIn && (yield* isShutIn(walkability, ends, starts))) return [];
      if (settled % CELLS_PER_PAUSE === 0) yield CELLS_PER_PAUSE * walkability.cellWork;
    }
    return null;
  } finally {
    search.end();
  }
}

/** Whether the cells from which `ends` can be reached are few, and have none of `starts` among them. */
function* isShutIn(walkability: Walkability, ends: number[], starts: number[]): Task<boolean> {
  const { grid, cells } = walkability.terrain;
  const reached = new Set(ends);
  for (const cell of reached) {
    if (starts.includes(cell) || reached.size > POCKET_CELLS) return false;
    for (const from of grid.neighbours(cell)) {
      if (cells[from] !== Cell.solid && walkability.stepCost(from, cell) < Infinity) reached.add(from);
    }
    yield walkability.cellWork;
  }
  return true;
}

/** From each waypoint, strides ahead along the places, doubling while the line is a shortcut and halving when not. */
function* smooth(walkability: Walkability, places: Point[], delays: number[]): Task<Point[]> {
  const waypoints = [places[0]];
  const last = places.length - 1;
  for (let from = 0; from < last; ) {
    let to = from + 1;
    let stride = 4;
    let growing = true;
    while (stride >= 1 && to < last) {
      const tried = Math.min(to + stride, last);
      if (isShortcut(walkability, places[from], places[tried], delays[tried] - delays[from])) to = tried;
      else growing = false;
      yield lineWork(walkability, places[from], places[tried]);
      stride = growing ? stride * 2 : stride / 2;
    }
    waypoints.push(places[to]);
    from = to;
  }
  return waypoints;
}
