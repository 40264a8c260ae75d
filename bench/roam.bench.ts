// 1,000 players in one room of `roam`, against the latest release and against bare sockets.
import { costRows, row, trialRows } from "./rig/table.ts";
import { alternate, type TrialOptions } from "./rig/trial.ts";

const wander = { players: 1000, behaviours: ["wander"], seconds: 8 } satisfies Partial<TrialOptions>;
const human = { ...wander, behaviours: ["human"] } satisfies Partial<TrialOptions>;
const kinds = {
  wandering: wander,
  "wandering, release": { ...wander, server: "release" },
  "wandering, plain SDK": { ...wander, input: "every-tick" },
  "wandering, bare sockets": { ...wander, server: "bare" },
  human,
  "human, release": { ...human, server: "release" },
} satisfies Record<string, Omit<TrialOptions, "seed">>;
const trials = await alternate(3, Object.values(kinds));

trialRows(trials[0], { tickRate: { atLeast: 29.5 } });
const [today, release, plain, bare, humans, humansOnRelease] = Object.keys(kinds).map((name, at) =>
  costRows(name, trials[at]),
);
row("CPU, as a share of the release's", today.cpu / release.cpu, { atMost: 0.6 });
row("the same with bots that play as people do", humans.cpu / humansOnRelease.cpu, { atMost: 0.8 });
row("the same with plain SDK clients", plain.cpu / release.cpu);
row("bytes, as a share of the release's", today.bytes / release.bytes, { atMost: 0.9 });
row("the same with bots that play as people do", humans.bytes / humansOnRelease.bytes, { atMost: 0.9 });
row("the same with plain SDK clients", plain.bytes / release.bytes, { atMost: 0.9 });
row("CPU, as a share of bare sockets'", today.cpu / bare.cpu);
