import { describe, expect, test } from "vitest";
import { Random, step, World } from "../index.ts";
import { GRID_KINDS, gridMap, openMap, put, run, scattered } from "./testing/worlds.ts";

const look = { label: "", color: 0, solid: true };
const THINGS = {
  billiard: { ...look, radius: 10, bounce: 1 },
  clay: { ...look, radius: 10 },
  ball: { ...look, radius: 12, mass: 0.25, bounce: 0.5, drag: 0.05 },
  speck: { ...look, radius: 1, bounce: 1 },
  boulder: { ...look, radius: 70, mass: 20, bounce: 0.3, drag: 0.05 },
  ghost: { label: "", color: 0, radius: 10 },
};
const worldOf = (rules = {}, map = openMap()) => new World({ map, mode: { name: "test", things: THINGS, ...rules } });
const add = (world, kind, x, y, more = {}) => Object.assign(world.addThing(kind, { x, y }), more);
const bodiesOf = (world) => [...world.players, ...world.things];

function deepestOverlap(world) {
  const bodies = bodiesOf(world);
  let deepest = 0;
  for (const [at, a] of bodies.entries()) {
    for (const b of bodies.slice(at + 1)) deepest = Math.max(deepest, a.radius + b.radius - world.space.distance(a, b));
  }
  return deepest;
}

describe.each([1000, 0])("with x = %i between them", (middle) => {
  test("equal billiard balls trade velocities, and lumps of clay share theirs by mass", () => {
    const world = worldOf();
    const pairs = [
      [add(world, "billiard", middle - 50, 100, { vx: 6 }), add(world, "billiard", middle + 50, 100, { vx: -2 })],
      [add(world, "clay", middle - 50, 300, { vx: 8, mass: 3 }), add(world, "clay", middle + 10, 300)],
    ];
    run(world, 20);
    expect(pairs.map((pair) => pair.map(({ vx }) => vx))).toEqual([
      [-2, 6],
      [6, 6],
    ]);
  });

  test("the smallest bodies at the highest speed meet, from any distance", () => {
    for (let gap = 3; gap < 520; gap += 13) {
      const world = worldOf();
      const a = add(world, "speck", middle - gap / 2, 0, { vx: 127 });
      const b = add(world, "speck", middle + gap / 2, 0, { vx: -127 });
      run(world, 4);
      expect([a.vx, b.vx], `from ${gap} units`).toEqual([-127, 127]);
    }
  });

  test("a player pushes one who stands still, never passes it, and does not recoil", () => {
    const world = worldOf({ solid: true });
    const [a, b] = [put(world, "a", middle - 40, 500), put(world, "b", middle, 500)];
    run(world, 21, { a: { moveX: 1 } });
    expect([world.space.offset(a, b), b.vx]).toEqual([{ x: 32, y: 0 }, 4]);
    run(world, 1);
    expect([a.vx, b.vx]).toEqual([0, 0]);
  });
});

test("two fast bodies meet on the smallest map, where the way to each other changes within the tick", () => {
  const world = worldOf({}, openMap({ width: 64, height: 64 }));
  const [a, b] = [add(world, "speck", 20, 0, { vx: 30 }), add(world, "speck", 10, 0, { vx: -30 })];
  run(world, 1);
  expect([a.vx, b.vx]).toEqual([-30, 30]);
});

test("a fast body that just misses another is not felt", () => {
  const world = worldOf();
  const [a, b] = [add(world, "billiard", 100, 100, { vx: 120 }), add(world, "billiard", 160, 120.5)];
  run(world, 2);
  expect([a.x, a.y, b.x, b.y]).toEqual([340, 100, 160, 120.5]);
});

test("a kick sends a light ball on faster than the player, who does not slow afterwards", () => {
  const world = worldOf();
  const player = put(world, "a", 100, 100);
  const ball = add(world, "ball", 130, 100);
  run(world, 1, { a: { moveX: 1 } });
  expect(ball.vx).toBeCloseTo(((1 + 0.5) * 8 * 0.95) / 1.25, 1);
  run(world, 1, { a: { moveX: 1 } });
  expect(player.vx).toBe(8);
});

test("players pass through each other without `solid`, and nothing meets the dead or a thing that is not solid", () => {
  const world = worldOf();
  const player = put(world, "a", 0, 100);
  put(world, "b", 50, 100);
  add(world, "ghost", 100, 100);
  world.kill(put(world, "dead", 100, 300));
  const clay = add(world, "clay", 0, 300, { vx: 8 });
  run(world, 20, { a: { moveX: 1 } });
  expect([player.x, clay.x]).toEqual([160, 160]);
});

test("a solid thing rebounds from walls and clamped edges by its bounce, at any speed", () => {
  const world = worldOf(
    {},
    gridMap({ cellSize: 4, columns: 200, rows: 200, edgeY: "clamp", cellAt: (column) => Number(column === 100) }),
  );
  const fast = add(world, "speck", 300, 100, { vx: 127 });
  const slanting = add(world, "billiard", 100, 30, { vx: 3, vy: -12 });
  const dull = add(world, "clay", 380, 400, { vx: 8, vy: 2 });
  run(world, 2);
  expect([fast.vx, slanting.vx, slanting.vy, dull.vx, dull.vy, dull.x]).toEqual([-127, 3, 12, 0, 2, 390]);
});

