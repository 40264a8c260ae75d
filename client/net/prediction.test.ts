import { describe, expect, test } from "vitest";
import { Cell } from "../../shared/index.ts";
import { drawn } from "../../shared/map/testing/terrains.ts";
import { distance, MOVEMENTS, OPEN, offset, PLACES, percentile, Trial, WALLED, wander } from "./testing/trials.ts";

const KINDS = Object.keys(MOVEMENTS);
const CORNER = PLACES["across a corner"];

/** The local player in each frame of the next seconds. */
function selves(trial, seconds, controls = {}) {
  const frames = [];
  trial.play(seconds, ({ self }) => frames.push(self) && controls);
  return frames;
}

const stepsOf = (places) => places.slice(1).map((place, before) => distance(places[before], place));

describe.each(KINDS)("under %s movement, over a 150 ms round trip with ±30 ms of jitter", (kind) => {
  const mode = { movement: MOVEMENTS[kind] };

  test.each([
    ["mid-map", 15],
    ["across a corner", 30],
  ])("99 in 100 corrections are under a unit %s at %i patches a second, beside walls too", (name, patchRate) => {
    for (const map of [OPEN, WALLED]) {
      const { corrections, crossings, besideWalls } = wander({
        kind,
        map,
        place: PLACES[name],
        patchRate,
        seconds: 10,
      });
      expect(corrections.length).toBeGreaterThan(9 * patchRate);
      expect(percentile(corrections, 0.99)).toBeLessThan(1);
      expect([crossings > 5, besideWalls > 50]).toEqual([name !== "mid-map", map === WALLED]);
    }
  });

  test("a push costs one correction, after which its whole course is predicted", () => {
    const trial = new Trial({ mode, place: CORNER, patchRate: 15 });
    trial.play(1, () => ({ moveX: 1 }));
    trial.world.push(trial.me, { x: -6, y: 9 });
    trial.play(2, () => ({ moveX: 1 }));
    expect(trial.corrections.filter((correction) => correction > 0)).toHaveLength(1);
  });

  test("the player answers a key before the server has heard of it", () => {
    const [steered, left] = [{ moveY: -1 }, {}].map((controls) => {
      const trial = new Trial({ mode, jitterMs: 0 });
      return { self: selves(trial, 0.085, controls).at(-1), heard: trial.me.input.moveY };
    });
    expect(steered.heard).toBe(0);
    expect(offset(left.self, steered.self).y).toBeLessThan(-0.2);
  });
});

test.each(["direct", "thrust"])(
  "under %s movement, a change of the patch rate shows no hitch in any player",
  (kind) => {
    const drive = () => new Map([["other", { moveX: 1 }]]);
    const trial = new Trial({ mode: { movement: MOVEMENTS[kind] }, drive });
    trial.world.addPlayer({ id: "other", name: "Other" });
    trial.play(3, () => ({ moveX: 1 }));
    const paths = [[], []];
    for (const patchRate of [15, 30, 15, 30]) {
      trial.patchRate = patchRate;
      trial.play(1.5, ({ players }) => {
        for (const [at, player] of players.entries()) paths[at].push(player);
        return { moveX: 1 };
      });
    }
    const trueStep = Math.hypot(trial.me.vx, trial.me.vy) / 2;
    for (const steps of paths.map(stepsOf)) {
      // To fall one more tick behind, playback slows a little.
      expect(Math.min(...steps) / trueStep).toBeGreaterThan(0.84);
      expect(Math.max(...steps) / trueStep).toBeLessThan(1.2);
    }
  },
);

test("without its function, a custom movement's player is drawn on the server's path, and still steers", () => {
  const trial = new Trial({ mode: { movement: MOVEMENTS.custom }, place: CORNER, move: undefined });
  const errors = [];
  trial.play(2, ({ self, players, tick }) => {
    expect(players).toEqual([expect.objectContaining({ id: "me", local: true })]);
    errors.push(distance(self, trial.truthAt(trial.me, tick)));
    return () => ({ moveX: -1 });
  });
  expect(trial.me.vx).toBeLessThan(-7);
  expect(percentile(errors, 0.95)).toBeLessThan(0.01);
});

