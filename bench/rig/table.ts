import { median, sum } from "./statistics.ts";
import type { Trial } from "./trial.ts";

export interface Target {
  atMost?: number;
  atLeast?: number;
}

const shown = (value: number): string =>
  value.toLocaleString("en", { maximumFractionDigits: Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 1 ? 2 : 3 });

/** Prints a figure, or the median and range of several. A missed target makes the benchmark exit with 1. */
export function row(label: string, values: number | number[], { atMost, atLeast }: Target = {}): number {
  const runs = [values].flat();
  const figure = median(runs);
  const range = runs.length > 1 ? `(${shown(Math.min(...runs))} to ${shown(Math.max(...runs))})` : "";
  const target = atMost !== undefined ? `at most ${shown(atMost)}` : atLeast !== undefined && `at least ${atLeast}`;
  const met = figure <= (atMost ?? Number.POSITIVE_INFINITY) && figure >= (atLeast ?? Number.NEGATIVE_INFINITY);
  if (!met) process.exitCode = 1;
  const verdict = target ? `${target}: ${met ? "met" : "MISSED"}` : "";
  console.log(`${label.padEnd(58)}${shown(figure).padStart(9)}  ${range.padEnd(22)}${verdict}`.trimEnd());
  return figure;
}

/** Prints what every set of trials of wrapworld shows, and checks it against the targets given. */
export function trialRows(
  trials: Trial[],
  targets: { bytes?: Target; tickRate?: Target; tickP99?: Target; overloads?: Target } = {},
): void {
  const each = (label: string, read: (trial: Trial) => number, target?: Target): number =>
    row(label, trials.map(read), target);
  const total = (label: string, read: (trial: Trial) => number, target?: Target): number =>
    row(`${label}, in all runs`, sum(trials.map(read)), target);
  each("players in view", (trial) => trial.playersInView);
  each("bytes a second to each client", (trial) => trial.bytesPerSecond, targets.bytes);
  each("server CPU, % of a core", (trial) => trial.cpuPercent);
  each("of that, in the kernel", (trial) => trial.systemPercent);
  each("inputs a second from each client", (trial) => trial.report.inputsPerClientPerSecond);
  each("ticks a second", (trial) => trial.ticksPerSecond, targets.tickRate);
  if (targets.tickP99) each("p99 of tick plus encoding, ms", (trial) => trial.withoutSendingP99Ms, targets.tickP99);
  each("p99 of a tick with its writes to sockets, ms", (trial) => trial.tickP99Ms);
  each("median of the added delay, ms", (trial) => trial.report.addedDelayMs?.p50 ?? Number.NaN);
  each("p99 from input to acknowledgement, ms", (trial) => trial.report.ackMs?.p99 ?? Number.NaN);
  total("drops and failed joins", ({ report }) => report.dropped + report.failed, { atMost: 0 });
  total("teleports", (trial) => trial.report.teleports, { atMost: 0 });
  total("seam crossings drawn", (trial) => trial.report.seamCrossings);
  each("generator busy, %", (trial) => trial.report.generatorBusy * 100);
  total("times that it was overloaded", (trial) => Number(trial.report.generatorSaturated), targets.overloads);
}

/** Prints the bytes and the CPU of a set of trials under a name, and returns their medians. */
export function costRows(name: string, trials: Trial[]): { bytes: number; cpu: number } {
  const bytes = trials.map((trial) => trial.bytesPerSecond);
  const cpu = trials.map((trial) => trial.cpuPercent);
  return {
    bytes: row(`${name}: bytes a second to each client`, bytes),
    cpu: row(`${name}: server CPU, % of a core`, cpu),
  };
}
