// 2,500 players in one room of `roam`, with all the bots in one worker beside the server.
import { row, trialRows } from "./rig/table.ts";
import { alternate } from "./rig/trial.ts";

const [trials] = await alternate(3, [{ players: 2500, behaviours: ["wander"], seconds: 10 }]);
trialRows(trials, { tickRate: { atLeast: 29.5 }, overloads: { atMost: 0 } });
row("peak resident memory in any run, MB", Math.max(...trials.map((trial) => trial.peakMegabytes)));
