import { addHistogram, type Histogram } from "./histogram.ts";

const COUNTS = [
  "joined",
  "failed",
  "dropped",
  "reconnected",
  "inputs",
  "teleports",
  "seamCrossings",
  "bytes",
  /** Time connected, summed over bots. */
  "connectedMs",
  /** Server ticks that the sample saw pass, and the time that they took. */
  "ticks",
  "ticksMs",
  /** Players that the sample drew, and the frames that it drew them in. */
  "drawn",
  "frames",
] as const;
const HISTOGRAMS = ["joinMs", "ackMs", "patchGapMs", "reconnectMs", "addedDelayMs"] as const;

/** How one worker spent its time. */
export interface WorkerTime {
  elapsedMs: number;
  busyMs: number;
  /** Time for which its bots' inputs were more than a tick overdue. */
  behindMs: number;
}

/** What bots measured over some stretch of time. Tallies add up, across workers and across time. */
export interface Tally extends Record<(typeof COUNTS)[number], number>, Record<(typeof HISTOGRAMS)[number], Histogram> {
  /** Why joins failed and connections dropped, and how often. */
  faults: Map<string, number>;
  workers: Map<number, WorkerTime>;
}

export function emptyTally(): Tally {
  const zeros = [...COUNTS.map((name) => [name, 0]), ...HISTOGRAMS.map((name) => [name, []])];
  return { ...Object.fromEntries(zeros), faults: new Map(), workers: new Map() };
}

/** A server's messages may hold ids, so there is no end to their kinds. */
const MAX_FAULT_KINDS = 20;

export function countFault({ faults }: Tally, cause: string, count = 1): void {
  const kind = faults.has(cause) || faults.size < MAX_FAULT_KINDS ? cause : "other causes";
  faults.set(kind, (faults.get(kind) ?? 0) + count);
}

export function addTally(sum: Tally, part: Tally): Tally {
  for (const name of COUNTS) sum[name] += part[name];
  for (const name of HISTOGRAMS) addHistogram(sum[name], part[name]);
  for (const [cause, count] of part.faults) countFault(sum, cause, count);
  for (const [worker, time] of part.workers) {
    const { elapsedMs = 0, busyMs = 0, behindMs = 0 } = sum.workers.get(worker) ?? {};
    sum.workers.set(worker, {
      elapsedMs: elapsedMs + time.elapsedMs,
      busyMs: busyMs + time.busyMs,
      behindMs: behindMs + time.behindMs,
    });
  }
  return sum;
}
