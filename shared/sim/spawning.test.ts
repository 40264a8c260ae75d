import { expect, test } from "vitest";
import { Cell, World } from "../index.ts";
import { drawn } from "../map/testing/terrains.ts";
import { gridMap, openMap, scattered } from "./testing/worlds.ts";

const mode = { name: "test" };

test("a random place and a spawn have room for the body that asks", () => {
  const world = new World({ map: gridMap({ cellAt: scattered(1) }), mode });
  const player = world.addPlayer({ id: "a", name: "Ada" });
  for (const radius of [1, 40, 90]) {
    player.radius = radius;
    world.spawn(player);
    for (const { x, y } of [player, world.randomPlace(undefined, radius)]) {
      expect(world.map.terrain.fits(x, y, radius)).toBe(true);
    }
  }
});

test("nobody spawns inside a giant, though its centre is far off", () => {
  const world = new World({ map: openMap({ width: 3000, height: 3000 }), mode });
  const [giant, player] = ["a", "b"].map((id) => world.addPlayer({ id, name: id }));
  giant.radius = 1000;
  world.spawn(giant);
  for (let life = 0; life < 100; life++) {
    world.spawn(player);
    expect(world.space.distance(giant, player)).toBeGreaterThan(1016);
  }
});

test("players spawn on the cells that are marked now", () => {
  const world = new World({ map: drawn(["S...", "...."], { cellSize: 100 }), mode });
  world.setCell(0, Cell.open);
  world.setCell(6, Cell.spawn);
  expect(world.addPlayer({ id: "a", name: "Ada" })).toMatchObject({ x: 250, y: 150 });
});
