import { describe, expect, test } from "vitest";
import { builtInMapNames } from "../../mapfiles/load.ts";
import { loadMap } from "../../server/index.ts";
import { arena, Cell, territory } from "../../shared/index.ts";
import { recordMatch } from "../../shared/replay/testing/record-match.ts";
import { ReplayPlayer } from "./replay-player.ts";

const map = loadMap(builtInMapNames()[0]);
const PATCH_MS = 1000 / 15;
/** The first picture is of tick 2. */
const timeOf = (tick) => ((tick - 2) / 2) * PATCH_MS;
const rounded = (players) =>
  Object.fromEntries(players.map(({ id, x, y }) => [id, [x, y].map((value) => Math.round(value * 256))]));

describe.each([arena, territory])("a replay of $name", (mode) => {
  const truth = new Map();
  const onTick = (world) => truth.set(world.tick, { players: rounded(world.players), paint: world.usedPaint?.slice() });
  const { bytes, world } = recordMatch({ mode, map, seed: 3, seconds: 20, eventful: true, onTick });

  test("shows everyone where they really were, after a seek either way", () => {
    const player = new ReplayPlayer(bytes);
    for (const tick of [500, 140, 2, 640, 260]) {
      player.seek(timeOf(tick) + 1e-6);
      expect(rounded(player.frame(0).players), `tick ${tick}`).toEqual(truth.get(tick).players);
      // Paint is shown as it arrives, one patch ahead.
      if (mode === territory) expect(player.scene.paint.cells).toEqual(truth.get(tick + 2).paint);
    }
  });

  test("marks a seek as a jump, so that no trail is drawn across the map, and shows no event again", () => {
    const player = new ReplayPlayer(bytes);
    player.frame(0);
    player.seek(timeOf(500));
    const [first, second] = [player.frame(0), player.frame(16)];
    expect(new Set(first.players.map(({ jumped }) => jumped))).toEqual(new Set([true]));
    expect(first.events).toEqual([]);
    expect(second.players.filter(({ jumped }) => !jumped).length).toBeGreaterThan(3);
  });

  test("keeps to its speed, stands still when paused, and ends on the result", () => {
    const player = new ReplayPlayer(bytes);
    let nowMs = 0;
    const play = (ms) => {
      for (const endMs = nowMs + ms; nowMs < endMs; nowMs += 20) player.frame(nowMs);
      return player.frame(nowMs);
    };
    player.frame(0);
    expect(play(2000).tick).toBeCloseTo(2 + 60);
    player.paused = true;
    expect(play(1000).tick).toBeCloseTo(2 + 60);
    Object.assign(player, { paused: false, speed: 4 });
    expect(play(1000).tick).toBeCloseTo(2 + 60 + 120);
    play(6000);
    expect(player.state).toMatchObject({ phase: "finished", result: world.result });
    expect([player.positionMs, player.truncated]).toEqual([player.durationMs, false]);
  });

  test("plays up to the cut when the file is cut short", () => {
    const whole = new ReplayPlayer(bytes);
    const cut = new ReplayPlayer(bytes.subarray(0, bytes.length >> 1));
    expect(cut.truncated).toBe(true);
    expect(cut.durationMs / whole.durationMs).toBeGreaterThan(0.3);
    cut.seek(Infinity);
    const frame = cut.frame(0);
    expect(rounded(frame.players)).toEqual(truth.get(Math.round(frame.tick)).players);
  });
});

test("playback shows a second at each end of a minute's pause, and then the rest of the match", () => {
  const { bytes } = recordMatch({ mode: arena, map, seed: 3, seconds: 5, eventful: true, pauseTicks: 1800 });
  const player = new ReplayPlayer(bytes);
  const watchedMs = { countdown: 0, playing: 0, paused: 0, finished: 0 };
  for (let nowMs = 0; player.positionMs < player.durationMs; nowMs += 20) {
    player.frame(nowMs);
    watchedMs[player.state.phase] += 20;
  }
  expect([watchedMs.paused, watchedMs.playing].map((ms) => Math.round(ms / 250) / 4)).toEqual([2, 5]);

  player.seek(30_000);
  for (const nowMs of [100_000, 100_020]) player.frame(nowMs);
  expect(player.positionMs).toBeLessThan(31_000);
});

describe("a replay of a mode that changes cells, emits events and shows values", () => {
  const open = [...map.terrain.cells.keys()].filter((cell) => map.terrain.cells[cell] === Cell.open);
  const mode = {
    name: "builder",
    tick(world) {
      for (const player of world.players) Object.assign(player, { radius: 12, shown: { tick: world.tick } });
      if (world.tick % 30 !== 0) return;
      world.setCell(open[world.tick / 30], Cell.slow);
      world.emit("built", world.tick);
    },
  };
  const { bytes } = recordMatch({ mode, map, seed: 3, seconds: 5.5, bots: 2 });

  test("has the cells of each moment after a seek either way, and lists those that the seek changed", () => {
    const player = new ReplayPlayer(bytes);
    const { terrain } = player.scene.map;
    const seekTo = (tick) => {
      player.seek(timeOf(tick) + 1e-6);
      return player.frame(0);
    };
    expect(seekTo(200).changedCells).toEqual(open.slice(4, 7));
    const { changedCells, players, events } = seekTo(124);
    expect([changedCells, events]).toEqual([open.slice(5, 7), []]);
    expect(open.slice(4, 7).map((cell) => terrain.cells[cell])).toEqual([Cell.slow, Cell.open, Cell.open]);
    expect(players[0]).toMatchObject({ radius: 12, shown: { tick: 124 } });
  });

  test("gives each event once, on its tick", () => {
    const player = new ReplayPlayer(bytes);
    const built = [];
    for (let nowMs = 0; nowMs < player.durationMs + 100; nowMs += 20) {
      const { events, tick } = player.frame(nowMs);
      for (const { type, data } of events) if (type === "mode") built.push([data, Math.floor(tick + 1e-6)]);
    }
    expect(built).toEqual([120, 150, 180, 210, 240].map((tick) => [tick, tick]));
  });
});
