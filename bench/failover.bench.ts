// What failover costs, and how long players wait for it. FAILOVER_PARTS picks from cpu, rooms and large.
import { setTimeout as sleep } from "node:timers/promises";
import { Client, type Room } from "@colyseus/sdk";
import type { Moment } from "../loadtest/run.ts";
import { ROOM_NAME } from "../shared/protocol/room.ts";
import { Nodes, startRedis } from "./failover-rig.ts";
import { row } from "./rig/table.ts";
import { runTrial } from "./rig/trial.ts";

const { runTest }: typeof import("../loadtest/run.ts") = await import(
  new URL("../dist/loadtest/run.js", import.meta.url).href
);

const PARTS = (process.env.FAILOVER_PARTS ?? "cpu,rooms,large").split(",");
const RUNS = Number(process.env.BENCH_RUNS ?? 3);
/** The seconds of a 180 s match after which its node gets SIGTERM. The next node is killed soon afterwards. */
const PLAY_SECONDS = Number(process.env.FAILOVER_PLAY_SECONDS ?? 165);
const OUTAGE_LIMIT_MS = 60_000;

/** The two servers of a pair run at the same time, since the machine's speed drifts by more than the difference. */
async function measureCpu(redisUrl: string): Promise<void> {
  for (const [store, flags] of [
    ["on disk", []],
    ["in Redis", [`--redis=${redisUrl}`]],
  ] as const) {
    const ratios = [];
    const base = [];
    for (let seed = 1; seed <= RUNS; seed++) {
      const trial = (more: readonly string[]) =>
        runTrial({
          ...{ mode: "arena", players: 500, roomSize: 10, behaviours: ["fight"], seed },
          ...{ warmSeconds: 8, seconds: 12, flags: ["--patch-rate=15", ...more] },
        });
      const [off, on] = await Promise.all([trial(["--failover=off"]), trial(flags)]);
      base.push(off.cpuPercent);
      ratios.push(on.cpuPercent / off.cpuPercent);
    }
    row("50 rooms of 10 without failover: CPU, % of a core", base);
    row(`with journals ${store}, as a share of that`, ratios, { atMost: 1.05 });
  }
}

async function enter(url: string, mode: string): Promise<Room> {
  const room = await new Client(url).create(ROOM_NAME, { mode });
  room.reconnection.enabled = false;
  return room;
}

/** Plays `arena` on one node, and has that node's rooms moved by SIGTERM and then by a kill. */
async function measureOutages(redisUrl: string, rooms: number, roomSize: number): Promise<void> {
  const players = rooms * roomSize;
  const nodes = new Nodes(redisUrl, roomSize, ["--mode=arena"]);
  const stopping = new AbortController();
  const moments: Moment[] = [];
  try {
    // Every request goes to this node. It is kept full, so that it takes no rooms.
    const entry = await nodes.start(2, ["--max-rooms=1"]);
    await enter(entry.url, "roam");
    await nodes.start(0);
    const testing = runTest({
      ...{ url: entry.url, players, mode: "arena", behaviours: ["fight"], seed: 1, input: "stamped", thresholds: {} },
      ...{ reconnectSeconds: 60, delayMs: 0, jitterMs: 0, seams: true, sample: 10, workers: 1, joinsPerSecond: 150 },
      durationSeconds: PLAY_SECONDS + 180,
      signal: stopping.signal,
      onMoment: (moment) => moments.push(moment),
    });
    await sleep(PLAY_SECONDS * 1000);

    for (const [from, signal, atMost] of [
      [0, "SIGTERM", 3],
      [1, "SIGKILL", 8],
    ] as const) {
      await nodes.start(1 - from);
      // It opens on the emptier node, which is the one that will catch up.
      const bystander = await enter(entry.url, "roam");
      const patchTimes: number[] = [];
      bystander.onStateChange(() => patchTimes.push(performance.now()));
      await sleep(1000);
      const [firstMoment, firstLine, startedAtMs] = [moments.length, nodes.log.length, performance.now()];
      await nodes.running[from].stop(signal);
      const back = (): number => moments.slice(firstMoment).reduce((sum, moment) => sum + moment.reconnected, 0);
      while (back() < players && performance.now() < startedAtMs + OUTAGE_LIMIT_MS) await sleep(100);
      await bystander.leave();

      const resumed = nodes.log.slice(firstLine).filter(({ msg }) => msg === "room resumed");
      const waits = moments.slice(firstMoment).map(({ reconnectMs }) => (reconnectMs?.max ?? 0) / 1000);
      const times = patchTimes.filter((atMs) => atMs >= startedAtMs);
      console.log(
        `${rooms} x ${roomSize} players, ${signal} at tick ${Math.max(...resumed.map(({ tick }) => Number(tick)))}`,
      );
      row("  players back", back(), { atLeast: players });
      row("  seconds to catch up, for the last room", Math.max(...resumed.map(({ seconds }) => Number(seconds))));
      row("  seconds without a patch, for the last player", Math.max(...waits), { atMost });
      // A plain client is patched on every other tick.
      const tickRate = (2000 * (times.length - 1)) / (times[times.length - 1] - times[0]);
      row("  ticks a second in another room of the new node", tickRate, { atLeast: 29.5 });
      row("  its longest gap between patches, ms", Math.max(...times.slice(1).map((atMs, at) => atMs - times[at])));
    }
    stopping.abort();
    row("  seats lost", (await testing).dropped, { atMost: 0 });
  } finally {
    stopping.abort();
    await nodes.close();
  }
}

const parts: Record<string, (redisUrl: string) => Promise<void>> = {
  cpu: measureCpu,
  rooms: (url) => measureOutages(url, 50, 10),
  large: (url) => measureOutages(url, 1, 500),
};
for (const name of PARTS) {
  if (!Object.hasOwn(parts, name)) throw new Error(`FAILOVER_PARTS: choose from ${Object.keys(parts).join(", ")}`);
  const redis = await startRedis();
  await parts[name](redis.url).finally(redis.stop);
}
