// A* on a 512 by 512 cave, beside `pathfinding` and `ngraph.path`; then what routes, walls and doors cost a tick.
// All search the same clamped grid, four ways, with the Manhattan heuristic. Building the others' graphs, and the
// reset that `pathfinding` needs between searches, are not timed.
import createGraph from "ngraph.graph";
import ngraph from "ngraph.path";
import pathfinding from "pathfinding";
import { createMap, findPath, step, World } from "../shared/index.ts";
import { generateMap } from "../shared/map/generate.ts";
import { Cell, type Terrain } from "../shared/map/terrain.ts";
import { Navigator } from "../shared/navigation/navigator.ts";
import { Random } from "../shared/sequence/random.ts";
import { canonicalInput } from "../shared/sim/input.ts";
import { blankMover } from "../shared/sim/mover.ts";
import { Physics } from "../shared/sim/physics.ts";
import type { Point } from "../shared/space/vector.ts";
import { mean } from "./rig/statistics.ts";
import { row } from "./rig/table.ts";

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
    body: { ...blankMover(), ...terrain.centre(anyCell()) },
    goal: terrain.centre(anyCell()),
  }));
  const bodies = crowd.map(({ body }) => body);
  const physics = new Physics({});
  const steeringMs: number[] = [];
  const movingMs: number[] = [];
  let lastWaitingTick = 0;
  for (let tick = 0; tick < TICKS; tick++) {
    const startMs = performance.now();
    navigator.beginTick();
    for (const { route, body, goal } of crowd) {
      const { x, y } = route.steer(body, goal);
      canonicalInput({ moveX: x, moveY: y }, body.input);
      if (route.status === "planning") lastWaitingTick = tick;
    }
    const steeredMs = performance.now();
    physics.step(map, bodies, [], "playing");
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

/** A tick in which a door in a wall across the map opens or shuts, and a monster chooses between it and a gap. */
function doorTickMs(side: number): number {
  const wall = 20;
  const cells = new Uint8Array(side * side).map((_, cell) => (cell % side === wall ? Cell.solid : Cell.open));
  cells[14 * side + wall] = Cell.open;
  const grid = { kind: "square", columns: side, rows: side, cellSize: 16, cells } as const;
  const things = { monster: { label: "", color: 0, radius: 6 } };
  const world = new World({
    map: createMap({ edgeX: "clamp", edgeY: "clamp", grid }),
    mode: { name: "doors", things },
  });
  const monster = world.addThing("monster", { x: 200, y: 100 });
  const door = 10 * side + wall;
  const runMs = (): number => {
    const startMs = performance.now();
    for (let tick = 0; tick < TICKS; tick++) {
      world.setCell(door, tick % 2 === 0 ? Cell.open : Cell.solid);
      Object.assign(monster, { x: 200, y: 100 });
      world.goTo(monster, { x: 440, y: 100 }, 4);
      world.randomPlace({ x: 400, y: 0, width: 200, height: 200 });
      step(world, new Map());
    }
    return (performance.now() - startMs) / TICKS;
  };
  // The best round leaves out the first, which pays for the match's copy and for what all matches on the map share.
  return Math.min(...Array.from({ length: ROUNDS }, runMs));
}

function timeDoors(): void {
  console.log("\nA door opens or shuts on every tick, and a route and a random place follow it");
  const [small, large] = [128, 2048].map((side) => row(`${side} cells a side, ms a tick`, doorTickMs(side)));
  row("the map of 256 times the cells, as a multiple", large / small, { atMost: 2 });
}

comparePaths();
timeCrowd();
timeDoors();
