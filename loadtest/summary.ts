// The words of a report, which the terminal and the HTML page share.
import { plural } from "../shared/text/plural.ts";
import type { Percentiles } from "./histogram.ts";
import type { Capacity, Moment, Report, Step } from "./run.ts";
import { type Breach, THRESHOLDS } from "./thresholds.ts";

export const amount = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: 1 });
const counted = (count: number, noun: string): string => plural(count, noun, amount(count));
const percent = (share: number): string => `${Math.round(share * 100)}%`;
const wholeMs = (ms: number | undefined): string => (ms === undefined ? "-" : amount(Math.round(ms)));

function spread(times: Percentiles | null): string {
  if (!times) return "none measured";
  return `p50 ${wholeMs(times.p50)}, p95 ${wholeMs(times.p95)}, p99 ${wholeMs(times.p99)}, max ${wholeMs(times.max)} ms`;
}

function describeBreach({ threshold, limit, value }: Breach): string {
  const bound = threshold.startsWith("min") ? "at least" : "at most";
  return `${THRESHOLDS[threshold].label}: ${value ?? "none measured"} (${bound} ${limit})`;
}

function overload({ generatorBusy, generatorBehind, verdict }: Step): string {
  const upshot =
    verdict === "passed" ? "it may have sent less than it should" : "its figures are no evidence against the server";
  return (
    `The load generator was itself overloaded (busy ${percent(generatorBusy)} of the time, and behind for ` +
    `${percent(generatorBehind)}), so ${upshot}. ` +
    "Give it more --workers, a smaller --sample or a machine of its own."
  );
}

function describeCapacity({ players, limitedBy, steps }: Capacity): string[] {
  const last = steps[steps.length - 1];
  const atLeast = players > 0 ? `The server holds at least ${counted(players, "player")}.` : "No capacity was found.";
  if (limitedBy === "players") return [atLeast, "No threshold broke: raise --players to look further."];
  if (limitedBy === "interruption") return [atLeast, `Interrupted at ${amount(last.players)}.`];
  if (limitedBy === "generator") return [atLeast, `The search ended at ${amount(last.players)}. ${overload(last)}`];
  return [
    players > 0
      ? `The server holds ${counted(players, "player")}, but not ${amount(last.players)}.`
      : `The server does not hold the first step of ${counted(last.players, "player")}.`,
    ...last.breaches.map(describeBreach),
  ];
}

/** The finding, then its reasons. */
export function conclusion(report: Report): string[] {
  if (report.capacity) return describeCapacity(report.capacity);
  const finding = { passed: "Passed.", failed: "Failed.", inconclusive: "Inconclusive." }[report.verdict];
  return [
    report.interrupted ? "Interrupted: these are the figures so far." : finding,
    ...report.breaches.map(describeBreach),
    ...(report.generatorSaturated ? [overload(report)] : []),
  ];
}

export function headline({ players, rooms, seconds, url, settings }: Report): string {
  const { behaviours, delayMs, jitterMs, seams, input } = settings;
  const form = input === "every-tick" ? "; an input on every tick" : "";
  const link = delayMs + jitterMs > 0 ? `; ${delayMs} ms of delay and ${jitterMs} of jitter added` : "";
  const what = `${counted(players, "player")} in ${counted(rooms, "room")} for ${amount(seconds)} s`;
  return `${what} at ${url} (${behaviours.join(", ")}${form}${link}${seams ? "" : "; seam handling off"})`;
}

/** Labelled figures, in groups by who measured them. */
export function sections(report: Report): { title: string; rows: [string, string][] }[] {
  const all = [
    {
      title: "From every bot",
      rows: [
        [report.capacity ? "joined in this step" : "joined", amount(report.joined)],
        ["failed to join", amount(report.failed)],
        ["dropped", amount(report.dropped)],
        [
          "reconnected",
          amount(report.reconnected) + (report.reconnectMs ? `, after ${spread(report.reconnectMs)}` : ""),
        ],
        ["join time", spread(report.joinMs)],
        ["input to ack", spread(report.ackMs)],
        ["patch gaps", spread(report.patchGapMs)],
        ["inputs a second from each", amount(report.inputsPerClientPerSecond)],
        ["bytes a second to each", amount(report.bytesPerClientPerSecond)],
      ],
    },
    {
      title: `From the sample of ${amount(report.sample)} that decodes and interpolates`,
      rows: [
        ["ticks a second", amount(report.ticksPerSecond)],
        ["added delay", spread(report.addedDelayMs)],
        ["players in view", amount(report.playersInView)],
        ["seam crossings drawn", amount(report.seamCrossings)],
        ["teleports", amount(report.teleports)],
      ],
    },
    {
      title: `The generator, on ${counted(report.settings.workers, "worker")}`,
      rows: [
        ["busiest worker", `busy ${percent(report.generatorBusy)}, behind ${percent(report.generatorBehind)}`],
        ["overloaded", report.generatorSaturated ? "yes" : "no"],
      ],
    },
    { title: "Faults", rows: Object.entries(report.faults).map(([cause, count]) => [counted(count, "bot"), cause]) },
  ] satisfies ReturnType<typeof sections>;
  return all.filter(({ rows }) => rows.length > 0) as ReturnType<typeof sections>;
}

/** A search's steps, under a row of headings. */
export function stepTable({ steps }: Capacity): string[][] {
  return [
    ["players", "ticks/s", "ack p99 ms", "gap p99 ms", "bytes/s", "generator", "result"],
    ...steps.map((step) => [
      amount(step.players),
      amount(step.ticksPerSecond),
      wholeMs(step.ackMs?.p99),
      wholeMs(step.patchGapMs?.p99),
      amount(step.bytesPerClientPerSecond),
      percent(step.generatorBusy),
      step.generatorSaturated ? "inconclusive" : step.verdict,
    ]),
  ];
}

export function progressLine(moment: Moment, faults: number): string {
  return [
    `${Math.round(moment.seconds)} s ${moment.phase}`,
    `${moment.playing}/${moment.wanted} in`,
    `${moment.ticksPerSecond.toFixed(1)} ticks/s`,
    `ack p99 ${wholeMs(moment.ackMs?.p99)} ms`,
    `${amount(moment.bytesPerClientPerSecond)} B/s`,
    counted(faults, "fault"),
    ...(moment.generatorSaturated ? ["generator overloaded"] : []),
  ].join("  ");
}

export function summaryText(report: Report): string {
  const figures = sections(report).map(({ title, rows }) =>
    [title, ...rows.map(([label, value]) => `  ${label.padEnd(27)}${value}`)].join("\n"),
  );
  const steps =
    report.capacity && stepTable(report.capacity).map((row) => row.map((cell) => cell.padStart(13)).join(""));
  const blocks = [headline(report), ...figures, steps?.join("\n"), conclusion(report).join("\n  ")];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
