import { describe, expect, test } from "vitest";
import { defineMode, World } from "../index.ts";
import { gridMap, openMap, put, run } from "./testing/worlds.ts";

const RULES = {
  name: "odd",
  teams: 2,
  weapon: { speed: 100, radius: 4, range: 500, reloadTicks: 5 },
  things: { ball: { label: "Ball", color: 0, radius: 8 } },
};

function play(hooks, map = gridMap()) {
  const world = new World({ map, mode: { ...RULES, ...hooks } });
  put(world, "a", 100, 100);
  put(world, "b", 150, 100);
  put(world, "c", 500, 500);
  world.removePlayer("c");
  run(world, 1, { a: { fire: true, moveY: 1 } });
  return world;
}

const WRITERS = {
  join: (write) => ({ join: (_world, player) => write(player) }),
  leave: (write) => ({ leave: (world) => write(world.players[0]) }),
  hit: (write) => ({ hit: (_world, shooter) => write(shooter) }),
  tick: (write) => ({ tick: (world) => write(world.players[0]) }),
  isOver: (write) => ({ isOver: (world) => void write(world.players[0]) }),
  "a timer": (write) => ({ setup: (world) => world.timers.start(0, 1, () => write(world.players[0])) }),
};

describe.each(Object.keys(WRITERS))("nonsense written to a player in %s", (hook) => {
  test("is an error that names the mode, the player, the field and what it must be", () => {
    for (const [field, value, ending] of [
      ["x", Number.NaN, "NaN: it must be a finite number"],
      ["y", Number.POSITIVE_INFINITY, "Infinity: it must be a finite number"],
      ["x", "12", '"12": it must be a finite number'],
      ["vx", Number.NaN, "NaN: it must be a number from -127 to 127"],
      ["vy", 500, "500: it must be a number from -127 to 127"],
      ["speed", undefined, "undefined: it must be a number from 0 to 24"],
      ["speed", 240, "240: it must be a number from 0 to 24"],
      ["speed", -1, "-1: it must be a number from 0 to 24"],
      ["score", Number.NaN, "NaN: it must be a finite number"],
      ["score", null, "null: it must be a finite number"],
      ["health", Number.NaN, "NaN: it must be a finite number"],
      ["reloadTicks", -5, "-5: it must be a number from 0 up"],
      ["team", 3, "3: it must be a whole number from 0 to 2"],
      ["team", 1.5, "1.5: it must be a whole number from 0 to 2"],
      ["team", "red", '"red": it must be a whole number from 0 to 2'],
      ["alive", 0, "0: it must be true or false"],
    ]) {
      const hooks = WRITERS[hook]((player) => Object.assign(player, { [field]: value }));
      expect(() => play(hooks)).toThrow(`mode odd set the ${field} of player "a" to ${ending}`);
    }
  });
});

test.each([
  ['the vx of a "ball" thing to NaN', (world) => Object.assign(world.addThing("ball", { x: 0, y: 0 }), { vx: 0 / 0 })],
  ['the team of a "ball" thing to -1', (world) => Object.assign(world.addThing("ball", { x: 0, y: 0 }), { team: -1 })],
  ['the y of a new "ball" thing to undefined', (world) => world.addThing("ball", { x: 0 })],
  ['has no "bat": declare it in the mode\'s things', (world) => world.addThing("bat", { x: 0, y: 0 })],
  ["the score of team 1 to NaN", (world) => world.teamScores.splice(1, 1, Number.NaN)],
  ["the length of teamScores to 4", (world) => world.teamScores.push(0)],
  ['the value of info "Lap" to NaN', (world) => world.info.set("Lap", Number.NaN)],
  ["cannot paint cell -1", (world) => world.paintCell(-1, 1)],
  ["paint is a whole number from 0 to 15, not 16", (world) => world.paintCell(0, 16)],
])("nonsense in the world is an error: %s", (message, write) => {
  expect(() => play({ setup: write })).toThrow(message);
  expect(() => play({ tick: write })).toThrow(message);
});

test("a spawn point that is no point is an error", () => {
  expect(() => play({ spawnPoint: () => [1, 2] })).toThrow("mode odd set the x of a spawn to undefined");
});

test("a position that a mode writes ends the tick wrapped, exact and out of walls", () => {
  const moveTo = (place) => ({ tick: (world) => Object.assign(world.players[0], place) });
  expect(play(moveTo({ x: -0.1, y: 4001 }), openMap()).players[0]).toMatchObject({ x: 2000 - 26 / 256, y: 1 });
  const map = gridMap({ cellAt: (column) => Number(column === 10) });
  const { x } = play(moveTo({ x: 490, y: 100 }), map).players[0];
  expect(x <= 480 - 16 || x >= 528 + 16).toBe(true);
});

test("things move by their velocity, through the seam", () => {
  const world = new World({ map: openMap(), mode: RULES });
  const ball = Object.assign(world.addThing("ball", { x: 1990, y: 10 }), { vx: 4, vy: -2.5 });
  run(world, 10);
  expect(ball).toMatchObject({ x: 30, y: 1985 });
});

test.each([
  [{ onTick() {} }, /Unrecognized key: "onTick"; a mode has name, .*tick/],
  [{ tick: 5 }, /tick: expected a function/],
  [{ tick: null }, /tick: expected a function/],
  [{ async tick() {} }, /tick: expected a plain function/],
  [{ name: "../x" }, /name: expected 1 to 32 letters/],
  [{ teams: 8 }, /teams: /],
  [{ weapon: { ...RULES.weapon, speed: 900 } }, /weapon\.speed: /],
])("defineMode refuses %o", (change, message) => {
  expect(() => defineMode({ ...RULES, ...change })).toThrow(message);
});
