import type { Moment, Report } from "./run.ts";
import { amount, conclusion, headline, sections, stepTable } from "./summary.ts";

interface Chart {
  title: string;
  /** A moment with no value leaves a gap. */
  lines: Record<string, (moment: Moment, index: number) => number | undefined>;
  limit?: number;
}

const WIDTH = 480;
const HEIGHT = 190;
const PLOT = { left: 52, right: WIDTH - 16, top: 10, bottom: HEIGHT - 24 };

const STYLE = `
:root { color-scheme: light dark; --page: light-dark(#f5f6f8, #11141a); --card: light-dark(#fff, #1a1f28);
  --ink: light-dark(#1b2230, #e6eaf2); --faint: light-dark(#5d6779, #98a2b5); --rule: light-dark(#e1e4ea, #2c3442);
  --c0: light-dark(#1f6fd6, #62a8ff); --c1: light-dark(#b86a00, #ffb84d); --c2: light-dark(#a23bc2, #d990f2);
  --passed: #1f9d57; --failed: #dc3d43; --inconclusive: #d99100 }
body { margin: 0 auto; max-width: 1080px; padding: 24px 16px; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 24px } h2 { margin: 0 0 6px; font-size: 15px } p { margin: 4px 0 }
header p, th, .key { color: var(--faint); font-weight: 400 }
main { display: grid; gap: 14px; grid-template-columns: repeat(auto-fill, minmax(min(420px, 100%), 1fr)); margin-top: 16px }
section { background: var(--card); border: 1px solid var(--rule); border-radius: 8px; padding: 14px 16px; overflow-x: auto }
.wide { grid-column: 1 / -1 } .tall { grid-row: span 2 } .finding { border-left: 6px solid } .finding h2 { font-size: 20px }
table { width: 100%; font-size: 14px; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 3px 8px 3px 0; text-align: left; border-top: 1px solid var(--rule); overflow-wrap: break-word }
.key { float: right; font-size: 13px } .key b { margin-left: 10px }
svg { display: block; width: 100%; clear: both } text { fill: var(--faint); font-size: 11px }
line { stroke: var(--rule) } line.limit { stroke: var(--failed); stroke-dasharray: 5 4 } rect { fill: var(--rule); opacity: .45 }
path { fill: none; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round }`;

const text = (raw: string): string => raw.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Round marks from 0 to just past `most`. */
function marksUpTo(most: number): number[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most / 4)));
  const step = ([1, 2, 5].find((each) => each * power * 5 >= most) ?? 10) * power;
  return Array.from({ length: Math.max(1, Math.ceil(most / step)) + 1 }, (_, mark) => mark * step);
}

function drawChart({ title, lines, limit }: Chart, timeline: Moment[]): string {
  const series = Object.entries(lines).map(([name, read]) => ({ name, values: timeline.map(read) }));
  const most = series.flatMap(({ values }) => values).reduce((a: number, b) => Math.max(a, b ?? 0), limit ?? 0);
  const marks = marksUpTo(most);
  const seconds = Math.max(1, timeline.at(-1)?.seconds ?? 0);
  const x = (at: number): number => Math.round(PLOT.left + ((PLOT.right - PLOT.left) * at) / seconds);
  const y = (value: number): string =>
    (PLOT.bottom - ((PLOT.bottom - PLOT.top) * value) / marks[marks.length - 1]).toFixed(1);
  const rule = (value: number, kind = ""): string =>
    `<line class="${kind}" x1="${PLOT.left}" x2="${PLOT.right}" y1="${y(value)}" y2="${y(value)}"/>`;

  const shapes = [
    ...timeline.map(({ phase, seconds: end }, index) => {
      const left = x(timeline[index - 1]?.seconds ?? 0);
      const size = `width="${x(end) - left}" height="${PLOT.bottom - PLOT.top}"`;
      return phase === "ramp" ? `<rect x="${left}" y="${PLOT.top}" ${size} shape-rendering="crispEdges"/>` : "";
    }),
    ...marks.map(
      (mark) =>
        `${rule(mark)}<text x="${PLOT.left - 6}" y="${y(mark)}" dy="4" text-anchor="end">${amount(mark)}</text>`,
    ),
    ...marksUpTo(seconds)
      .filter((mark) => mark <= seconds)
      .map((mark) => `<text x="${x(mark)}" y="${HEIGHT - 6}" text-anchor="middle">${mark} s</text>`),
    limit === undefined ? "" : rule(limit, "limit"),
    ...series.map(({ values }, colour) => {
      const points = values.map((value, index) => {
        if (value === undefined) return "";
        const point = `${x(timeline[index].seconds)} ${y(value)}`;
        if (values[index - 1] !== undefined) return `L${point}`;
        // A lone point is drawn as a dot.
        return values[index + 1] === undefined ? `M${point}m-1.5 0a1.5 1.5 0 1 0 0-.01` : `M${point}`;
      });
      return `<path d="${points.join("")}" style="stroke:var(--c${colour})"/>`;
    }),
  ];
  const key = series.map(({ name }, colour) => `<b style="color:var(--c${colour})">●</b> ${name}`).join("");
  const svg = `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">${shapes.join("")}</svg>`;
  return `<section><span class="key">${series.length > 1 ? key : ""}</span><h2>${title}</h2>${svg}</section>`;
}

