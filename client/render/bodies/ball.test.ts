import { expect, test } from "vitest";
import { Ball } from "./ball.ts";

test("a quarter of a roll carries the top of a ball to its front, whichever way it goes", () => {
  const ball = new Ball();
  ball.panels[0].out = [0, 0, 1];
  for (let step = 0; step < 10; step++) ball.roll({ x: (0.6 * Math.PI) / 20, y: (-0.8 * Math.PI) / 20 });
  expect(ball.panels[0].out).toEqual([0.6, -0.8, 0].map((part) => expect.closeTo(part)));
});

test("after a long match its twelve pentagons are still on the ball, each with five neighbours", () => {
  const ball = new Ball();
  for (let step = 0; step < 5000; step++) ball.roll({ x: Math.sin(step / 50), y: Math.cos(step / 31) });
  const isNeighbour = (a, b) => Math.abs(Math.hypot(...a.map((part, axis) => part - b[axis])) - 1.0515) < 0.001;
  const neighbours = ball.panels.map((panel) => ball.panels.filter(({ out }) => isNeighbour(panel.out, out)).length);
  expect(neighbours).toEqual(new Array(12).fill(5));
});
