import { once } from "node:events";
import type { Profiler } from "node:inspector";
import { fileURLToPath } from "node:url";
import { packedRelease, RELEASES } from "../../e2e/support/release.ts";
import { startLocalServer } from "../../loadtest/local-server.ts";
import type { Behaviour, InputForm } from "../../loadtest/plan.ts";
import type { Report } from "../../loadtest/run.ts";
import { printProfile } from "./profile.ts";
import { mean, quantile } from "./statistics.ts";

export interface TrialOptions {
  /** Today's build unless it is the latest release, packed from git history, or one of the two baselines. */
  server?: "today" | "release" | "stock" | "bare";
  /** Default `roam`. */
  mode?: string;
  /** Default `stamped`, for a server that knows it. */
  input?: InputForm;
  /** More arguments for `serve`. */
  flags?: string[];
  delayMs?: number;
  /** Times each write to a socket, which itself costs a little. */
  timesWrites?: boolean;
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
  patched: boolean;
  /** The part of it spent writing to sockets. */
  sendingMs: number;
}

interface Probe {
  atMs: number;
  cpuMs: number;
  systemMs: number;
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
  /** The part of that in the kernel. */
  systemPercent: number;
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

async function commandOf(server: TrialOptions["server"]): Promise<string> {
  if (server === "release") return (await packedRelease(RELEASES.at(-1))).cli;
  return fileURLToPath(near(server === "today" ? "../../dist/cli/main.js" : `${server}-server.ts`));
}

/**
 * Starts a fresh server, plays it with the load tester's bots from one worker, and measures both ends. With
 * BENCH_PROFILE set, it also prints the server's profile, which slows the server down.
 */
export async function runTrial(options: TrialOptions): Promise<Trial> {
  const { server: kind = "today", mode = "roam", flags, delayMs = 0, players, roomSize = players } = options;
  const { behaviours, warmSeconds = 6, seconds, seed, weighEverySeconds } = options;
  const { input = kind === "today" || kind === "bare" ? "stamped" : "every-tick" } = options;
  const baseline = kind === "stock" || kind === "bare";
  const profiles = Boolean(process.env.BENCH_PROFILE);
  const server = await startLocalServer({
    command: await commandOf(kind),
    nodeArguments: ["--expose-gc", "--import", near("probe.js").href, ...(baseline ? ["--import", "tsx"] : [])],
    roomSize,
    mode,
    flags,
  });
  const probes: Probe[] = [];
  server.child.on("message", (message: Probe | Profiler.StopReturnType) => {
    if ("profile" in message) printProfile(message.profile);
    else probes.push(message);
  });
  if (options.timesWrites) server.child.send({ order: "time writes" });
  let held = 0;
  try {
    const report = await runTest({
      ...{ url: server.url, players, behaviours, seed, input, delayMs, jitterMs: 0, seams: true, thresholds: {} },
      durationSeconds: warmSeconds + seconds,
      joinsPerSecond: 200,
      reconnectSeconds: 0,
      // A baseline has no state that the page's scene could draw.
      sample: baseline ? 0 : 10,
      workers: 1,
      onMoment({ phase }) {
        if (phase !== "hold" || ++held < warmSeconds) return;
        if (profiles && held === warmSeconds) server.child.send({ order: "start profile" });
        server.child.send({ collect: weighEverySeconds && (held - warmSeconds) % weighEverySeconds === 0 });
        if (profiles && held === warmSeconds + seconds - 1) server.child.send({ order: "stop profile" });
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
      systemPercent: (last.systemMs - first.systemMs) / elapsedSeconds / 10,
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
