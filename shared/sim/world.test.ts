import { describe, expect, test } from "vitest";
import { Random, step, World } from "../index.ts";
import { GRID_KINDS, gridMap, openMap, put, run, scattered } from "./testing/worlds.ts";

const RULES = {
  name: "plain",
  weapon: { speed: 40, radius: 4, range: 600, reloadTicks: 6 },
  effects: { glow: { label: "Glow", color: 0 } },
  things: { ball: { label: "Ball", color: 0, radius: 8 } },
};
const plain = (map = openMap(), more = {}) => new World({ map, mode: { ...RULES, ...more } });

test("an effect lasts its ticks, starts over when given again, and ends with a death", () => {
  const world = plain();
  const player = put(world, "a", 0, 0);
  const glowsAfter = (ticks) => {
    run(world, ticks);
    return world.hasEffect(player, "glow");
  };
  world.addEffect(player, "glow", 10);
  expect(glowsAfter(9)).toBe(true);
  world.addEffect(player, "glow", 10);
  expect([glowsAfter(9), glowsAfter(1)]).toEqual([true, false]);
  world.addEffect(player, "glow");
  expect(glowsAfter(500)).toBe(true);
  world.kill(player);
  expect(glowsAfter(0)).toBe(false);
});

test("the dead neither move nor shoot, and return on time with full health", () => {
  const world = plain();
  const player = put(world, "a", 70, 70);
  world.kill(player, 20);
  run(world, 19, { a: { moveX: 1, fire: true } });
  expect(player).toMatchObject({ x: 70, alive: false, lastShot: null });
  run(world, 1);
  expect(player).toMatchObject({ alive: true, health: 100 });
});

test("a player who leaves takes its timers along", () => {
  const world = plain();
  const player = put(world, "a", 0, 0);
  run(world, 1, { a: { fire: true } });
  world.kill(player, 20);
  world.addEffect(player, "glow");
  world.removePlayer("a");
  expect(world.timers.activeTokens).toEqual([]);
});

test("playersNear gives the living, nearest first, through a corner", () => {
  const world = plain();
  put(world, "third", 1970, 1970);
  put(world, "first", 1995, 0);
  put(world, "too far", 60, 0);
  put(world, "second", 0, 20);
  world.kill(put(world, "dead", 1, 1));
  expect(world.playersNear({ x: 0, y: 0 }, 50).map(({ id }) => id)).toEqual(["first", "second", "third"]);
});

test("joiners even out the teams", () => {
  const world = plain(openMap(), { teams: 3 });
  for (const id of "abcde") put(world, id, 0, 0);
  world.removePlayer("a");
  world.removePlayer("d");
  put(world, "f", 0, 0);
  expect(world.players.map(({ team }) => team)).toEqual([2, 3, 2, 1]);
});

describe("a respawn", () => {
  test("takes the spawn farthest from enemies, measured through the seam", () => {
    // Spawns at x = 24, 552 and 888 of 1,152. The enemy is 76 units from the first, the short way.
    const world = plain(gridMap({ cellAt: (column, row) => (row === 0 && [0, 11, 18].includes(column) ? 3 : 0) }));
    put(world, "enemy", 1100, 24);
    const player = put(world, "a", 0, 0);
    for (let trial = 0; trial < 20; trial++) {
      world.spawn(player);
      expect(player).toMatchObject({ x: 552, y: 24 });
    }
  });

  test("does not pile a crowd on the only spawn", () => {
    const world = plain(gridMap({ cellAt: (column, row) => (column + row === 0 ? 3 : 0) }));
    const [first, ...others] = Array.from({ length: 10 }, (_, n) => world.addPlayer({ id: `p${n}`, name: "P" }));
    expect(first).toMatchObject({ x: 24, y: 24 });
    for (const player of others) expect(world.playersNear(player, 100)).toEqual([player]);
  });

  test.each([
    ["the biggest room where no spawn is marked", 0, [48, 720]],
    ["a room with a spawn, however small", 3, [768, 1152]],
  ])("is in %s, as is every random place", (_room, marker, [left, right]) => {
    const cellAt = (column, row) => (column === 0 || column === 15 ? 1 : column === 20 && row === 0 ? marker : 0);
    const world = plain(gridMap({ cellAt }));
    for (let n = 0; n < 50; n++) {
      for (const { x } of [world.addPlayer({ id: `p${n}`, name: "P" }), world.randomPlace()]) {
        expect(x > left && x < right, `at ${x}`).toBe(true);
      }
    }
  });

  test("keeps its distance on a map with no spawns", () => {
    const world = plain();
    const enemies = [put(world, "b", 0, 0), put(world, "c", 1000, 1000), put(world, "d", 0, 1000)];
    const player = put(world, "a", 0, 0);
    for (let trial = 0; trial < 200; trial++) {
      world.spawn(player);
      for (const enemy of enemies) expect(world.space.distance(player, enemy)).toBeGreaterThan(300);
    }
  });
});

