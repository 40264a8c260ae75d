// 120 rooms of 10 in `arena`, on the default map, each recording its replay.
import { TICK_MS } from "../shared/sim/constants.ts";
import { row, trialRows } from "./rig/table.ts";
import { alternate, type Trial } from "./rig/trial.ts";

const ROOMS = 120;
const PARTS = 10;

function slowestRoom({ ticks, seconds }: Trial): number {
  const counts = new Map<string, number>();
  for (const { roomId } of ticks) counts.set(roomId, (counts.get(roomId) ?? 0) + 1);
  if (counts.size !== ROOMS) throw new Error(`${counts.size} rooms ticked, not ${ROOMS}`);
  return Math.min(...counts.values()) / seconds;
}

/** 10 when the ticks are spread evenly, and 100 when they come in one bunch. */
function busiestPart({ ticks }: Trial): number {
  const counts = new Array<number>(PARTS).fill(0);
  for (const { startMs } of ticks) counts[Math.floor(((startMs % TICK_MS) / TICK_MS) * PARTS)]++;
  return (100 * Math.max(...counts)) / ticks.length;
}

const [trials] = await alternate(3, [
  { mode: "arena", players: ROOMS * 10, roomSize: 10, behaviours: ["fight"], seconds: 10 },
]);
trialRows(trials);
row("ticks a second in the slowest room of any run", Math.min(...trials.map(slowestRoom)), { atLeast: 29.5 });
row(
  "% of ticks that have a patch",
  trials.map(({ ticks }) => (100 * ticks.filter((tick) => tick.patched).length) / ticks.length),
);
row("% of ticks that begin in the busiest tenth of the interval", trials.map(busiestPart), { atMost: 20 });
