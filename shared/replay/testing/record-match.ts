import { gzipSync } from "node:zlib";
import { Mirror } from "../../mirror/mirror.ts";
import { Match } from "../../sim/match.ts";
import { Recorder } from "../recorder.ts";

/**
 * Plays one match of bots as a room would, and returns its replay. An `eventful` one has a person who joins late,
 * pauses and leaves. `onTick` sees the world after each tick.
 */
export function recordMatch({
  mode,
  map,
  seed,
  seconds,
  bots = 6,
  eventful = false,
  pauseTicks = 20,
  onTick = () => {},
  record,
}) {
  let text = "";
  const sink = {
    open: true,
    write(line) {
      text += line;
    },
    flush() {},
    close() {},
  };
  record ??= (world) => new Recorder(world, mirror, sink, "2026-01-01T00:00:00.000Z");
  const match = new Match({
    map,
    mode,
    seed,
    bots,
    maxPlayers: bots,
    matchSeconds: seconds,
    automatic: true,
    record: (world) => record(world, mirror.state, mirror),
  });
  const mirror = new Mirror(match.world);
  const events = {
    120: () => match.join({ id: "guest", name: "Ünïcode 名\n<b>" }),
    150: () => match.setPaused(true),
    [150 + pauseTicks]: () => match.setPaused(false),
    300: () => match.leave("guest"),
  };
  while (match.world.phase !== "finished") {
    const { tick } = match.world;
    if (eventful) events[tick]?.();
    match.tick(
      new Map([["guest", { moveX: 0.3, moveY: tick % 50 < 25 ? 2 : -2, aim: tick / 10, fire: true, rewind: 3.3 }]]),
    );
    if (match.world.tick % 2 === 0) mirror.sync(match.world);
    onTick(match.world);
  }
  return { bytes: gzipSync(text), world: match.world };
}
