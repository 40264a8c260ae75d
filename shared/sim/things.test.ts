import { describe, expect, test } from "vitest";
import { Cell, Random, World } from "../index.ts";
import { hashWorld } from "./hash.ts";
import { gridMap, openMap, put, run } from "./testing/worlds.ts";

const look = { label: "", color: 0 };
const RULES = {
  name: "test",
  weapon: { speed: 40, radius: 2, range: 800, reloadTicks: 100 },
  things: {
    dot: { ...look, radius: 3 },
    puck: { ...look, radius: 3, drag: 0.5 },
    rock: { ...look, radius: 20, shootable: true },
    monster: { ...look, radius: 14, solid: true },
  },
};
const worldOf = (rules = {}, map = openMap()) => new World({ map, mode: { ...RULES, ...rules } });

test("thingsNear gives what a search of all things gives, as they come, go, move and grow", () => {
  const world = worldOf();
  const random = new Random(1);
  const place = () => ({ x: random.below(2000), y: random.below(2000) });
  let found = 0;
  for (let tick = 0; tick < 100; tick++) {
    for (let n = 0; n < 5; n++) Object.assign(world.addThing("dot", place()), { vx: random.below(3) * 20 });
    Object.assign(random.pick([...world.things]), place(), { radius: 1 + random.below(200) });
    run(world, 1);
    world.removeThing(random.pick([...world.things]));
    world.addThing("dot", place());
    const [point, radius] = [tick % 2 ? place() : { x: 0, y: 0 }, random.below(600)];
    const distance = (thing) => world.space.distance(point, thing);
    const all = [...world.things]
      .filter((thing) => distance(thing) <= radius)
      .sort((a, b) => distance(a) - distance(b));
    expect(world.thingsNear(point, radius).map(({ id }) => id)).toEqual(all.map(({ id }) => id));
    found += all.length;
  }
  expect(found).toBeGreaterThan(1000);
});

test("what thingsNear answers does not depend on whether a bot has asked before", () => {
  const answer = (askedBefore) => {
    const world = worldOf();
    const dot = world.addThing("dot", { x: 0, y: 0 });
    if (askedBefore) world.thingsNear(dot, 10);
    dot.x = 500;
    return world.thingsNear({ x: 500, y: 0 }, 10).length;
  };
  expect(answer(true)).toBe(answer(false));
});

test("thingsNear leaves out a thing that the same hook has moved away", () => {
  const world = worldOf();
  world.addThing("dot", { x: 0, y: 0 }).x = 500;
  expect(world.thingsNear({ x: 0, y: 0 }, 10)).toEqual([]);
});

test("a large player who shrinks and spawns elsewhere is no longer found where it was", () => {
  const world = worldOf();
  const player = put(world, "a", 0, 0);
  player.radius = 100;
  run(world, 1);
  expect(world.playersNear({ x: 0, y: 0 }, 10)).toHaveLength(1);
  player.radius = 16;
  world.spawn(player, { x: 900, y: 900 });
  expect(world.playersNear({ x: 0, y: 0 }, 10)).toHaveLength(0);
});

test("what a message's hook finds does not depend on whether `sees` has asked before", () => {
  const answer = (askedBefore) => {
    const message = (world, player) => {
      player.x = 500;
      player.score = world.playersNear({ x: 500, y: 0 }, 10).length;
    };
    const world = worldOf({ sees: () => true, messages: { go: {} }, message });
    const player = put(world, "a", 0, 0);
    run(world, 1);
    if (askedBefore) world.playersNear(player, 10);
    world.deliver(player, "go", null);
    return player.score;
  };
  expect([answer(true), answer(false)]).toEqual([1, 1]);
});

test("a mode may keep fields of its own on a body, under likely names", () => {
  const world = worldOf();
  Object.assign(world.addThing("rock", { x: 0, y: 0 }), { life: 90, trail: [] });
  const player = Object.assign(put(world, "a", 0, 0), { trail: [], checked: true });
  world.spawn(player);
  run(world, 2, { a: { fire: true } });
  expect([[...world.things][0].life, player.trail]).toEqual([90, []]);
});

test("a thing is plain data to JSON", () => {
  const rock = worldOf().addThing("rock", { x: 5, y: -5 });
  expect(JSON.parse(JSON.stringify(rock))).toEqual({
    id: 0,
    kind: "rock",
    x: 5,
    y: 1995,
    vx: 0,
    vy: 0,
    team: 0,
    radius: 20,
    mass: 1,
  });
});

test("a pushed thing slows by its drag", () => {
  const world = worldOf();
  const puck = world.addThing("puck", { x: 0, y: 0 });
  world.push(puck, { x: -8, y: 0 });
  run(world, 3);
  expect(puck).toMatchObject({ x: 2000 - 8 - 4 - 2, vx: -1 });
});

