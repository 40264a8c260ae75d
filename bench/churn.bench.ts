// Ten minutes of `arena` in which 200 of 300 players leave and join again every few seconds.
import { median } from "./rig/statistics.ts";
import { row } from "./rig/table.ts";
import { runTrial } from "./rig/trial.ts";

const WARM_SECONDS = 120;

const { report, heapMegabytes, peakMegabytes } = await runTrial({
  mode: "arena",
  players: 300,
  behaviours: ["churn", "churn", "fight"],
  warmSeconds: WARM_SECONDS,
  seconds: 600 - WARM_SECONDS,
  weighEverySeconds: 15,
  seed: 1,
});
const quarter = Math.floor(heapMegabytes.length / 4);
console.log(`Heap and buffers after each collection, MB: ${heapMegabytes.map((size) => size.toFixed(1)).join(" ")}`);
row("joins", report.joined);
row("drops and failed joins", report.dropped + report.failed, { atMost: 0 });
row("teleports", report.teleports, { atMost: 0 });
const early = row("heap and buffers in minutes 3 and 4, MB", heapMegabytes.slice(0, quarter));
row("heap and buffers in minutes 9 and 10, MB", heapMegabytes.slice(-quarter));
row("growth, %", 100 * (median(heapMegabytes.slice(-quarter)) / early - 1), { atMost: 5 });
row("peak resident memory, MB", peakMegabytes);
