import { describe, expect, test, vi } from "vitest";
import { regions } from "../grid/connected.ts";
import { Search } from "../grid/search.ts";
import { createMap } from "../map/game-map.ts";
import { Cell, GRID_KINDS } from "../map/terrain.ts";
import {
  BOX,
  drawn,
  KINDS_AND_EDGES,
  mapOf,
  ODD_CELLS,
  scattered,
  shifted,
  somewhere,
  TORUS,
} from "../map/testing/terrains.ts";
import { Random } from "../sequence/random.ts";
import { canonicalInput } from "../sim/input.ts";
import { blankMover } from "../sim/mover.ts";
import { Physics } from "../sim/physics.ts";
import { Navigator } from "./navigator.ts";
import { WORK_PER_TICK } from "./plan-queue.ts";
import { Traveller, travel } from "./testing/traveller.ts";

function expectArrival({ route, body, navigator }, goal) {
  expect(route.status).toBe("arrived");
  expect(navigator.map.space.distance(body, goal)).toBeLessThan(1);
}

describe("a traveller arrives wherever open cells lead, and is blocked elsewhere", () => {
  const grounds = [
    ...KINDS_AND_EDGES,
    ...KINDS_AND_EDGES.map((options) => ({ ...options, cellSize: 51.7 })),
    ...ODD_CELLS.flatMap((cells) => [TORUS, BOX].map((edges) => ({ ...cells, ...edges }))),
    ...[16, 8, 20].map((cellSize) => ({ kind: "square", ...BOX, cellSize, block: Math.ceil(32 / cellSize) })),
  ];
  test.each(grounds.map((options) => [Object.values(options).join(" "), options]))("on %s", (_, options) => {
    const map = scattered({ columns: 20, rows: 16, solid: options.kind.startsWith("tri") ? 0.2 : 0.3, ...options });
    const { terrain } = map;
    const { labels } = regions(terrain.grid, (cell) => terrain.cells[cell] !== Cell.solid);
    const random = new Random(2);
    let arrivals = 0;
    for (let trip = 0; trip < 20; trip++) {
      const [from, goal] = [somewhere(map, random), somewhere(map, random)];
      const traveller = travel(map, { ...from, speed: [8, 8, 24, 5][trip % 4] }, goal);
      if (labels[terrain.cellAt(from.x, from.y)] !== labels[terrain.cellAt(goal.x, goal.y)]) {
        expect(traveller.route).toMatchObject({ status: "blocked", waypoints: [] });
        continue;
      }
      expectArrival(traveller, goal);
      arrivals++;
    }
    expect(arrivals).toBeGreaterThan(8);
  });
});

test.each(GRID_KINDS)("among small %s cells, a route leads back to wherever a player has walked from", (kind) => {
  const random = new Random(9);
  const physics = new Physics({});
  for (const [cellSize, solid] of [
    [20, 0.1],
    [10, 0.025],
  ]) {
    const map = scattered({ kind, cellSize, solid, columns: 40, rows: 40 });
    for (let trip = 0; trip < 10; trip++) {
      const start = somewhere(map, random);
      const body = { ...blankMover(), ...start };
      for (let leg = 0; leg < 20; leg++) {
        canonicalInput({ moveX: random.between(-2, 2), moveY: random.between(-2, 2) }, body.input);
        for (let tick = 0; tick < 15; tick++) physics.step(map, [body], [], "playing");
      }
      expectArrival(travel(map, body, start), start);
    }
  }
});

test("a gap that is too narrow for a player is gone round", () => {
  const wall = "#####.######..######";
  const map = drawn([...Array(5).fill(".".repeat(20)), wall, ...Array(5).fill(".".repeat(20))], {
    ...BOX,
    cellSize: 16,
  });
  const traveller = travel(map, { x: 88, y: 40 }, { x: 88, y: 140 });
  expectArrival(traveller, { x: 88, y: 140 });
  expect(traveller.trail.find(({ y }) => y > 84).x).toBeCloseTo(208, 0);
});

test("the way goes through a seam when that is shorter", () => {
  const lines = [".#........#.", ".#........#.", "............", ".#........#."];
  const [from, goal] = [80, 304].map((x) => ({ x, y: 16 }));
  const long = drawn(
    lines.map((line) => line.replace("........", "...##...")),
    { edgeX: "wrap", edgeY: "clamp" },
  );
  const { trail } = travel(long, from, goal);
  expect(trail.some(({ x }) => x > 370)).toBe(true);
  expect(trail.length).toBeLessThan(288 / 8 + 4);
});

test("slow ground is gone round when that is quicker, and crossed when it is not", () => {
  const crossed = (lines) => {
    const map = drawn(lines, { ...BOX, cellSize: 40 });
    const { trail } = travel(map, { x: 20, y: 20 }, { x: 340, y: 20 });
    return trail.filter(({ x, y }) => map.terrain.paceAt(x, y) < 1).length;
  };
  expect(crossed([".~~~~~~~.", ".........", "........."])).toBeLessThan(4);
  expect(crossed([...Array(5).fill("....~...."), "........."])).toBeGreaterThan(8);
});

test.each(GRID_KINDS)("a way round a wall of %s cells is nearly taut, and changes velocity seldom", (kind) => {
  const map = mapOf({ ...BOX, kind, columns: 30, rows: 30 }, (c, r) => Number((c === 14 || c === 15) && r < 20));
  const [from, tip, goal] = [5 * 30 + 3, 20 * 30 + 15, 8 * 30 + 27].map((cell) => map.terrain.centre(cell));
  const { trail, turns } = travel(map, from, goal);
  expect(trail.length * 8).toBeLessThan(1.15 * (map.space.distance(from, tip) + map.space.distance(tip, goal)));
  expect(turns).toBeLessThan(trail.length / 6);
});

