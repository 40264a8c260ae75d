import { expect, onTestFinished, test, vi } from "vitest";
import { Search } from "../grid/search.ts";
import { editableCopy } from "../map/editable.ts";
import { createMap } from "../map/game-map.ts";
import { Cell, GRID_KINDS } from "../map/terrain.ts";
import { BOX, drawn, mapOf, scattered, shifted, somewhere, TORUS } from "../map/testing/terrains.ts";
import { Random } from "../sequence/random.ts";
import { Navigator } from "./navigator.ts";
import { Traveller, travel } from "./testing/traveller.ts";

/** A navigator on a map that gets a copy of its own at the first change, as a world's does. */
function changing(map, movement?) {
  const source = { map };
  const setCell = (cell, value) => {
    if (source.map === map) source.map = editableCopy(map);
    source.map.terrain.setCell(cell, value);
  };
  return { navigator: new Navigator(source, movement), setCell };
}

function countSettledCells() {
  const next = vi.spyOn(Search.prototype, "next");
  onTestFinished(() => next.mockRestore());
  return () => next.mock.calls.length;
}

const ROOMS = ["....#....", ".........", "....#....", "....#....", "....#....", "........."];
const rooms = drawn(ROOMS, { ...BOX, cellSize: 48 });
const [DOOR, FAR_DOOR] = [1 * 9 + 4, 5 * 9 + 4];
const [WEST, EAST] = [24, 408].map((x) => ({ x, y: 72 }));

test.each([{ kind: "direct" }, { kind: "thrust", acceleration: 0.5 }, { kind: "forward", turnRate: 0.3 }])(
  "under $kind, a door that closes ahead is gone round, with no walk up to it",
  (movement) => {
    const { navigator, setCell } = changing(rooms, movement);
    const traveller = new Traveller(navigator, WEST).travel(EAST, 5);
    setCell(DOOR, Cell.solid);
    traveller.travel(EAST, 1);
    expect(traveller.route.waypoints.some(({ y }) => y > 240)).toBe(true);
    expect(traveller.travel(EAST).route.status).toBe("arrived");
  },
);

test("a door that opens is used, by one who was blocked and by one on the long way round", () => {
  const { navigator, setCell } = changing(rooms);
  for (const door of [DOOR, FAR_DOOR]) setCell(door, Cell.solid);
  const traveller = new Traveller(navigator, WEST).travel(EAST);
  expect(traveller.route.status).toBe("blocked");
  setCell(FAR_DOOR, Cell.open);
  for (let tick = 0; tick < 12; tick++) traveller.travel(EAST, 1);
  expect(traveller.route.status).toBe("moving");
  setCell(DOOR, Cell.open);
  expect(traveller.travel(EAST).route.status).toBe("arrived");
  expect(Math.max(...traveller.trail.map(({ y }) => y))).toBeLessThan(200);
});

test("a wall that is dug through joins regions that the map kept apart", () => {
  const { navigator, setCell } = changing(drawn(["..##..", "..##.."], { ...BOX, cellSize: 48 }));
  const goal = { x: 264, y: 24 };
  const status = () => new Traveller(navigator, { x: 24, y: 24 }).travel(goal).route.status;
  setCell(8, Cell.open);
  expect(status()).toBe("blocked");
  setCell(9, Cell.slow);
  expect(status()).toBe("arrived");
});

test("changes far from the way start no search, and a goal that is walled in needs no search of the map", () => {
  const map = mapOf({ ...TORUS, columns: 400, rows: 400 }, (column, row) => Number(column === 10 && row < 9));
  const { grid } = map.terrain;
  const [from, goal] = [5, 30].map((column) => map.terrain.centre(grid.cell(column, 4)));
  const { navigator, setCell } = changing(map);
  const traveller = new Traveller(navigator, from).travel(goal, 2);
  const settled = countSettledCells();
  for (let tick = 0; tick < 30; tick++) {
    setCell(grid.cell(200 + (tick % 3), 200), tick % 2);
    traveller.travel(goal, 1);
  }
  expect(settled()).toBe(0);
  for (const cell of grid.neighbours(grid.cell(30, 4))) setCell(cell, Cell.solid);
  expect(traveller.travel(goal, 3).route.status).toBe("blocked");
  expect(settled()).toBeLessThan(2000);
});

test("a search of half the map is given up when the door that it went past opens again", () => {
  const map = mapOf({ ...BOX, columns: 1000, rows: 1000 }, (column, row) => Number(column === 500 && row !== 4));
  const { grid } = map.terrain;
  const [from, goal] = [490, 510].map((column) => map.terrain.centre(grid.cell(column, 8)));
  const { navigator, setCell } = changing(map);
  setCell(grid.cell(500, 4), Cell.solid);
  const traveller = new Traveller(navigator, from).travel(goal, 5);
  expect(traveller.route.status).toBe("planning");
  setCell(grid.cell(500, 4), Cell.open);
  expect(traveller.travel(goal, 11).route.status).toBe("moving");
});

