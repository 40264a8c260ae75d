// The simulation and interest alone, with no sockets, for 1,000 and 10,000 players at one density.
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

// Ten small rooms do exactly ten times the work of one, in as much memory as the large room. They show how much of the
// growth is the processor's caches, and how much the algorithms.
const cases = [
  { name: "1,000 players", players: 1000, rooms: [new BareRoom(1000)] },
  { name: "10,000 players", players: 10_000, rooms: [new BareRoom(10_000)] },
  { name: "ten rooms of 1,000", players: 10_000, rooms: Array.from({ length: 10 }, () => new BareRoom(1000)) },
];
// The first round warms up.
const rounds = Array.from({ length: RUNS + 1 }, () => cases.map(({ rooms }) => play(rooms))).slice(1);
const [small, large, tenSmall] = cases.map(({ name, players, rooms }, at) => {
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
row("10,000 players, in times as long as 1,000", large / small, { atMost: 12 });
row("ten rooms of 1,000, in times as long as one", tenSmall / small);
