// The simulation and interest alone, with no sockets, for 1,000 and 10,000 players at one density.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { torusFor } from "../loadtest/local-server.ts";
import { Pilot } from "../loadtest/pilot.ts";
import { Interest } from "../server/interest.ts";
import { MatchSerializer } from "../server/serializer.ts";
import { resolveSettings } from "../server/settings.ts";
import { createMap } from "../shared/map/game-map.ts";
import { Mirror } from "../shared/mirror/mirror.ts";
import { roam } from "../shared/modes/roam.ts";
import { TICKS_PER_PATCH } from "../shared/sim/constants.ts";
import { Random } from "../shared/sim/random.ts";
import { step } from "../shared/sim/step.ts";
import { World } from "../shared/sim/world.ts";
import { median } from "./rig/statistics.ts";
import { row } from "./rig/table.ts";

const RUNS = 9;
const PATCHES = 120;
const blind = (): undefined => undefined;

/** Returns a function that plays eight seconds, and gives the milliseconds and the bytes allocated for each tick. */
function roomOf(players: number): () => { ms: number; bytes: number; inView: number } {
  const world = new World({ mode: roam, map: createMap(torusFor(players)) });
  const random = new Random(players);
  const pilots = Array.from({ length: players }, () => new Pilot("wander", random));
  const inputs = new Map(pilots.map((pilot, at) => [world.addPlayer({ id: `p${at}`, name: "" }).id, pilot.controls]));
  const mirror = new Mirror(world);
  const serializer = new MatchSerializer();
  serializer.reset(mirror.state);
  const interest = new Interest(mirror, resolveSettings({}).viewRadius);
  const viewers = world.players.map(({ id }) => interest.open(id));

  return () => {
    const collections = new GCProfiler();
    collections.start();
    let bytes = -getHeapStatistics().used_heap_size;
    let ms = 0;
    for (let tick = 0; tick < PATCHES * TICKS_PER_PATCH; tick++) {
      for (const pilot of pilots) pilot.step(blind);
      const startMs = performance.now();
      step(world, inputs);
      const patches = world.tick % TICKS_PER_PATCH === 0;
      if (patches) {
        mirror.sync(world);
        interest.update();
      }
      ms += performance.now() - startMs;
      if (patches) serializer.applyPatches([]);
    }
    bytes += getHeapStatistics().used_heap_size;
    for (const { beforeGC, afterGC } of collections.stop().statistics)
      bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
    const inView = viewers.reduce((count, { view }) => count + view.sights[0].entries.length, 0) / players;
    return { ms: ms / PATCHES / TICKS_PER_PATCH, bytes: bytes / PATCHES / TICKS_PER_PATCH, inView };
  };
}

const sizes = [1000, 10_000].map((players) => ({ players, play: roomOf(players) }));
// The first round warms up.
const rounds = Array.from({ length: RUNS + 1 }, () => sizes.map(({ play }) => play())).slice(1);
const times = sizes.map(({ players }, at) => {
  const runs = rounds.map((round) => round[at]);
  row(`${players} players: in view`, median(runs.map(({ inView }) => inView)));
  row(
    `${players} players: bytes allocated a tick for each`,
    runs.map(({ bytes }) => bytes / players),
  );
  return row(
    `${players} players: ms a tick`,
    runs.map(({ ms }) => ms),
  );
});
row("times as long", times[1] / times[0], { atMost: 12 });
