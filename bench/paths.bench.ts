// A* on a 512 by 512 cave, beside `pathfinding` and `ngraph.path`; then what routes and walls cost a tick.
// All search the same clamped grid, four ways, with the Manhattan heuristic. Building the others' graphs, and the
// reset that `pathfinding` needs between searches, are not timed.
import createGraph from "ngraph.graph";
import ngraph from "ngraph.path";
import pathfinding from "pathfinding";
import { findPath } from "../shared/index.ts";
import { generateMap } from "../shared/map/generate.ts";
import { TOP_SPEED } from "../shared/map/scale.ts";
import { Cell, type Terrain } from "../shared/map/terrain.ts";
import { Navigator } from "../shared/navigation/navigator.ts";
import { Random } from "../shared/sequence/random.ts";
import { canonicalInput } from "../shared/sim/input.ts";
import { movePlayer } from "../shared/sim/movement.ts";
import type { Point } from "../shared/space/vector.ts";
import { mean } from "./rig/statistics.ts";

const SIZE = 512;
const SEARCHES = 40;
const ROUNDS = 3;
const TARGET_RATIO = 3;
const TRAVELLERS = 200;
const TICKS = 900;

interface Contender {
  name: string;
  reset?(): void;
  /** The number of cells on the path. */
  search(from: number, to: number): number;
}

const map = generateMap({ kind: "square", columns: SIZE, rows: SIZE, seed: 1, edgeX: "clamp", edgeY: "clamp" });
const terrain = map.terrain as Terrain;
const { grid, cells } = terrain;
const passable = (cell: number): boolean => cells[cell] !== Cell.solid;
const open = [...cells.keys()].filter(passable);
const random = new Random(1);
const anyCell = (): number => open[random.below(open.length)];
const placeOf = (cell: number): Point => ({ x: grid.columnOf(cell), y: grid.rowOf(cell) });

function pathfindingContender(): Contender {
  const walls = new pathfinding.Grid(SIZE, SIZE);
  for (const cell of cells.keys()) walls.setWalkableAt(grid.columnOf(cell), grid.rowOf(cell), passable(cell));
  const finder = new pathfinding.AStarFinder();
  let fresh = walls;
  return {
    name: "pathfinding AStarFinder",
    reset() {
      fresh = walls.clone();
    },
    search: (from, to) =>
      finder.findPath(grid.columnOf(from), grid.rowOf(from), grid.columnOf(to), grid.rowOf(to), fresh).length,
  };
}

function ngraphContenders(): Contender[] {
  const graph = createGraph<Point>();
  for (const cell of open) graph.addNode(cell, placeOf(cell));
  for (const cell of open) {
    for (const next of grid.neighbours(cell)) if (next > cell && passable(next)) graph.addLink(cell, next);
  }
  return (["aStar", "nba"] as const).map((method) => {
    const finder = ngraph[method](graph, {
      distance: () => 1,
      heuristic: (a, b) => Math.abs(a.data.x - b.data.x) + Math.abs(a.data.y - b.data.y),
    });
    return { name: `ngraph.path ${method}`, search: (from, to) => finder.find(from, to).length };
  });
}

function comparePaths(): void {
  const pairs = Array.from({ length: SEARCHES }, () => [anyCell(), anyCell()]);
  const contenders: Contender[] = [
    { name: "wrapworld findPath", search: (from, to) => findPath(grid, { from, to, passable })?.cells.length ?? 0 },
    pathfindingContender(),
    ...ngraphContenders(),
  ];
  // Each search counts at its best of the rounds, which leaves out warm-up and the collection of untimed garbage.
  const results = contenders.map(() => ({ bestMs: pairs.map(() => Infinity), lengths: pairs.map(() => 0) }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, contender] of contenders.entries()) {
      const { bestMs, lengths } = results[index];
      for (const [n, [from, to]] of pairs.entries()) {
        contender.reset?.();
        const startMs = performance.now();
        lengths[n] = contender.search(from, to);
        bestMs[n] = Math.min(bestMs[n], performance.now() - startMs);
      }
    }
  }
  const [oursMs, ...othersMs] = results.map(({ bestMs }) => mean(bestMs));
  console.table(
    results.map(({ bestMs, lengths }, index) => ({
      finder: contenders[index].name,
      "ms a search": +mean(bestMs).toFixed(2),
      "times ours": +(mean(bestMs) / oursMs).toFixed(1),
      "mean steps": mean(lengths) - 1,
    })),
  );
  const equal = results.every(({ lengths }) =>
    lengths.every((length, n) => length > 0 && length === results[0].lengths[n]),
  );
  const ratio = Math.min(...othersMs) / oursMs;
  console.log(
    `${ratio.toFixed(1)} times as fast as the fastest (target ${TARGET_RATIO}); costs ${equal ? "equal" : "DIFFER"}`,
  );
  if (!equal || ratio < TARGET_RATIO) process.exitCode = 1;
}

function timeCrowd(): void {
  const navigator = new Navigator({ map });
  const crowd = Array.from({ length: TRAVELLERS }, () => ({
    route: navigator.route(),
    body: { ...terrain.centre(anyCell()), vx: 0, vy: 0 },
    goal: terrain.centre(anyCell()),
    input: canonicalInput({}),
  }));
  const steeringMs: number[] = [];
  const movingMs: number[] = [];
  let lastWaitingTick = 0;
  for (let tick = 0; tick < TICKS; tick++) {
    const startMs = performance.now();
    navigator.beginTick();
    for (const { route, body, goal, input } of crowd) {
      const { x, y } = route.steer(body, goal);
      canonicalInput({ moveX: x, moveY: y }, input);
      if (route.status === "planning") lastWaitingTick = tick;
    }
    const steeredMs = performance.now();
    for (const { body, input } of crowd) movePlayer(map, body, input, TOP_SPEED);
    movingMs.push(performance.now() - steeredMs);
    steeringMs.push(steeredMs - startMs);
  }
  const percentiles = (values: number[]) => {
    const at = (share: number): number =>
      +values.toSorted((a, b) => a - b)[Math.floor(values.length * share)].toFixed(3);
    return { "median ms": at(0.5), "p99 ms": at(0.99) };
  };
  console.log(
    `\n${TRAVELLERS} travellers set out across the cave at once; the last has its way by tick ${lastWaitingTick + 1}`,
  );
  console.table({ "routes, a tick": percentiles(steeringMs), "collision, a tick": percentiles(movingMs) });
}

comparePaths();
timeCrowd();
