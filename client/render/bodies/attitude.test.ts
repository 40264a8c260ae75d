import { expect, test } from "vitest";
import { Attitude } from "./attitude.ts";

const thrust = { kind: "thrust", acceleration: 0.5, drag: 0.02 };

/** Draws half a second at 60 frames a second of a ship that starts out drifting right, and thrusts by `move`. */
function fly(rules, move) {
  const player = { aim: 3, heading: 2, vx: 8, vy: 0, jumped: false };
  const attitude = new Attitude(rules, player);
  for (let frame = 0; frame < 30; frame++) {
    if (frame % 2 === 0) {
      player.vx = (player.vx + 0.5 * move.x) * 0.98;
      player.vy = (player.vy + 0.5 * move.y) * 0.98;
    }
    attitude.update(player, 1000 / 60);
  }
  return attitude;
}

test("a drifting ship has no flame", () => {
  expect(fly({ movement: thrust }, { x: 0, y: 0 }).engine).toEqual({ x: 0, y: 0 });
});

test("a ship that thrusts across its course points and burns the way that it thrusts", () => {
  const { engine, facing } = fly({ movement: thrust }, { x: 0, y: 1 });
  expect(Math.hypot(engine.x, engine.y - 1)).toBeLessThan(0.2);
  expect(facing).toBeCloseTo(Math.PI / 2, 1);
});

test("an armed ship points where it aims, unless it can only go forward", () => {
  expect(fly({ movement: thrust, weapon: {} }, { x: 0, y: 1 }).facing).toBe(3);
  expect(fly({ movement: { kind: "forward" }, weapon: {} }, { x: 0, y: 1 }).facing).toBe(2);
});
