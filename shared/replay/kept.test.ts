// Files that a real server recorded. They stand for what users have stored, so they are never recorded again.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ReplayPlayer } from "../../client/net/replay-player.ts";
import { BUILT_IN_MODES } from "../modes/built-in.ts";
import { REPLAY_VERSION } from "./format.ts";
import { readReplay } from "./read.ts";
import { bazaar } from "./testing/bazaar.ts";
import { verifyReplay } from "./verify.ts";

/** As a player in each match saw its end. */
const KEPT = [
  {
    file: "v1-arena.replay",
    result: "Quasar wins",
    scores: { Quasar: 4, Comet: 2, Pulsar: 3, Nebula: 1, Photon: 1, Guest: 0 },
  },
  {
    file: "v1-territory.replay",
    result: "Blue wins",
    scores: { Quasar: 132, Comet: 126, Pulsar: 140, Nebula: 136, Photon: 167, Guest: 66 },
  },
  {
    file: "v2-bazaar.replay",
    result: "Guest wins",
    scores: { Quasar: 0, Comet: 0, Pulsar: 0, Nebula: 0, Photon: 0, Guest: 52 },
  },
  {
    file: "v2-football.replay",
    result: "Draw",
    scores: { Quasar: 3, Comet: 3, Pulsar: 1, Nebula: 2, Photon: 1, Guest: 0 },
  },
  {
    file: "v2-rocks.replay",
    result: "Nebula wins",
    scores: { Quasar: 570, Comet: 370, Pulsar: 440, Nebula: 960, Photon: 720, Guest: 0 },
  },
];
const folder = new URL("fixtures/", import.meta.url);
const byName = (rows) => Object.fromEntries([...rows].map(({ name, score }) => [name, score]));

test("a file of each format version is kept", () => {
  expect(readdirSync(folder).sort()).toEqual(KEPT.map(({ file }) => file));
  const versions = new Set(KEPT.map(({ file }) => Number.parseInt(file.slice(1), 10)));
  expect([...versions]).toEqual(Array.from({ length: REPLAY_VERSION }, (_, n) => n + 1));
});

describe.each(KEPT)("$file", ({ file, result, scores }) => {
  const bytes = readFileSync(new URL(file, folder));

  test("plays from its countdown to its result", () => {
    const player = new ReplayPlayer(bytes);
    const phases = new Set();
    for (let nowMs = 0; player.positionMs < player.durationMs; nowMs += 50) {
      expect(player.frame(nowMs).players).toHaveLength(6);
      phases.add(player.state.phase);
    }
    expect([...phases]).toEqual(["countdown", "playing", "paused", "finished"]);
    expect([player.state.result, byName(player.state.scores.values())]).toEqual([result, scores]);
  });

  test("verifies under the rules that it was played by", () => {
    const { world, differsAt } = verifyReplay(readReplay(bytes), [...BUILT_IN_MODES, bazaar]);
    expect([differsAt, world.result, byName(world.players)]).toEqual([null, result, scores]);
  });
});

test("the kept match of a user's mode has its options, objects, changed cells, shown values and events", () => {
  const bytes = readFileSync(new URL("v2-bazaar.replay", folder));
  const { world } = verifyReplay(readReplay(bytes), [bazaar]);
  expect(world.players.map(({ options }) => options).filter(Boolean)).toEqual([{ purse: 40 }]);
  const player = new ReplayPlayer(bytes);
  const frames = [];
  for (let nowMs = 0; player.positionMs < player.durationMs; nowMs += 50) frames.push(player.frame(nowMs));
  const events = frames.flatMap((frame) => frame.events.filter(({ type }) => type === "mode"));
  expect(events).toEqual([{ type: "mode", name: "bid", data: { coins: 7 } }]);
  expect(frames.at(-1).things.map(({ shown }) => shown)).toEqual([{ holds: "silk" }]);
  expect(frames.at(-1).players.find(({ name }) => name === "Guest").shown).toEqual({ bid: 7 });
  expect(world.map.terrain.cells).not.toEqual(world.startMap.terrain.cells);
  expect(player.scene.map.terrain.cells).toEqual(world.map.terrain.cells);
});
