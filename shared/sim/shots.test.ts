import { describe, expect, test } from "vitest";
import { Random, World } from "../index.ts";
import { GRID_KINDS, gridMap, openMap, put, run } from "./testing/worlds.ts";

const FASTEST = { speed: 127, radius: 0, range: 1000, reloadTicks: 30 };

function range(map = openMap(), weapon = FASTEST, rules = {}) {
  const hits = [];
  const hit = (_world, shooter, victim) => hits.push(`${shooter.id}>${victim.id}`);
  return { world: new World({ map, mode: { name: "range", weapon, hit, ...rules } }), hits };
}

function shoot(world, input, others = {}) {
  run(world, 1, { ...others, a: { fire: true, ...input } });
  run(world, 12, others);
}

describe("a shot four bodies long each tick", () => {
  test("hits a player at any distance and angle, across a corner, and misses one just beside its line", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 300; trial++) {
      const [aim, distance, grazes] = [random.between(-3.14, 3.14), random.between(40, 900), trial % 2 === 0];
      // Aim is rounded to 1/4096 of a turn, which is under a unit at this range.
      const aside = grazes ? 15 : 17;
      const { world, hits } = range();
      put(world, "a", 1990, 5);
      const [cos, sin] = [Math.cos(aim), Math.sin(aim)];
      put(world, "b", 1990 + cos * distance - sin * aside, 5 + sin * distance + cos * aside);
      shoot(world, { aim });
      expect(hits).toEqual(grazes ? ["a>b"] : []);
    }
  });

  test("hits a player who flies at it at the speed limit, whatever the gap", () => {
    for (let gap = 200; gap < 360; gap++) {
      const { world, hits } = range();
      put(world, "a", 1900, 0);
      put(world, "b", 1900 + gap, 0).speed = 24;
      shoot(world, { aim: 0 }, { b: { moveX: -1 } });
      expect(hits).toEqual(["a>b"]);
    }
  });

  test("stops at the first of two players", () => {
    const { world, hits } = range();
    put(world, "a", 0, 0);
    put(world, "far", 100, 0);
    put(world, "near", 60, 0);
    shoot(world, { aim: 0 });
    expect(hits).toEqual(["a>near"]);
  });

  test("hits on a map narrower than its step", () => {
    for (let x = 17; x < 64; x++) {
      const { world, hits } = range(openMap({ width: 64, height: 64 }), { ...FASTEST, range: 64 });
      put(world, "a", 0, 0);
      put(world, "b", x, 10);
      shoot(world, { aim: 0 });
      expect(hits, `at ${x}`).toEqual(["a>b"]);
    }
  });

  test.each(GRID_KINDS)("never passes a thin wall on the seam of a %s grid", (kind) => {
    const random = new Random(2);
    const options = { kind, columns: 80, rows: 80, cellSize: 16 };
    // Triangles that share only a corner leave a gap of no width, so their wall is two cells thick.
    const walled = gridMap({ ...options, cellAt: (column) => Number(column < (kind === "tri-flat" ? 2 : 1)) });
    for (const [map, expected] of [
      [walled, []],
      [gridMap(options), ["a>b"]],
    ]) {
      for (let trial = 0; trial < 60; trial++) {
        const { world, hits } = range(map);
        const a = put(world, "a", -random.between(50, 150), random.between(0, 200));
        const b = put(world, "b", random.between(60, 150), random.between(0, 200));
        const { x, y } = map.space.offset(a, b);
        shoot(world, { aim: Math.atan2(y, x) });
        expect(hits).toEqual(expected);
      }
    }
  });
});

test("a shot ends at its range and at a clamped edge", () => {
  for (const [edgeX, from, to, expected] of [
    ["wrap", 0, 1015, ["a>b"]],
    ["wrap", 0, 1017, []],
    ["wrap", 1900, 100, ["a>b"]],
    ["clamp", 1900, 100, []],
  ]) {
    const { world, hits } = range(openMap({ edgeX }));
    put(world, "a", from, 0);
    put(world, "b", to, 0);
    shoot(world, { aim: 0 });
    expect(hits).toEqual(expected);
    expect(world.shots).toEqual([]);
  }
});

test("a shot passes its own shooter, team-mates and the dead", () => {
  const { world, hits } = range(openMap({ width: 400 }), FASTEST, { teams: 2 });
  put(world, "a", 0, 0);
  world.kill(put(world, "dead enemy", 100, 0));
  put(world, "mate", 200, 0);
  shoot(world, { aim: 0 });
  expect(hits).toEqual([]);
});

test("a held trigger fires once for each reload", () => {
  const { world, hits } = range(openMap(), { ...FASTEST, reloadTicks: 10 });
  put(world, "a", 0, 0);
  put(world, "b", 50, 0);
  run(world, 100, { a: { fire: true } });
  expect(hits).toHaveLength(10);
});

test("the shots of a player who leaves hit nobody", () => {
  const { world, hits } = range();
  put(world, "a", 0, 0);
  put(world, "b", 500, 0);
  run(world, 1, { a: { fire: true } });
  world.removePlayer("a");
  run(world, 10);
  expect(hits).toEqual([]);
});

describe("rewind", () => {
  /** The target crossed the line of fire, which lies on a seam, `ticksAgo` ticks before the shot, at 16 units a tick. */
  function lands({ ticksAgo, rewind, before = () => {} }) {
    const { world, hits } = range();
    put(world, "a", 1950, 0);
    const target = put(world, "b", 50, -16 * (20 - ticksAgo));
    target.speed = 16;
    run(world, 20, { b: { moveY: 1 } });
    before(world, target);
    shoot(world, { aim: 0, rewind }, { b: { moveY: 1 } });
    return hits.length > 0;
  }

  test("judges a shot by where the target was, between ticks too", () => {
    expect(lands({ ticksAgo: 5, rewind: 0 })).toBe(false);
    expect([3.9, 4.1, 5, 5.9, 6.1].map((rewind) => lands({ ticksAgo: 5, rewind }))).toEqual([
      false,
      true,
      true,
      true,
      false,
    ]);
  });

  test("reaches back 250 ms, whatever is asked for", () => {
    expect([6.4, 6.6, 8.4, 8.6].map((ticksAgo) => lands({ ticksAgo, rewind: 1000 }))).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  test("does not reach back past a respawn", () => {
    expect(lands({ ticksAgo: 5, rewind: 5, before: (world, b) => world.spawn(b, { x: 900, y: 900 }) })).toBe(false);
  });
});
