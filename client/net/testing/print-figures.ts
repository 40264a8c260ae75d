// Prints the tables of docs/prediction.md. Time is simulated and the link is seeded, so every machine prints the same.
import { duel, PLACES } from "./duel.ts";

function table(heading, rows) {
  for (const cells of [heading, heading.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
  console.log();
}

const corner = PLACES["the corner"];
const duels = {
  "mid-map": { place: PLACES["mid-map"] },
  "across the corner": { place: corner },
  "across the corner, with the shooter dodging": { place: corner, dodges: true },
  "across the corner, with rewind switched off": { place: corner, rewind: false },
};
table(
  ["Hits from 150 units", "No jitter", "±30 ms each way"],
  Object.entries(duels).map(([label, options]) => [
    label,
    ...[0, 30].map((jitterMs) => duel({ ...options, jitterMs })).map(({ hits, shots }) => `${hits} of ${shots}`),
  ]),
);
