import { expect, test } from "vitest";
import { builtInMapNames, loadMap } from "../../../mapfiles/load.ts";
import { rocks, World } from "../../index.ts";
import { gridMap, openMap, put, run } from "../../sim/testing/worlds.ts";
import { playBots } from "../testing/bot-match.ts";
import { playShifted } from "../testing/shifted.ts";

const kindsIn = (world) => [...world.things].map(({ kind }) => kind);

/** A first wave cut down to one rock, which lies across the corner from the ship. */
function oneRock() {
  const world = new World({ map: openMap(), mode: rocks });
  const ship = put(world, "a", 1900, 0);
  run(world, 1);
  const [rock, ...others] = world.things;
  for (const other of others) {
    world.removeThing(other);
    world.data.field.rocks.delete(other);
  }
  Object.assign(rock, { x: 100, y: 0, vx: 1, vy: 0 });
  return { world, ship, rock };
}

test("a large rock takes seven hits and gives 520 points, and then a larger wave comes", () => {
  const { world, ship } = oneRock();
  run(world, 6, { a: { fire: true } });
  expect([kindsIn(world), ship.score]).toEqual([["medium", "medium"], 20]);
  for (const rock of world.data.field.rocks) rocks.hitThing(world, ship, rock);
  expect([ship.score, ship.detail]).toEqual([20 + 2 * 50 + 4 * 100, "7 rocks"]);
  expect(world.events.map(({ name }) => name)).toEqual([...Array(7).fill("burst"), "cheer"]);
  run(world, 75);
  expect(world.info.get("Wave")).toBe(2);
  expect(kindsIn(world).filter((kind) => kind === "large")).toHaveLength(6);
});

test("a crash does its harm once, a second wrecks the ship, and it comes back protected", () => {
  const { world, ship, rock } = oneRock();
  const ram = () => {
    Object.assign(rock, { x: ship.x + 63, y: ship.y, vx: -1.5, vy: 0 });
    run(world, 3);
    Object.assign(rock, { y: ship.y + 1000, vx: 0, vy: 1 });
  };
  ram();
  expect(ship.health, "a new ship is protected").toBe(100);
  run(world, 90);
  ram();
  ram();
  expect(ship.health).toBe(50);
  run(world, 30);
  ship.score = 500;
  ram();
  expect(ship).toMatchObject({ alive: false, score: 300 });
  run(world, 60);
  expect([ship.alive, world.hasEffect(ship, "protected")]).toEqual([true, true]);
});

test("a ram shield breaks the rock that it meets", () => {
  const { world, ship } = oneRock();
  world.addThing("shield", ship);
  world.data.prizes.add([...world.things].at(-1));
  run(world, 40, { a: { moveX: 1 } });
  expect([ship.health, kindsIn(world).includes("large")]).toEqual([100, false]);
});

test("a warp is a jump that mends nothing, once in five seconds", () => {
  const { world, ship } = oneRock();
  const { life } = ship;
  ship.health = 30;
  run(world, 150, { a: { buttons: { warp: true } } });
  expect([ship.life - life, ship.health]).toEqual([1, 30]);
  run(world, 1, { a: { buttons: { warp: true } } });
  expect(ship.life - life).toBe(2);
});

test("passages too narrow for large rocks get smaller ones", () => {
  const map = gridMap({ cellSize: 36, cellAt: (column, row) => Number(column % 3 !== 0 && row % 3 !== 0) });
  const world = new World({ map, mode: rocks });
  run(world, 1);
  expect(new Set(kindsIn(world))).toEqual(new Set(["small"]));
});

test("the same match moved across the corner ends the same, moved", () => {
  const map = openMap({ width: 1200, height: 900 });
  const unmoved = playShifted(rocks, map, { x: 0, y: 0 }, 900);
  expect(Math.max(...unmoved.scores)).toBeGreaterThan(500);
  expect(playShifted(rocks, map, { x: 611.5, y: -417.25 }, 900)).toEqual(unmoved);
});

test.each(builtInMapNames())("bots clear a wave on %s within a minute", (name) => {
  const { world, misplaced } = playBots({ mode: rocks, map: loadMap(name), bots: 4, seconds: 60 });
  expect([world.info.get("Wave") > 1, misplaced]).toEqual([true, 0]);
});
