import { expect, test } from "vitest";
import { builtInMapNames, loadMap } from "../../../mapfiles/load.ts";
import { football, World } from "../../index.ts";
import { openMap, put, run } from "../../sim/testing/worlds.ts";
import { playBots } from "../testing/bot-match.ts";
import { playShifted } from "../testing/shifted.ts";

/** Blue defends (500, 500) and Orange (1500, 500). `a` and `c` are Blue. */
function match() {
  const world = new World({ map: openMap({ height: 1000 }), mode: football });
  const [a, b, c] = ["a", "b", "c"].map((id, n) => put(world, id, 100 * n, 0));
  return { world, a, b, c };
}

function kick(world, player, from, way) {
  Object.assign(world.data.ball, { ...from, vx: 0, vy: 0 });
  world.spawn(player, { x: from.x - 35 * way.x, y: from.y - 35 * way.y });
  run(world, 2, { [player.id]: { moveX: way.x, moveY: way.y } });
}

test.each([
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
])("a ball that rolls in along (%i, %i) is a goal", (x, y) => {
  const { world, a } = match();
  kick(world, a, { x: 1500 - 200 * x, y: 500 - 200 * y }, { x, y });
  run(world, 30);
  expect([world.teamScores, a.score, a.detail]).toEqual([[0, 1, 0], 11, "1 goal"]);
  expect(world.events.at(-1)).toMatchObject({ name: "cheer", data: { team: 1 } });
});

test("a pass earns an assist, and the next kick-off is on the other halfway line with each team on its own side", () => {
  const { world, a, b, c } = match();
  kick(world, c, { x: 1000, y: 100 }, { x: 1, y: 0 });
  kick(world, a, { x: 1350, y: 500 }, { x: 1, y: 0 });
  run(world, 100);
  expect([a.score, c.score]).toEqual([10, 1 + 5]);
  expect([world.data.ball, a, b].map(({ x, y }) => [x, y])).toEqual([
    [1000, 500],
    [830, 500],
    [1170, 500],
  ]);
});

test("an own goal counts for the other team, and earns nothing", () => {
  const { world, a } = match();
  kick(world, a, { x: 650, y: 500 }, { x: -1, y: 0 });
  run(world, 30);
  expect([world.teamScores, a.score, world.notices]).toEqual([[0, 0, 1], 1, ["Goal for Orange!"]]);
});

test("a dash adds about 55 units, once in a second and a half however long it is held", () => {
  const { world, a } = match();
  run(world, 45, { a: { moveY: 1, buttons: { dash: true } } });
  expect(a.y - 45 * 8).toBeGreaterThan(50);
  expect(a.y - 45 * 8).toBeLessThan(56);
});

test("the teams change ends at half-time", () => {
  const { world } = match();
  run(world, 90 * 30 + 1);
  expect(world.data.pitch.goalOf(1).x).toBe(1500);
});

test.each([
  [200, { x: 13, y: 13 }, true],
  [200, { x: 300, y: 300 }, false],
])("after %i ticks, whether a ball left at %j has been dropped at the spot is %s", (ticks, place, dropped) => {
  const world = new World({ map: openMap({ edgeX: "clamp", edgeY: "clamp" }), mode: football });
  kick(world, put(world, "a", 0, 0), { x: 1000, y: 100 }, { x: 1, y: 0 });
  Object.assign(world.data.ball, place, { vx: 0 });
  run(world, ticks);
  expect(world.data.ball).toMatchObject(dropped ? { x: 1000, y: 1000 } : place);
});

test("the same match moved across the corner ends the same, moved", () => {
  const map = openMap({ width: 1200, height: 600 });
  const unmoved = playShifted(football, map, { x: 0, y: 0 }, 1800);
  expect(Math.max(...unmoved.scores)).toBeGreaterThan(10);
  expect(playShifted(football, map, { x: 311.5, y: -287.25 }, 1800)).toEqual(unmoved);
});

test.each(builtInMapNames())("bots score on %s", (name) => {
  const { world, misplaced } = playBots({ mode: football, map: loadMap(name), bots: 4, seconds: 120 });
  expect([world.teamScores[1] + world.teamScores[2] > 0, misplaced]).toEqual([true, 0]);
});
