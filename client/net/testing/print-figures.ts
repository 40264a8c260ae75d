// Prints the tables of docs/prediction.md. Time is simulated and the link is seeded, so every machine prints the same.
import { PLACES as DUEL_PLACES, duel } from "./duel.ts";
import { dribble, MOVEMENTS, OPEN, PLACES, percentile, scrum, shootRocks, shove, WALLED, wander } from "./trials.ts";

const PATCH_RATES = [30, 15];
const SEEDS = [1, 2, 3];

function table(heading, rows) {
  for (const cells of [heading, heading.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
  console.log();
}

/** Plays a trial at each patch rate with each seed, and gathers one of its results. */
function gather(trial, options, result) {
  return PATCH_RATES.flatMap((patchRate) => SEEDS.flatMap((seed) => trial({ ...options, patchRate, seed })[result]));
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const shown = (value) => `${Number(value.toFixed(2))}`;
const greatest = (values) => values.reduce((most, value) => Math.max(most, value));

const correctionOf = (kind) => (place) => {
  const corrections = [OPEN, WALLED].flatMap((map) => gather(wander, { kind, map, place }, "corrections"));
  return shown(percentile(corrections, 0.99));
};
const dribbling = (result) => (place) => shown(percentile(gather(dribble, { place, runs: 8 }, result), 0.95));
const scrumming = (result, figure) => (place) => shown(figure(gather(scrum, { place }, result)));
const measures = {
  ...Object.fromEntries(
    Object.keys(MOVEMENTS).map((kind) => [
      `Correction under \`${kind}\`, with walls and without, p99`,
      correctionOf(kind),
    ]),
  ),
  "Dribbling alone: correction, p95": dribbling("corrections"),
  "Dribbling alone: error of the drawn ball, p95": dribbling("ballErrors"),
  "Dribbling alone: drawn overlap, p95": dribbling("overlaps"),
  "Pushing a rival who stands still: least that it is drawn ahead (32 is touching)": (place) =>
    shown(Math.min(...gather(shove, { place }, "aheads"))),
  "Hits on the smallest, fastest rock from 150 units": (place) =>
    ["hits", "shots"].map((result) => sum(gather(shootRocks, { place }, result))).join(" of "),
  "Six players round a ball: correction, p99": scrumming("corrections", (values) => percentile(values, 0.99)),
  "Six players round a ball: longest drawn step of a remote body, in true steps": scrumming("paces", greatest),
};
table(
  ["Measure", "Mid-map", "Across a corner"],
  Object.entries(measures).map(([label, measure]) => [label, ...Object.values(PLACES).map(measure)]),
);

const corner = DUEL_PLACES["the corner"];
const duels = {
  "Mid-map": { place: DUEL_PLACES["mid-map"] },
  "Across a corner": { place: corner },
  "Across a corner, with the shooter dodging": { place: corner, dodges: true },
  "Across a corner, at 15 patches a second": { place: corner, patchRate: 15 },
  "Across a corner, with no rewind": { place: corner, rewindMs: 0 },
};
const ROUND_TRIPS_MS = [150, 200, 250];
table(
  ["Hits from 150 units", ...ROUND_TRIPS_MS.map((ms) => `${ms} ms`)],
  Object.entries(duels).map(([label, options]) => [
    label,
    ...ROUND_TRIPS_MS.map((roundTripMs) => duel({ ...options, roundTripMs })).map(
      ({ hits, shots }) => `${hits} of ${shots}`,
    ),
  ]),
);
