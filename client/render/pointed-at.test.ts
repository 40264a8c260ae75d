import { expect, test } from "vitest";
import { Space } from "../../shared/space/space.ts";
import { pointedAt } from "./pointed-at.ts";

const space = new Space({ width: 2000, height: 2000, edgeX: "wrap", edgeY: "wrap" });
/** Centred on (100, 100), two periods to the right. */
const view = { space, viewport: { x: 3900, y: -100, width: 400, height: 400 } };
const rock = { shape: "rock", pointer: true };
const looks = { large: rock, small: rock, goal: { shape: "goal", pointer: true }, coin: {} };
const thing = (kind, x, y, team = 0) => ({ kind, x, y, team, radius: 20 });
const arrows = (...things) => pointedAt(view, things, looks).map(({ offset }) => [offset.x, offset.y]);

test("an arrow takes the short way, through a corner, and each team's goal has its own", () => {
  expect(arrows(thing("goal", 900, 100, 1), thing("goal", 1700, 1800, 2), thing("coin", 500, 100))).toEqual([
    [-400, -300],
    [800, 0],
  ]);
});

test("things of one shape share an arrow to the nearest, and have none while a ghost of one is on screen", () => {
  const far = [thing("large", 900, 100), thing("small", 100, 600)];
  expect(arrows(...far)).toEqual([[0, 500]]);
  expect(arrows(...far, thing("small", 1950, 1950))).toEqual([]);
});
