import { expect, test } from "vitest";
import { Space } from "../../../shared/space/space.ts";
import { assistAim } from "./aim-assist.ts";

const space = new Space({ width: 1000, height: 1000, edgeX: "wrap", edgeY: "wrap" });
const self = { id: "me", team: 1, alive: true, x: 950, y: 500 };
const enemy = { id: "foe", team: 2, alive: true, x: 50, y: 510 };
const rules = { weapon: { range: 300 }, things: { rock: { shootable: true }, coin: {} } };
const aimAmong = (...others) => assistAim(space, rules, { self, players: [self, ...others], things: [] }, 0, 0.2);

test("the aim bends to a thing that can be shot, and not to a nearer one that cannot", () => {
  const things = [
    { kind: "coin", x: 0, y: 495 },
    { kind: "rock", x: 50, y: 510 },
  ];
  expect(assistAim(space, rules, { self, players: [self], things }, 0, 0.2)).toBeCloseTo(Math.atan(0.1));
});

test("the aim bends to the nearest enemy in its cone, across a seam", () => {
  expect(aimAmong({ ...enemy, id: "far", x: 150, y: 500 }, enemy)).toBeCloseTo(Math.atan(0.1));
});

test.each([
  ["a team-mate", { team: 1 }],
  ["the dead", { alive: false }],
  ["an enemy outside the cone", { y: 540 }],
  ["an enemy out of range", { x: 300 }],
])("the aim ignores %s", (_, changes) => {
  expect(aimAmong({ ...enemy, ...changes })).toBe(0);
});
