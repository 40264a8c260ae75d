// 1,000 players in one room of `roam`.
import { row, trialRows } from "./rig/table.ts";
import { alternate } from "./rig/trial.ts";

const [trials] = await alternate(3, [{ mode: "roam", players: 1000, behaviours: ["wander"], seconds: 15 }]);
trialRows(trials, { tickRate: { atLeast: 29.5 } });
row("peak resident memory in any run, MB", Math.max(...trials.map((trial) => trial.peakMegabytes)), { atMost: 500 });
