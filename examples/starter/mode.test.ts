import assert from "node:assert/strict";
import { test } from "node:test";
import { createMap, step, World } from "wrapworld/shared";
import mode from "./mode.ts";

// A match is plain data, so a test needs no server: `step` advances it by one tick.
test("a player picks up a coin that lies across the edge of the map", () => {
  const map = createMap({ width: 1000, height: 1000, edgeX: "wrap", edgeY: "wrap" });
  const world = new World({ map, mode });
  const ada = world.addPlayer({ id: "ada", name: "Ada" });
  world.spawn(ada, { x: 950, y: 500 });
  Object.assign(world.data.coin, { x: 50, y: 500 });

  for (let tick = 0; tick < 30 && ada.score === 0; tick++) step(world, new Map([["ada", { moveX: 1 }]]));

  assert.equal(ada.score, 1);
  assert.ok(ada.x < 50, "Ada came in at the left");
});
