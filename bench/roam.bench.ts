// 500 players in `roam`, against a stock Colyseus room and a room with sockets but no state.
import { median } from "./rig/statistics.ts";
import { row, trialRows } from "./rig/table.ts";
import { alternate, type Trial } from "./rig/trial.ts";

const [ours, stock, sockets] = await alternate(
  3,
  ["roam", "stock", "sockets"].map((mode) => ({ mode, players: 500, behaviours: ["wander"], seconds: 10 })),
);
const bytes = (trials: Trial[]): number[] => trials.map((trial) => trial.bytesPerSecond);
const cpu = (trials: Trial[]): number[] => trials.map((trial) => trial.cpuPercent);

trialRows(ours, { bytes: { atMost: 1500 } });
for (const [name, trials] of Object.entries({ stock, "sockets only": sockets })) {
  row(`${name}: bytes a second to each client`, bytes(trials));
  row(`${name}: server CPU, % of a core`, cpu(trials));
  row(
    `${name}: p50 of patch gaps, ms`,
    trials.map(({ report }) => report.patchGapMs?.p50 ?? Number.NaN),
  );
}
row("bytes, as a share of stock", median(bytes(ours)) / median(bytes(stock)), { atMost: 0.25 });
row("CPU, as a share of stock", median(cpu(ours)) / median(cpu(stock)), { atMost: 0.8 });
row("CPU, as a share of sockets only", median(cpu(ours)) / median(cpu(sockets)), { atMost: 1.2 });