test("a pause freezes effects, reloads, respawns, shots, things, a mode's timers and the clock", () => {
  function history(pauseAt) {
    let rang = false;
    const world = plain(openMap(), { hit: (_world, _shooter, victim) => victim.score++ });
    const [a, b, c] = [put(world, "a", 0, 0), put(world, "b", 500, 0), put(world, "c", 0, 500)];
    const ball = Object.assign(world.addThing("ball", a), { vx: 1 });
    world.addEffect(a, "glow", 15);
    world.kill(c, 18);
    world.timers.start("bell", 21, () => {
      rang = true;
    });
    const inputs = { a: { fire: true, moveX: 0.5 } };
    return Array.from({ length: 30 }, (_, tick) => {
      if (tick === pauseAt) {
        world.setPaused(true);
        run(world, 100, inputs);
        world.setPaused(false);
      }
      run(world, 1, inputs);
      return [a.x, world.hasEffect(a, "glow"), world.shots.length, b.score, c.alive, ball.x, rang, world.ticksLeft];
    });
  }
  const unbroken = history(-1);
  for (const field of unbroken[0].keys()) expect(new Set(unbroken.map((row) => row[field])).size).toBeGreaterThan(1);
  for (const pauseAt of [1, 8, 17]) expect(history(pauseAt)).toEqual(unbroken);
});

describe("shift invariance: a world moved across its seams plays the same match, moved", () => {
  /** Six players fly and shoot at random. Each row has where they are from `origin`, and their hits. */
  function history(map, origin, starts) {
    const random = new Random(3);
    const world = plain(map, { hit: (_world, _shooter, victim) => victim.health-- });
    const players = starts.map(({ x, y }, n) => put(world, `p${n}`, origin.x + x, origin.y + y));
    const inputs = new Map();
    return Array.from({ length: 400 }, () => {
      for (const { id } of players) {
        if (random.below(15) > 0) continue;
        const [moveX, moveY, aim] = [random.between(-2, 2), random.between(-2, 2), random.between(-3, 3)];
        inputs.set(id, { moveX, moveY, aim, fire: true, rewind: random.between(0, 8) });
      }
      step(world, inputs);
      return players.map((player) => ({ ...map.space.offset(origin, player), health: player.health }));
    });
  }

  function expectSame(map, shifts) {
    const starts = Array.from({ length: 6 }, (_, n) => new World({ map, mode: RULES, seed: n }).randomPlace());
    const original = history(map, { x: 0, y: 0 }, starts);
    expect(original.at(-1).reduce((hits, { health }) => hits + 100 - health, 0)).toBeGreaterThan(10);
    for (const [movedMap, origin] of shifts) expect(history(movedMap, origin, starts)).toEqual(original);
  }

  test("on open ground, by any offset", () => {
    const map = openMap({ x: -300.5, y: 77, width: 700, height: 500.25 });
    const offsets = [
      { x: 350, y: 0 },
      { x: -123.75, y: 499 },
      { x: 1 / 256, y: 250.125 },
    ];
    expectSame(
      map,
      offsets.map((offset) => [map, offset]),
    );
  });

  test.each(GRID_KINDS)("among the walls of a %s grid, by whole cells", (kind) => {
    const side = 16;
    const map = gridMap({ kind, columns: side, rows: side, cellAt: scattered(4) });
    const moved = (right, down) => {
      const cellAt = (column, row) =>
        map.terrain.cells[((row - down + side) % side) * side + ((column - right + side) % side)];
      const origin = { x: (map.space.width * right) / side, y: (map.space.height * down) / side };
      return [gridMap({ kind, columns: side, rows: side, cellAt }), origin];
    };
    expectSame(map, [moved(8, 0), moved(6, 10), moved(14, 2)]);
  });
});
