// The simulation and interest alone, with no sockets, for 10,000 players in one room and in ten, at one density.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { BareRoom } from "./rig/bare-room.ts";
import { row } from "./rig/table.ts";

const RUNS = 7;
const TICKS = 180;

/** The milliseconds, and the bytes allocated, for one tick of all the rooms. */
function play(rooms: BareRoom[]): { ms: number; bytes: number } {
  const collections = new GCProfiler();
  collections.start();
  let bytes = -getHeapStatistics().used_heap_size;
  let ms = 0;
  for (let tick = 0; tick < TICKS; tick++) for (const room of rooms) ms += room.tick();
  bytes += getHeapStatistics().used_heap_size;
  for (const { beforeGC, afterGC } of collections.stop().statistics)
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  return { ms: ms / TICKS, bytes: bytes / TICKS };
}

// The ten rooms take as much memory as the large one, so the processor's caches treat both alike.
const cases = [
  { name: "10,000 players", players: 10_000, rooms: [new BareRoom(10_000)] },
  { name: "ten rooms of 1,000", players: 10_000, rooms: Array.from({ length: 10 }, () => new BareRoom(1000)) },
];
// The first round warms up.
const rounds = Array.from({ length: RUNS + 1 }, () => cases.map(({ rooms }) => play(rooms))).slice(1);
const [large, tenSmall] = cases.map(({ name, players, rooms }, at) => {
  const runs = rounds.map((round) => round[at]);
  row(`${name}: in view`, rooms[0].playersInView);
  row(
    `${name}: bytes allocated a tick for each`,
    runs.map(({ bytes }) => bytes / players),
  );
  return row(
    `${name}: ms a tick`,
    runs.map(({ ms }) => ms),
  );
});
row("one room of 10,000, in times as long as ten of 1,000", large / tenSmall, { atMost: 1.2 });