test("`touch` hears of each meeting, the player first, and no more of a thing that it has removed", () => {
  const heard = [];
  const touch = (world, a, b) => {
    heard.push([a.id, b.kind]);
    world.removeThing(b);
  };
  const world = worldOf({ touch });
  add(world, "clay", 100, 100);
  put(world, "a", 70, 100);
  put(world, "b", 130, 100);
  run(world, 5, { a: { moveX: 1 }, b: { moveX: -1 } });
  expect(heard).toEqual([["a", "clay"]]);
});

test("bodies that are put on one point part, and come to rest", () => {
  const world = worldOf({ solid: true });
  for (let n = 0; n < 12; n++) put(world, `p${n}`, 0, 0);
  for (let n = 0; n < 12; n++) add(world, "clay", 0, 0);
  run(world, 90);
  expect(deepestOverlap(world)).toBeLessThan(0.1);
  expect(bodiesOf(world).filter(({ vx, vy }) => vx !== 0 || vy !== 0)).toEqual([]);
});

describe.each(GRID_KINDS)("on %s cells", (kind) => {
  const mapOf = (cellAt) => gridMap({ kind, columns: 16, rows: 16, cellSize: 48, cellAt });

  test.each([{ kind: "direct" }, { kind: "thrust", acceleration: 1, drag: 0.1 }])(
    "a crowd under $kind movement that presses balls against a wall stays out of it, and then rests",
    (movement) => {
      const map = mapOf((column, row) => Number(column === 0 || row === 0));
      const world = worldOf({ solid: true, movement }, map);
      const inputs = {};
      for (let n = 0; n < 30; n++) {
        const { x, y } = world.randomPlace();
        if (n % 3 === 0) add(world, "ball", x, y);
        else inputs[put(world, `p${n}`, x, y).id] = { moveX: -1, moveY: -1 };
      }
      run(world, 20);
      let [deepest, inWalls] = [0, 0];
      for (let tick = 0; tick < 200; tick++) {
        run(world, 1, inputs);
        deepest = Math.max(deepest, deepestOverlap(world));
        inWalls += bodiesOf(world).filter(({ x, y, radius }) => !map.terrain.fits(x, y, radius)).length;
      }
      expect(inWalls).toBe(0);
      expect(deepest).toBeLessThan(1.25);
      run(world, 150);
      const places = bodiesOf(world).map(({ x, y }) => [x, y]);
      run(world, 10);
      expect(bodiesOf(world).map(({ x, y }) => [x, y])).toEqual(places);
    },
  );

  test("a brawl moved by whole cells across the corner is the same brawl, moved", () => {
    const cells = Array.from({ length: 256 }, scattered(3, 0.05));
    const brawl = (shift) => {
      const map = mapOf((column, row) => cells[((row + 16 - shift) % 16) * 16 + ((column + 16 - shift) % 16)]);
      const { space } = map;
      const by = { x: (space.width * shift) / 16, y: (space.height * shift) / 16 };
      const world = worldOf({ solid: true, movement: { kind: "thrust", acceleration: 2 } }, map);
      const random = new Random(7);
      const place = () => [random.below(400) + by.x, random.below(400) + by.y];
      for (let n = 0; n < 8; n++) put(world, `p${n}`, ...place());
      for (const thing of ["boulder", "speck", "ball", "ball", "billiard", "billiard", "clay"]) {
        add(world, thing, ...place(), { vx: random.between(-90, 90), vy: random.between(-90, 90) });
      }
      let meetings = 0;
      for (let tick = 0; tick < 200; tick++) {
        const move = () => ({ moveX: random.between(-1, 1), moveY: random.between(-1, 1) });
        step(world, new Map(world.players.map(({ id }) => [id, move()])));
        meetings += [...world.physics.meetings()].length;
      }
      expect(meetings).toBeGreaterThan(20);
      return bodiesOf(world).map(({ x, y, vx, vy }) => ({ ...space.confine({ x: x - by.x, y: y - by.y }), vx, vy }));
    };
    expect(brawl(12)).toEqual(brawl(0));
  });
});

test("a jam elsewhere changes nothing for a group, so a client can predict the bodies near it", () => {
  const play = (withJam) => {
    const world = worldOf({ solid: true }, openMap({ edgeX: "clamp" }));
    const inputs = { a: { moveX: 1, moveY: 0.1 }, b: { moveX: -1 } };
    const group = [put(world, "a", 900, 1000), put(world, "b", 1100, 1000), add(world, "ball", 1000, 1003)];
    for (let n = 0; withJam && n < 25; n++) inputs[put(world, `j${n}`, 16 + 32 * n, 100).id] = { moveX: -1 };
    run(world, 40, inputs);
    return group.map(({ x, y, vx, vy }) => ({ x, y, vx, vy }));
  };
  expect(play(true)).toEqual(play(false));
});
