import { expect, test } from "vitest";
import { roam, World } from "../../shared/index.ts";
import { GRID_KINDS } from "../../shared/map/terrain.ts";
import { scattered } from "../../shared/map/testing/terrains.ts";
import { Random } from "../../shared/sequence/random.ts";
import { SimulatedRoom } from "./testing/simulated-room.ts";

/** Runs into walls for half a minute over a 150 ms round trip. */
function blunder(kind) {
  const map = scattered({ kind, cellSize: 40, columns: 8, rows: 8, solid: 0.2 });
  const world = new World({ map, mode: roam });
  const room = new SimulatedRoom(world, { jitterMs: 0 });
  const random = new Random(3);
  const seen = { corrections: [], sliding: 0 };
  room.scene.onCorrection = ({ distance }) => seen.corrections.push(distance);
  let controls;
  for (let frame = 0; frame < 1800; frame++) {
    if (frame % 40 === 0) controls = { moveX: random.between(-9, 9), moveY: random.between(-9, 9) };
    room.frame(controls);
    if (!map.terrain.fits(room.me.x, room.me.y, 16.5)) seen.sliding++;
  }
  return seen;
}

test.each(GRID_KINDS)("beside %s walls, prediction agrees with the server exactly", (kind) => {
  const { corrections, sliding } = blunder(kind);
  expect(sliding).toBeGreaterThan(300);
  expect(new Set(corrections)).toEqual(new Set([0]));
});
