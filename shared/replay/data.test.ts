// What format 2 adds: a mode's own inputs and data, in verifying and in playback.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { createMap } from "../map/game-map.ts";
import { Mirror } from "../mirror/mirror.ts";
import { CellReader } from "../protocol/cells.ts";
import { readEvents } from "../protocol/events.ts";
import { readShown } from "../protocol/shown.ts";
import { MatchState } from "../protocol/state.ts";
import { Match } from "../sim/match.ts";
import { showPicture } from "./picture.ts";
import { readReplay } from "./read.ts";
import { Recorder } from "./recorder.ts";
import { bazaar } from "./testing/bazaar.ts";
import { verifyReplay } from "./verify.ts";

const grid = { kind: "square", columns: 20, rows: 20, cellSize: 32, cells: new Uint8Array(400) };
const map = createMap({ edgeX: "wrap", edgeY: "wrap", grid, objects: [{ name: "silk", x: 300, y: 300 }] });

/** What a spectator's state says of all that format 2 adds to pictures. */
function digest(state, cells, reader) {
  reader.read(state, { reset: () => cells.fill(0), set: (cell, value) => cells.fill(value, cell, cell + 1) });
  const bodies = [...state.players.values(), ...state.things.values()];
  return JSON.stringify([bodies.map((body) => [body.x, body.vx, body.aim, body.radius, readShown(body)]), [...cells]]);
}

function record(ticksPerPatch) {
  let text = "";
  const sink = { open: true, write: (line) => (text += line), flush() {}, close() {} };
  const options = { map, mode: bazaar, seed: 1, bots: 2, maxPlayers: 3, matchSeconds: 14, automatic: true };
  const match = new Match({
    ...options,
    maxRewindTicks: 12,
    record: (world) => new Recorder(world, mirror, sink, ""),
  });
  const mirror = new Mirror(match.world);
  const [live, cells, reader] = [new Map(), new Uint8Array(20), new CellReader()];
  match.join({ id: "ada", name: "Ada", options: { purse: 40 } });
  for (let tick = 1; match.world.phase !== "finished"; tick++) {
    if (tick % 51 === 0 && tick < 400) match.message("ada", "bid", { coins: (tick / 51) % 3 });
    const buttons = { build: tick > 100, grow: tick % 40 > 20 };
    match.tick(new Map([["ada", { moveX: 0.5, aim: tick / 9, fire: true, rewind: 11, buttons }]]));
    if (tick % ticksPerPatch !== 0) continue;
    mirror.sync(match.world);
    live.set(tick, digest(mirror.state, cells, reader));
  }
  return { text, live };
}

const verify = (text) => verifyReplay(readReplay(gzipSync(text)), [bazaar]);

describe.each([1, 2])("a match with a patch every %i ticks", (ticksPerPatch) => {
  const { text, live } = record(ticksPerPatch);

  test("verifies", () => {
    const { differsAt, world } = verify(text);
    expect([differsAt, world.phase, world.things.size]).toEqual([null, "finished", 1]);
    expect(world.player("ada").options).toEqual({ purse: 40 });
  });

  test("plays with its sizes, shown values, cells and each event for everyone, in 15 pictures a second", () => {
    const [state, cells, reader] = [new MatchState(), new Uint8Array(20), new CellReader()];
    const pictures = readReplay(gzipSync(text)).entries.filter(([type]) => type === "show");
    const events = pictures.flatMap(([, tick, picture], at) => {
      showPicture(state, tick, picture);
      expect([tick, digest(state, cells, reader)]).toEqual([2 * at + 2, live.get(tick)]);
      return readEvents(state, "ada");
    });
    expect(events).toEqual([1, 2, 0, 1, 2, 0, 1].map((coins) => ({ name: "bid", data: { coins } })));
    expect(text.includes("cellsAnew")).toBe(true);
  });
});

describe("a replay that has been changed", () => {
  const { text } = record(2);

  test.each([
    ["an option", '{"purse":40}', '{"purse":41}', 1],
    ["a message", '"bid",{"coins":2}]\n', '"bid",{"coins":3}]\n', 102],
    ["the rewind limit", '"maxRewindTicks":12', '"maxRewindTicks":7.5', 1],
    // From tick 21, the shot of 1 + 11 * 16 goes with the second button, 2 * 512.
    ["a button", ",1201]]", ",177]]", 21],
  ])("in %s differs at that tick", (_what, before, after, tick) => {
    expect(verify(text.replace(before, after)).differsAt).toBe(tick);
  });

  test("to hold an unknown entry is refused by name, and does not pass for one that was cut short", () => {
    const bytes = gzipSync(text.replace('["message"', '["telegram"'));
    expect(() => readReplay(bytes)).toThrow(/entry \d+ of the replay is none that format version 2 has/);
  });
});