test("another player's curve is drawn on the curve, though a patch has only every second tick", () => {
  const drive = ({ world }) => {
    const { heading = 0 } = world.player("other") ?? {};
    return new Map([["other", { moveX: Math.cos(heading + 1), moveY: Math.sin(heading + 1) }]]);
  };
  const trial = new Trial({
    mode: { movement: { kind: "forward", turnRate: 0.3 } },
    drive,
    patchRate: 15,
    jitterMs: 0,
  });
  const other = trial.world.addPlayer({ id: "other", name: "Other" });
  trial.world.spawn(other, CORNER);
  trial.play(1);
  trial.play(2, ({ players: [player], tick }) => {
    // A straight line between two patches would pass 1.2 units inside the circle.
    expect(distance(player, trial.truthAt(other, tick))).toBeLessThan(0.01);
    expect(Math.cos(player.heading - Math.atan2(player.vy, player.vx))).toBeGreaterThan(Math.cos(0.31));
  });
});

describe.each([30, 15])("at %i patches a second, a mode that writes the player's position", (patchRate) => {
  const link = { roundTripMs: 100, jitterMs: 0, patchRate };
  /** What the player covers in a round trip, a patch and a spare tick. */
  const EXPLAINED = 8 * 6;

  test.each([1, 3, 7])("to hold it, on every %i ticks, has it drawn near there and short of the wall", (every) => {
    const map = drawn(Array(8).fill(".......#........"));
    const tick = (world) => world.tick % every === 0 && Object.assign(world.players[0] ?? {}, { x: 128 });
    const trial = new Trial({ ...link, map, mode: { tick }, place: { x: 128, y: 100 } });
    const xs = selves(trial, 5, { moveX: 1 }).map(({ x }) => x);
    expect(Math.max(...xs)).toBeLessThan(7 * 32 - 16 + 1 / 256);
    const settled = xs.slice(60).map((x) => Math.abs(x - 128));
    expect(Math.max(...settled)).toBeLessThan(every === 1 ? 1 : 8 * every + EXPLAINED);
  });

  test("to carry it along leaves no gap, and makes no jump", () => {
    const tick = ({ players }) => players[0] && Object.assign(players[0], { x: players[0].x + 8 });
    const trial = new Trial({ ...link, mode: { tick }, place: CORNER });
    const frames = selves(trial, 5);
    const { localTick } = trial.scene;
    trial.play(1);
    expect(distance(frames.at(-1), trial.truthAt(trial.me, localTick))).toBeLessThan(1);
    expect(frames.some(({ jumped }) => jumped)).toBe(false);
    expect(Math.max(...stepsOf(frames))).toBeLessThan(1.2 * 4);
  });
});

test("a grown player is predicted to stop where its own radius meets the wall", () => {
  const trial = new Trial({ map: drawn(Array(12).fill("............#...")), mode: {}, place: { x: 100, y: 100 } });
  trial.me.radius = 50;
  trial.play(0.5);
  const frames = selves(trial, 2, { moveX: 1 });
  expect(frames.at(-1)).toMatchObject({ x: 12 * 32 - 50, radius: 50 });
  expect(Math.max(...trial.corrections)).toBe(0);
});

describe("a door", () => {
  const map = drawn(["################", "................", "################"], { cellSize: 48 });
  const DOOR = 16 + 8;
  const start = () => new Trial({ map, mode: {}, place: { x: 24, y: 72 } });

  test("that has closed stops the prediction, and lets it through once it has opened", () => {
    const trial = start();
    trial.world.setCell(DOOR, Cell.solid);
    expect(selves(trial, 2, { moveX: 1 }).at(-1).x).toBe(8 * 48 - 16);
    trial.play(0.5);
    trial.world.setCell(DOOR, Cell.open);
    trial.play(0.5);
    expect(selves(trial, 1, { moveX: 1 }).at(-1).x).toBeGreaterThan(10 * 48);
    expect(Math.max(...trial.corrections)).toBe(0);
  });

  test("that closes in the player's face puts it back at once, and not by a glide through the door", () => {
    const trial = start();
    while (trial.me.x < 8 * 48 - 24) trial.play(0.01, () => ({ moveX: 1 }));
    let farthest = 0;
    trial.world.setCell(DOOR, Cell.solid);
    trial.play(1, ({ self }) => {
      farthest = Math.max(farthest, self.x);
      if (trial.scene.map.terrain.cells[DOOR] === Cell.solid) expect(self.x).toBeLessThanOrEqual(8 * 48 - 16);
      return { moveX: 1 };
    });
    expect(farthest, "before the news came").toBeGreaterThan(8 * 48);
    expect(trial.last.self.x).toBe(8 * 48 - 16);
  });
});