test("a goal in a wall, or beyond a clamped edge, stands for the nearest place", () => {
  const map = drawn(["........", "...###..", "...###..", "...###..", "........"], BOX);
  expectArrival(travel(map, { x: 16, y: 80 }, { x: 185, y: 80 }), { x: 208, y: 80 });
  expectArrival(travel(map, { x: 16, y: 80 }, { x: 900, y: 80 }), { x: 240, y: 80 });
  expectArrival(travel(map, { x: 110, y: 80 }, { x: 240, y: 80 }), { x: 240, y: 80 });
  expect(travel(drawn(["##", "##"]), { x: 9, y: 9 }, { x: 40, y: 40 }).route.status).toBe("blocked");
});

test("on open ground the way is straight, at any speed", () => {
  const map = createMap({ width: 1000, height: 1000, ...TORUS });
  for (const speed of [8, 24]) {
    const traveller = travel(map, { x: 950, y: 10, speed }, { x: 190, y: 910 });
    expectArrival(traveller, { x: 190, y: 910 });
    expect(traveller.trail.length).toBeLessThanOrEqual(Math.ceil(260 / speed) + 2);
  }
});

test("a traveller that is moved, or given a new goal, finds its way again", () => {
  const map = scattered({ columns: 30, rows: 30, solid: 0.1 });
  const random = new Random(4);
  const traveller = new Traveller(new Navigator({ map }), somewhere(map, random));
  for (let trip = 0; trip < 20; trip++) {
    const goal = somewhere(map, random);
    traveller.travel(somewhere(map, random), 5).travel(goal, trip % 2 ? 10 : 3000);
    const pushed = map.terrain.nearestFit({ x: traveller.body.x + 60, y: traveller.body.y - 30 }, 16);
    Object.assign(traveller.body, trip % 3 ? pushed : somewhere(map, random));
    expectArrival(traveller.travel(goal), goal);
  }
});

test.each(GRID_KINDS)("a hunter catches a slower quarry among %s cells, and seldom searches", (kind) => {
  const map = scattered({ kind, cellSize: 40, columns: 40, rows: 40, solid: 0.12, slow: 0 });
  const navigator = new Navigator({ map });
  const random = new Random(5);
  const quarry = new Traveller(new Navigator({ map }), { ...somewhere(map, random), speed: 5 });
  const searches = vi.spyOn(Search.prototype, "pathTo");
  let ticks = 0;
  for (let hunt = 0; hunt < 6; hunt++) {
    const hunter = new Traveller(navigator, somewhere(map, random));
    let refuge = somewhere(map, random);
    for (let tick = 0; map.space.distance(hunter.body, quarry.body) > 16; tick++, ticks++) {
      expect(tick).toBeLessThan(600);
      navigator.beginTick();
      quarry.navigator.beginTick();
      if (quarry.step(refuge) !== "moving") refuge = somewhere(map, random);
      hunter.step(quarry.body);
    }
  }
  expect(searches.mock.calls.length).toBeLessThan(ticks / 5);
  searches.mockRestore();
});

describe("with 200 travellers on a large map", () => {
  // The wall leaves one gap, far from the short errand.
  const map = mapOf({ ...BOX, columns: 100, rows: 100 }, (c, r) =>
    Number(c === 48 ? r < 98 : c % 4 === 2 && r % 3 === 1),
  );
  const at = (column, row) => map.terrain.centre(row * 100 + column);

  function crowd() {
    const navigator = new Navigator({ map });
    const errands = Array.from({ length: 200 }, (_, n) => [new Traveller(navigator, at(47, n % 60)), at(49, n % 50)]);
    const tick = () => {
      navigator.beginTick();
      return errands.map(([traveller, goal]) => traveller.step(goal));
    };
    return { navigator, errands, tick };
  }

  test("no tick goes over its budget, and all get their way in the end", () => {
    const { tick } = crowd();
    const { next } = Search.prototype;
    let settled = 0;
    Search.prototype.next = function () {
      settled++;
      return next.call(this);
    };
    const served = new Set();
    const counts = [];
    try {
      while (served.size < 200 && counts.length < 1000) {
        settled = 0;
        for (const [n, status] of tick().entries()) if (status === "moving") served.add(n);
        counts.push(settled);
      }
    } finally {
      Search.prototype.next = next;
    }
    expect(served.size).toBe(200);
    expect(Math.max(...counts)).toBeGreaterThan(WORK_PER_TICK / 2);
    expect(Math.max(...counts)).toBeLessThan(WORK_PER_TICK * 1.05);
  });

  test("a short errand does not wait for the long ones", () => {
    const { navigator, tick } = crowd();
    for (let ticks = 0; ticks < 90; ticks++) tick();
    const traveller = new Traveller(navigator, at(1, 1));
    traveller.step(at(3, 1));
    expect(tick()).toContain("planning");
    expect(traveller.step(at(3, 1))).toBe("moving");
  });
});

test("a journey repeats exactly, whatever was cached, and moves with the world", () => {
  const options = { cellSize: 16, block: 2, columns: 20, rows: 20, solid: 0.2 };
  const map = scattered(options);
  const { map: moved, shift } = shifted(map, 22, 14);
  const random = new Random(6);
  for (let trip = 0; trip < 10; trip++) {
    const [from, goal] = [somewhere(map, random), somewhere(map, random)];
    const { trail } = travel(map, from, goal);
    expect(travel(map, from, goal).trail).toEqual(trail);
    expect(travel(moved, shift(from), shift(goal)).trail).toEqual(trail.map(shift));
  }
});