describe("a shot", () => {
  function range() {
    const hits = [];
    const world = worldOf({ hitThing: (_, __, { id }) => hits.push(id), hit: (_, __, { id }) => hits.push(id) });
    put(world, "a", 1950, 0);
    return { world, hits };
  }

  test("stops at the first shootable thing, across a seam, and passes the others", () => {
    const { world, hits } = range();
    world.addThing("dot", { x: 0, y: 0 });
    world.addThing("rock", { x: 110, y: 0 });
    const nearer = world.addThing("rock", { x: 100, y: 0 });
    run(world, 10, { a: { fire: true } });
    expect(hits).toEqual([nearer.id]);
  });

  test.each([
    [6, 1],
    [0, 0],
  ])("with a rewind of %i ticks meets a fast thing where it was: %i hit", (rewind, count) => {
    const { world, hits } = range();
    Object.assign(world.addThing("rock", { x: 1990, y: -400 }), { vy: 100 });
    run(world, 10);
    run(world, 3, { a: { fire: true, rewind } });
    expect(hits).toHaveLength(count);
  });

  test.each([
    [100, ["b"]],
    [90, []],
  ])("that passes 100 units from a player of radius %i hits %j", (radius, struck) => {
    const { world, hits } = range();
    put(world, "b", 300, 100).radius = radius;
    run(world, 15, { a: { fire: true } });
    expect(hits).toEqual(struck);
  });
});

describe("a changed cell", () => {
  const cellOf = (column, row) => row * 24 + column;

  test("stops players in its own match and in no other, shows in the hash, and opens again", () => {
    const map = gridMap();
    const [world, other] = [worldOf({}, map), worldOf({}, map)];
    const players = [put(world, "a", 100, 120), put(other, "a", 100, 120)];
    world.setCell(cellOf(5, 2), Cell.solid);
    expect(hashWorld(world)).not.toBe(hashWorld(other));
    for (const each of [world, other]) run(each, 30, { a: { moveX: 1 } });
    expect(players.map(({ x }) => x)).toEqual([224, 340]);
    expect([world.startMap === map, map.terrain.cells.includes(Cell.solid)]).toEqual([true, false]);
    world.setCell(cellOf(5, 2), Cell.open);
    run(world, 1, { a: { moveX: 1 } });
    expect(players[0].x).toBe(232);
  });

  test("moves out the players and solid things that it closes on, at a corner too", () => {
    const world = worldOf({}, gridMap());
    const bodies = [put(world, "a", -5, 20), world.addThing("monster", { x: 30, y: 20 })];
    const dot = world.addThing("dot", { x: 24, y: 24 });
    run(world, 5);
    world.setCell(0, Cell.solid);
    run(world, 1);
    expect(bodies.map(({ x, y, radius }) => world.map.terrain.fits(x, y, radius))).toEqual([true, true]);
    expect(dot).toMatchObject({ x: 24, y: 24 });
  });

  test.each([
    [Cell.open, Cell.solid, 0],
    [Cell.solid, Cell.open, 1],
  ])("from %i to %i ahead of a shot in flight leaves %i hits", (before, after, hits) => {
    const world = worldOf({}, gridMap({ cellAt: (column, row) => (column === 8 && row === 2 ? before : 0) }));
    const shooter = put(world, "a", 100, 120);
    put(world, "b", 600, 120);
    run(world, 3, { a: { fire: true } });
    world.setCell(cellOf(8, 2), after);
    run(world, 20);
    expect(shooter.hits).toBe(hits);
  });

  test("is refused by its cause", () => {
    expect(() => worldOf().setCell(0, Cell.solid)).toThrow("this map has no grid");
    expect(() => worldOf({}, gridMap()).setCell(576, Cell.solid)).toThrow("576");
    expect(() => worldOf({}, gridMap()).setCell(0, 9)).toThrow("9");
  });
});

test("goTo leads a thing through a seam when a door closes on the direct way", () => {
  const map = gridMap({ edgeY: "clamp", cellAt: (column, row) => Number(column === 8 && row !== 2) });
  const goal = { x: 600, y: 120 };
  let status;
  const world = worldOf(
    {
      tick() {
        status = world.goTo(monster, goal, 6);
      },
    },
    map,
  );
  const monster = world.addThing("monster", { x: 200, y: 120 });
  run(world, 10);
  expect(monster.vx).toBeGreaterThan(5);
  world.setCell(2 * 24 + 8, Cell.solid);
  run(world, 220);
  expect([status, world.space.distance(monster, goal) < 1]).toEqual(["arrived", true]);
});
