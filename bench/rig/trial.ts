import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { startLocalServer } from "../../loadtest/local-server.ts";
import type { Behaviour } from "../../loadtest/plan.ts";
import type { Report } from "../../loadtest/run.ts";
import { mean, quantile } from "./statistics.ts";

export interface TrialOptions {
  /** One of wrapworld's modes, or a baseline: `stock` or `sockets`. */
  mode: string;
  players: number;
  roomSize?: number;
  behaviours: Behaviour[];
  /** Time at full strength before measuring begins, and time measured. */
  warmSeconds?: number;
  seconds: number;
  seed: number;
  /** Collects garbage and weighs the heap this often. */
  weighEverySeconds?: number;
}

export interface Tick {
  roomId: string;
  startMs: number;
  endMs: number;
  /** The part of it spent writing to sockets. */
  sendingMs: number;
}

interface Probe {
  atMs: number;
  cpuMs: number;
  peakMegabytes: number;
  heapMegabytes?: number;
  ticks: Tick[];
}

/** The report covers the whole run; the other figures cover the time measured. */
export interface Trial {
  report: Report;
  seconds: number;
  /** All the server's threads, in % of one core. */
  cpuPercent: number;
  bytesPerSecond: number;
  playersInView: number;
  peakMegabytes: number;
  heapMegabytes: number[];
  /** Empty for a baseline. A tick's time takes in inputs, the step, interest, encoding and the writes to sockets. */
  ticks: Tick[];
  tickP99Ms: number;
  withoutSendingP99Ms: number;
  ticksPerSecond: number;
}

const near = (path: string): URL => new URL(path, import.meta.url);

// The server and the bots run from the build, as a user's would, and so need none of this process's loaders.
process.execArgv = [];
const { runTest }: typeof import("../../loadtest/run.ts") = await import(near("../../dist/loadtest/run.js").href);

/** Starts a fresh server, plays it with the load tester's bots from one worker, and measures both ends. */
export async function runTrial(options: TrialOptions): Promise<Trial> {
  const { mode, players, roomSize = players, behaviours, warmSeconds = 10, seconds, seed, weighEverySeconds } = options;
  const baseline = mode === "stock" || mode === "sockets";
  const server = await startLocalServer({
    command: fileURLToPath(near(baseline ? "baselines.ts" : "../../dist/cli/main.js")),
    nodeArguments: ["--expose-gc", "--import", near("probe.js").href, ...(baseline ? ["--import", "tsx"] : [])],
    roomSize,
    mode,
  });
  const probes: Probe[] = [];
  server.child.on("message", (probe) => probes.push(probe as Probe));
  let held = 0;
  try {
    const report = await runTest({
      ...{
        url: server.url,
        players,
        behaviours,
        seed,
        input: "stamped",
        reconnectSeconds: 0,
        delayMs: 0,
        jitterMs: 0,
        seams: true,
        thresholds: {},
      },
      durationSeconds: warmSeconds + seconds,
      joinsPerSecond: 150,
      // A baseline has no state that the page's session could draw.
      sample: baseline ? 0 : 10,
      workers: 1,
      onMoment({ phase }) {
        if (phase !== "hold" || ++held < warmSeconds) return;
        server.child.send({ collect: weighEverySeconds && (held - warmSeconds) % weighEverySeconds === 0 });
      },
    });
    if (report.joined < players) throw new Error(`only ${report.joined} joined: ${JSON.stringify(report.faults)}`);
    while (probes.length <= held - warmSeconds) await once(server.child, "message");
    const [first, last] = [probes[0], probes[probes.length - 1]];
    const measured = report.timeline.filter(({ phase }) => phase === "hold").slice(warmSeconds);
    const ticks = probes.slice(1).flatMap((probe) => probe.ticks);
    const elapsedSeconds = (last.atMs - first.atMs) / 1000;
    return {
      report,
      seconds: elapsedSeconds,
      cpuPercent: (last.cpuMs - first.cpuMs) / elapsedSeconds / 10,
      bytesPerSecond: mean(measured.map((moment) => moment.bytesPerClientPerSecond)),
      playersInView: mean(measured.map((moment) => moment.playersInView)),
      peakMegabytes: last.peakMegabytes,
      heapMegabytes: probes.flatMap((probe) => probe.heapMegabytes ?? []),
      ticks,
      tickP99Ms: quantile(
        ticks.map(({ startMs, endMs }) => endMs - startMs),
        0.99,
      ),
      withoutSendingP99Ms: quantile(
        ticks.map(({ startMs, endMs, sendingMs }) => endMs - startMs - sendingMs),
        0.99,
      ),
      ticksPerSecond: ticks.length / elapsedSeconds / report.rooms,
    };
  } finally {
    await server.stop();
  }
}

/** Runs each kind of trial in turn, several times over, so that a slow spell of the machine falls on all alike. */
export async function alternate(runs: number, kinds: Omit<TrialOptions, "seed">[]): Promise<Trial[][]> {
  const trials = kinds.map((): Trial[] => []);
  for (let seed = 1; seed <= Number(process.env.BENCH_RUNS ?? runs); seed++) {
    for (const [at, kind] of kinds.entries()) trials[at].push(await runTrial({ ...kind, seed }));
  }
  return trials;
}