test("a long search ends, though a door on the far side of the map never stops moving", () => {
  const map = mapOf({ ...BOX, columns: 300, rows: 300 }, (column, row) => Number(column === 150 && row < 299));
  const [from, goal] = [149, 151].map((cell) => map.terrain.centre(cell));
  const { navigator, setCell } = changing(map);
  const crowd = Array.from({ length: 3 }, () => new Traveller(navigator, from));
  for (let tick = 0; crowd.some(({ route }) => route.status !== "moving"); tick++) {
    expect(tick).toBeLessThan(300);
    setCell(299 * 300, tick % 2);
    setCell(299 * 300 + 1, 1 - (tick % 2));
    navigator.beginTick();
    for (const traveller of crowd) traveller.step(goal);
  }
});

test.each(GRID_KINDS)("after any changes to %s cells, a journey is the one on a map that was made so", (kind) => {
  const random = new Random(3);
  const { navigator, setCell } = changing(scattered({ kind, cellSize: 20, columns: 44, rows: 36, solid: 0.03 }));
  // The last round has more changes than a terrain remembers.
  for (const changes of [1, 30, 30, 1500]) {
    const radius = random.pick([7, 16, 21.5]);
    const [from, goal] = [0, 1].map(() => ({ ...somewhere(navigator.map, random, radius), radius }));
    const { trail } = travel(navigator.map, from, goal);
    for (let n = 0; n < changes; n++) setCell(random.below(44 * 36), random.next() < 0.03 ? Cell.solid : Cell.open);
    const { space, terrain } = navigator.map;
    const midway = trail[trail.length >> 1];
    setCell(terrain.cellAt(midway.x, midway.y), Cell.solid);
    const start = { ...terrain.nearestFit(from, radius), radius };
    const fresh = createMap({ ...space, grid: terrain.options });
    expect(travel(navigator.map, start, goal).trail).toEqual(travel(fresh, start, goal).trail);
  }
});

test("a journey through doors that keep changing moves with the world", () => {
  const map = scattered({ cellSize: 40, columns: 20, rows: 20, solid: 0.15 });
  const journey = ({ map: ground, shift, shiftCell }) => {
    const random = new Random(8);
    const { navigator, setCell } = changing(ground);
    const traveller = new Traveller(navigator, { ...shift(somewhere(map, random, 18)), radius: 18 });
    for (let trip = 0; trip < 6; trip++) {
      const goal = shift(somewhere(map, random));
      for (let tick = 0; tick < 60; tick++) {
        setCell(shiftCell(random.below(400)), random.next() < 0.2 ? Cell.solid : Cell.open);
        traveller.travel(goal, 1);
      }
    }
    return traveller.trail;
  };
  const moved = shifted(map, 14, 8);
  const trail = journey(shifted(map, 0, 0));
  expect(new Set(trail.map(({ x }) => x)).size).toBeGreaterThan(150);
  expect(journey(moved)).toEqual(trail.map(moved.shift));
});

const GAPS = [...Array(7).fill(".".repeat(24)), "##.#####..######.....###", ...Array(7).fill(".".repeat(24))];
const gaps = drawn(GAPS, { ...BOX, cellSize: 20 });
const crossing = ({ trail }) => Math.floor(trail.find(({ y }) => y >= 150).x / 20);

test.each([
  [1, [2]],
  [10, [2]],
  [10.5, [8, 9]],
  [20, [8, 9]],
  [21, [17, 18]],
  [50, [18]],
])("a body of radius %d takes the nearest gap that it fits through", (radius, columns) => {
  const traveller = travel(gaps, { x: 50, y: 60, radius }, { x: 50, y: 240 });
  expect(traveller.route.status).toBe("arrived");
  expect(columns).toContain(crossing(traveller));
});

test("a body that grows on its way looks for a wider gap, and one that outgrows them all is blocked until it shrinks", () => {
  const goal = { x: 60, y: 240 };
  const traveller = new Traveller(new Navigator({ map: gaps }), { x: 60, y: 60, radius: 8 }).travel(goal, 1);
  traveller.body.radius = 51;
  expect(traveller.travel(goal, 3).route.status).toBe("blocked");
  traveller.body.radius = 18;
  for (let tick = 0; tick < 12; tick++) traveller.travel(goal, 1);
  expect(traveller.travel(goal).route.status).toBe("arrived");
  expect([8, 9]).toContain(crossing(traveller));
});
