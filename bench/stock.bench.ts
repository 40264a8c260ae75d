// 500 players in `roam`, against the same room on stock Colyseus.
import { costRows, row, trialRows } from "./rig/table.ts";
import { alternate, type TrialOptions } from "./rig/trial.ts";

const room = { players: 500, behaviours: ["wander"], seconds: 8 } satisfies Partial<TrialOptions>;
const [today, stock] = await alternate(3, [room, { ...room, server: "stock" }]);

trialRows(today, { bytes: { atMost: 1500 } });
const [ours, theirs] = [costRows("wrapworld", today), costRows("stock", stock)];
row("bytes, as a share of stock", ours.bytes / theirs.bytes, { atMost: 0.25 });
row("CPU, as a share of stock", ours.cpu / theirs.cpu, { atMost: 0.8 });
