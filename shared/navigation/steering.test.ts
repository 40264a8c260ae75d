import { describe, expect, test } from "vitest";
import { createMap } from "../map/game-map.ts";
import { GRID_KINDS } from "../map/terrain.ts";
import { BOX, drawn, scattered, shifted, somewhere, TORUS } from "../map/testing/terrains.ts";
import { Random } from "../sequence/random.ts";
import { Navigator } from "./navigator.ts";
import { Traveller, travel } from "./testing/traveller.ts";

const DRIFT = { kind: "thrust", acceleration: 0.3 };
const DRAGGED = { kind: "thrust", acceleration: 1, drag: 0.08 };
const NIMBLE = { kind: "forward", turnRate: 0.3 };
const WIDE = { kind: "forward", turnRate: 0.08 };
const named = (movements) => movements.map((movement) => [Object.values(movement).join(" "), movement]);
const open = createMap({ width: 2000, height: 2000, ...TORUS });

describe.each(named([DRIFT, DRAGGED, NIMBLE, WIDE]))("under %s", (_, movement) => {
  test.each(GRID_KINDS)("a traveller gets wherever a walker does among %s cells, and not much later", (kind) => {
    const random = new Random(2);
    const ticks = { walking: 0, steered: 0 };
    for (const edges of [TORUS, BOX]) {
      const map = scattered({ kind, ...edges, cellSize: 48, columns: 24, rows: 20, solid: 0.15 });
      for (let trip = 0; trip < 6; trip++) {
        const [from, goal] = [somewhere(map, random), somewhere(map, random)];
        const walker = travel(map, from, goal);
        const steered = travel(map, { ...from, heading: trip }, goal, movement);
        expect(steered.route.status).toBe(walker.route.status);
        // Among walls, one that cannot stop may have to settle for a pass within its turning circle.
        const miss = movement.turnRate ? 16 + 8 / movement.turnRate : 2;
        expect(map.space.distance(steered.body, walker.body)).toBeLessThan(miss);
        ticks.walking += walker.trail.length;
        ticks.steered += steered.trail.length;
      }
    }
    expect(ticks.steered).toBeLessThan((movement === WIDE ? 3 : 2.5) * ticks.walking);
  });

  test("a hunter catches a quarry that flees at three quarters of its speed", () => {
    const hunter = new Traveller(new Navigator({ map: open }, movement), { x: 1900, y: 1900 });
    const quarry = { x: 200, y: 100 };
    for (let tick = 0; open.space.distance(hunter.body, quarry) > 16; tick++) {
      expect(tick).toBeLessThan(300);
      quarry.x = open.space.confineX(quarry.x + 6);
      hunter.step(quarry);
    }
  });

  test("a journey moves with the world", () => {
    const map = scattered({ cellSize: 40, columns: 20, rows: 20, solid: 0.15 });
    const { map: moved, shift } = shifted(map, 12, 14);
    const random = new Random(6);
    for (let trip = 0; trip < 5; trip++) {
      const [from, goal] = [somewhere(map, random), somewhere(map, random)];
      const { trail } = travel(map, from, goal, movement);
      expect(travel(moved, shift(from), shift(goal), movement).trail).toEqual(trail.map(shift));
    }
  });
});

test("a ship stops on its goal without overshooting, nearly as soon as its thrust allows", () => {
  const goal = { x: 500, y: 1000 };
  const ship = travel(open, { x: 1900, y: 1000 }, goal, DRIFT);
  // 600 units at 8 a tick, and half of the time spent speeding up and of that spent slowing down.
  expect(ship.trail.length).toBeLessThan(1.1 * (600 / 8 + 8 / 0.3));
  for (let tick = 0; tick < 30; tick++) ship.step(goal);
  expect(Math.max(...ship.trail.map(({ x }) => open.space.offsetX(goal.x, x)))).toBeLessThan(1);
  expect(ship.body).toMatchObject({ x: expect.closeTo(500, 0), y: 1000, vx: 0, vy: 0 });
});

test("a ship slows down for each corner of a winding corridor, and never hits a wall", () => {
  const lines = [".........", "########.", ".........", ".########", "........."];
  const map = drawn(lines, { ...BOX, cellSize: 64 });
  const ship = travel(map, { x: 32, y: 32 }, { x: 544, y: 288 }, DRIFT);
  expect(ship.route.status).toBe("arrived");
  expect(ship.hardestJolt).toBeLessThan(1);
});

test("a goal inside the turning circle is reached, and not circled for ever", () => {
  // The circle's radius is 100.
  for (const goal of [40, -40, 100, 180].map((aside) => ({ x: 1000, y: 1000 + aside }))) {
    const { route, trail } = travel(open, { x: 1000, y: 1000 }, goal, WIDE);
    expect(route.status).toBe("arrived");
    expect(open.space.distance(trail.at(-2), goal)).toBeLessThan(8);
    expect(trail.length).toBeLessThan((1.3 * 2 * Math.PI) / WIDE.turnRate);
  }
});

test("one that cannot stop turns back by the side that has room", () => {
  const lines = Array.from({ length: 14 }, (_, row) => (row === 8 ? "#" : ".").repeat(40));
  const map = drawn(lines, { cellSize: 50 });
  // The shorter turn is to the right, where a wall is 50 units off.
  const cycle = travel(map, { x: 1000, y: 350 }, { x: 500, y: 360 }, WIDE);
  expect(cycle.route.status).toBe("arrived");
  expect(cycle.hardestJolt).toBeLessThan(1.01 * 8 * WIDE.turnRate);
});

test("in an endless corridor with no room to turn, it scrapes round in the end", () => {
  const map = drawn(["#".repeat(60), ".".repeat(60)], { cellSize: 64 });
  const cycle = travel(map, { x: 1000, y: 96 }, { x: 900, y: 96 }, WIDE);
  expect(cycle.route.status).toBe("arrived");
  expect(cycle.trail.length).toBeLessThan(map.space.width / 8);
});
