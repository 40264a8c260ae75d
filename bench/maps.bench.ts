// Generating, flood fill and loading must cost the same for each cell, however many cells there are.
// Each figure comes from a process of its own, because peak memory is a property of the whole process.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadMap } from "../mapfiles/load.ts";
import { connectedSet } from "../shared/grid/connected.ts";
import { Grid } from "../shared/grid/grid.ts";
import { lattices } from "../shared/grid/lattice.ts";
import { formatMap } from "../shared/map/file.ts";
import type { GameMap } from "../shared/map/game-map.ts";
import { generateMap } from "../shared/map/generate.ts";
import { Cell, type GridKind } from "../shared/map/terrain.ts";

const KINDS: GridKind[] = ["square", "hex-pointy", "tri-flat"];
const SIDES = [512, 1024, 2048];
/** From the smallest to the largest there are 16 times the cells: a cost of n^1.25 would double for each cell. */
const MAX_GROWTH = 2;
/** Quick work is repeated for this long, and the best time is taken. */
const REPEAT_MS = 500;
/** A tenth of Node's usual stack: recursion for each cell, or even each row, would overflow it. */
const STACK_KILOBYTES = 98;

interface Cost {
  ms: number;
  bytes: number;
}

const fileOf = (folder: string, kind: string, side: number): string => join(folder, `${kind}-${side}.json`);

/** Each prepares its input, and returns the work to be measured. */
const TASKS = {
  generate(folder: string, kind: GridKind, side: number) {
    let map: GameMap;
    // The other tasks read this cave. A child inherits its parent's peak memory, so the parent must not make it.
    process.on("exit", () => {
      writeFileSync(fileOf(folder, kind, side), formatMap(map));
      writeFileSync(`${fileOf(folder, kind, side)}.cells`, map.terrain?.cells ?? "");
    });
    return () => {
      map = generateMap({ kind, columns: side, rows: side, seed: 1 });
    };
  },
  "flood fill"(folder: string, kind: GridKind, side: number) {
    const values = readFileSync(`${fileOf(folder, kind, side)}.cells`);
    const grid = new Grid({ lattice: lattices[kind], columns: side, rows: side, edgeX: "wrap", edgeY: "wrap", values });
    return () => {
      const filled = connectedSet(grid, values.indexOf(Cell.spawn), (_, next) => values[next] !== Cell.solid);
      if (filled.length < grid.size / 3) throw new Error("the flood did not fill the cave");
    };
  },
  load: (folder: string, kind: GridKind, side: number) => () => loadMap(fileOf(folder, kind, side)).terrain?.spawns,
};
type Task = keyof typeof TASKS;

function timed(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

function measureHere(task: Task, folder: string, kind: GridKind, side: number): Cost {
  const work = TASKS[task](folder, kind, side);
  const before = process.memoryUsage.rss();
  let ms = timed(work);
  const bytes = process.resourceUsage().maxRSS * 1024 - before;
  for (const start = performance.now(); ms < 2 * REPEAT_MS && performance.now() - start < REPEAT_MS; ) {
    ms = Math.min(ms, timed(work));
  }
  return { ms, bytes };
}

function measure(task: Task, folder: string, kind: GridKind, side: number): Cost {
  const flags = [...process.execArgv, `--stack-size=${STACK_KILOBYTES}`];
  const args = [...flags, fileURLToPath(import.meta.url), task, folder, kind, `${side}`];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

function compare(folder: string): void {
  const table = [];
  for (const kind of KINDS) {
    for (const task of Object.keys(TASKS) as Task[]) {
      const costs = SIDES.map((side) => measure(task, folder, kind, side));
      const growth = (key: keyof Cost): number =>
        Number((costs[2][key] / SIDES[2] ** 2 / (costs[0][key] / SIDES[0] ** 2)).toFixed(2));
      const figures = costs.map(({ ms, bytes }, n) => [
        `${SIDES[n]} a side`,
        `${ms.toFixed(0)} ms, ${(bytes / 2 ** 20).toFixed(0)} MiB`,
      ]);
      const met = Math.max(growth("ms"), growth("bytes")) <= MAX_GROWTH;
      table.push({ task, kind, ...Object.fromEntries(figures), time: growth("ms"), memory: growth("bytes"), met });
    }
  }
  console.table(table);
  console.log(`Processor time and added peak memory. "time" and "memory" are the cost of one cell`);
  console.log(`at ${SIDES[2]} over that at ${SIDES[0]}: 1 is in step, and the target is at most ${MAX_GROWTH}.`);
  if (table.some(({ met }) => !met)) process.exitCode = 1;
}

const [task, given, kind, side] = process.argv.slice(2);
if (task) console.log(JSON.stringify(measureHere(task as Task, given, kind as GridKind, Number(side))));
else {
  const folder = mkdtempSync(join(tmpdir(), "wrapworld-"));
  try {
    compare(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
