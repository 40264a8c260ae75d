// What a step costs with solid bodies, and that modes which use none cost no more than in the release.
import { packedRelease, RELEASES, whyAbsent } from "../e2e/support/release.ts";
import * as today from "../shared/index.ts";
import { median } from "./rig/statistics.ts";
import { row } from "./rig/table.ts";

type Library = Pick<typeof today, "arena" | "roam" | "createMap" | "Random" | "step" | "World">;

const RUNS = 7;
const TICKS = 150;
const WARM_UP_RUNS = 3;
const UNITS_PER_PLAYER = 600;
const THINGS_PER_PLAYER = 10;

const solids: today.Mode = {
  name: "solids",
  solid: true,
  things: { crate: { label: "", color: 0, radius: 12, solid: true, bounce: 0.3, drag: 0.1 } },
};

/** Players who turn and fire about once a second. The result times `TICKS` steps, and gives the milliseconds for one. */
function crowd({ createMap, Random, step, World }: Library, mode: today.Mode, players: number): () => number {
  const side = UNITS_PER_PLAYER * Math.sqrt(players);
  const map = createMap({ width: side, height: side, edgeX: "wrap", edgeY: "wrap" });
  const world = new World({ map, mode, matchSeconds: 3600 });
  const random = new Random(1);
  const inputs = new Map<string, Partial<today.Input>>();
  for (let n = 0; n < players; n++) inputs.set(world.addPlayer({ id: `p${n}`, name: "Player" }).id, {});
  for (let n = 0; mode === solids && n < players * THINGS_PER_PLAYER; n++) world.addThing("crate", world.randomPlace());
  return () => {
    let ms = 0;
    for (let tick = 0; tick < TICKS; tick++) {
      for (const input of inputs.values()) {
        input.fire = random.below(today.TICK_RATE) === 0;
        if (!input.fire) continue;
        const aim = random.between(-Math.PI, Math.PI);
        Object.assign(input, { aim, moveX: Math.cos(aim), moveY: Math.sin(aim), rewind: 7 });
      }
      const startMs = performance.now();
      step(world, inputs);
      ms += performance.now() - startMs;
    }
    return ms / TICKS;
  };
}

/** Alternates the cases, prints each one's time, and returns their medians. */
function compare(cases: Record<string, () => number>): number[] {
  const rounds = Array.from({ length: WARM_UP_RUNS + RUNS }, () => Object.values(cases).map((play) => play()));
  return Object.keys(cases).map((name, at) => {
    const runs = rounds.slice(WARM_UP_RUNS).map((round) => round[at]);
    row(`${name}: ms a step`, runs);
    return median(runs);
  });
}

const absent = whyAbsent(RELEASES[0]);
if (absent) {
  console.log(`Not compared with the release: ${absent}`);
} else {
  const release: Library = await import((await packedRelease(RELEASES[0])).entry("shared"));
  for (const [name, mode] of [
    ["roam", today.roam],
    ["arena", today.arena],
  ] as const) {
    const [before, now] = compare({
      [`500 in ${name}, release`]: crowd(release, release[name], 500),
      [`500 in ${name}`]: crowd(today, mode, 500),
    });
    row(`${name}, in times as long as the release`, now / before, { atMost: 1 });
  }
}

const [arena, few, many] = compare({
  "500 in arena": crowd(today, today.arena, 500),
  "500 solid players and 5,000 things": crowd(today, solids, 500),
  "5,000 solid players and 50,000 things": crowd(today, solids, 5000),
});
row("500 solid players, in times as long as arena", few / arena, { atMost: 8 });
row("ten times as many, in times as long", many / few, { atMost: 20 });