function chartsOf({ timeline, settings: { thresholds } }: Report): Chart[] {
  const spread = (name: "joinMs" | "ackMs" | "patchGapMs" | "addedDelayMs"): Chart["lines"] => ({
    p50: (moment) => moment[name]?.p50,
    p95: (moment) => moment[name]?.p95,
    p99: (moment) => moment[name]?.p99,
  });
  const soFar = (
    name: "failed" | "dropped" | "reconnected" | "teleports" | "seamCrossings",
  ): Chart["lines"][string] => {
    let sum = 0;
    const sums = timeline.map((moment) => (sum += moment[name]));
    return (_, index) => sums[index];
  };
  return [
    {
      title: "Players",
      lines: {
        playing: (m) => m.playing,
        dropped: soFar("dropped"),
        reconnected: soFar("reconnected"),
        failed: soFar("failed"),
      },
    },
    {
      title: "Ticks a second (sample)",
      lines: { ticks: (m) => (m.playersInView > 0 ? m.ticksPerSecond : undefined) },
      limit: thresholds.minTickRate,
    },
    { title: "Input to acknowledgement, ms", lines: spread("ackMs"), limit: thresholds.maxAckMs },
    { title: "Added delay, ms (sample)", lines: spread("addedDelayMs"), limit: thresholds.maxAddedDelayMs },
    { title: "Patch gaps, ms", lines: spread("patchGapMs"), limit: thresholds.maxGapMs },
    { title: "Join time, ms", lines: spread("joinMs"), limit: thresholds.maxJoinMs },
    {
      title: "Bytes a second to each client",
      // The first states of the ramp would flatten the rest.
      lines: { bytes: (m) => (m.phase === "hold" ? m.bytesPerClientPerSecond : undefined) },
      limit: thresholds.maxBytes,
    },
    {
      title: "Drawn so far (sample)",
      lines: { "seam crossings": soFar("seamCrossings"), teleports: soFar("teleports") },
    },
    {
      title: "Busiest worker, % of time",
      lines: { busy: (m) => m.generatorBusy * 100, behind: (m) => m.generatorBehind * 100 },
    },
  ];
}

function table(rows: string[][], isHeading: (row: number, column: number) => boolean): string {
  const cells = (row: string[], at: number): string =>
    row.map((cell, column) => (isHeading(at, column) ? `<th>${text(cell)}</th>` : `<td>${text(cell)}</td>`)).join("");
  return `<table>${rows.map((row, at) => `<tr>${cells(row, at)}</tr>`).join("")}</table>`;
}

/** One page that needs no script and no other file. */
export function reportHtml(report: Report): string {
  const [finding, ...reasons] = conclusion(report);
  const tone = report.interrupted || report.capacity?.limitedBy === "generator" ? "inconclusive" : report.verdict;
  const parts = [
    `<section class="wide finding" style="border-left-color:var(--${tone})"><h2>${text(finding)}</h2>`,
    ...reasons.map((reason) => `<p>${text(reason)}</p>`),
    "</section>",
    report.capacity ? `<section class="wide">${table(stepTable(report.capacity), (row) => row === 0)}</section>` : "",
    ...sections(report).map(
      ({ title, rows }, at) =>
        `<section class="${at === 0 ? "tall" : ""}"><h2>${text(title)}</h2>${table(rows, (_, column) => column === 0)}</section>`,
    ),
    '<p class="wide key">Shaded seconds are the ramp, and a dashed line is a threshold.</p>',
    ...chartsOf(report).map((chart) => drawChart(chart, report.timeline)),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>wrapworld load test</title>
<style>${STYLE}</style>
<header><h1>wrapworld load test</h1><p>${text(headline(report))}</p><p>${report.startedAt}, seed ${report.settings.seed}</p></header>
<main>${parts.join("\n")}</main>
</html>
`;
}
