import { expect, test, vi } from "vitest";
import { Grid } from "../grid/grid.ts";
import { Random } from "../sequence/random.ts";
import { randomPlace } from "../sim/spawning.ts";
import { editableCopy } from "./editable.ts";
import { createMap } from "./game-map.ts";
import { Regions } from "./regions.ts";
import { Cell } from "./terrain.ts";
import { BOX, drawn, KINDS_AND_EDGES, mapOf, scattered, TORUS } from "./testing/terrains.ts";
import { Walkability } from "./walkability.ts";

test("a change to one copy reaches neither the map nor another copy", () => {
  const map = drawn(["S...", "...."]);
  const [mine, yours] = [editableCopy(map), editableCopy(map)];
  expect([mine.terrain.setCell(0, Cell.solid), mine.terrain.setCell(0, Cell.solid)]).toEqual([true, false]);
  const seen = ({ terrain }) => [terrain.fits(16, 16, 16), terrain.spawns.length, terrain.grid.values[0]];
  expect([map, yours, mine, editableCopy(mine)].map(seen)).toEqual([
    [true, 1, Cell.spawn],
    [true, 1, Cell.spawn],
    [false, 0, Cell.solid],
    [false, 0, Cell.solid],
  ]);
});

test("a wrong change is refused, and changes nothing", () => {
  const map = drawn(["..", ".."]);
  const { terrain } = editableCopy(map);
  expect(() => map.terrain.setCell(0, Cell.solid)).toThrow("world.setCell");
  for (const cell of [-1, 4, 0.5, "0", undefined]) expect(() => terrain.setCell(cell, 1)).toThrow("from 0 to 3");
  for (const value of [4, -1, 0.5, "1", true, undefined]) expect(() => terrain.setCell(0, value)).toThrow("Cell.solid");
  expect([terrain.revision, ...terrain.cells]).toEqual([0, 0, 0, 0, 0]);
  expect(() => editableCopy(createMap({ width: 99, height: 99, ...TORUS }))).toThrow("no grid");
});

test.each(KINDS_AND_EDGES)(
  "on $kind, $edgeX by $edgeY, a changed copy answers as a map that was made so",
  (options) => {
    const random = new Random(5);
    const map = editableCopy(scattered({ ...options, cellSize: 24, columns: 36, rows: 4, solid: 0.15, slow: 0 }));
    const { terrain, space } = map;
    const { grid } = terrain;
    const answers = (ground) => ({
      spawns: ground.spawns,
      delay: Walkability.of(ground).delay(ground.centre(0), ground.centre(15)),
      steps: Array.from(ground.cells, (value, cell) =>
        value === Cell.solid ? [] : grid.neighbours(cell).map((next) => Walkability.of(ground).stepCost(cell, next)),
      ).join(),
    });
    for (let round = 0; round < 3; round++) {
      answers(terrain);
      for (let n = 0; n < 1 + 4 * round; n++) terrain.setCell(random.below(grid.size), random.below(4));
      expect(answers(terrain)).toEqual(answers(createMap({ ...space, grid: terrain.options }).terrain));
    }
  },
);

test("the work that a change causes is the same on a map 64 times as large", () => {
  const work = (side) => {
    const map = mapOf({ ...BOX, cellSize: 16, columns: side, rows: side }, (column) => Number(column === 20));
    Regions.of(map.terrain);
    const copy = editableCopy(map);
    const { terrain, space } = copy;
    const counted = vi.spyOn(Grid.prototype, "neighboursInto");
    // This door is the only way between two parts of the map.
    for (const value of [Cell.open, Cell.solid, Cell.open, Cell.solid]) {
      terrain.setCell(10 * side + 20, value);
      Regions.of(terrain).mayConnect(0, 30);
      Walkability.of(terrain).stepCost(10 * side + 18, 10 * side + 19);
      randomPlace(copy, new Random(1), { x: space.x + 500, y: space.y + 400, width: 50, height: 50 });
    }
    const { length } = counted.mock.calls;
    counted.mockRestore();
    return length;
  };
  expect(work(64)).toBeGreaterThan(0);
  expect(work(512)).toBe(work(64));
});

test("random places include a room that has been opened, and leave out one that has been shut", () => {
  const lines = ["S.........#..", "..........#..", "..........###", "..........#..", "............."];
  const map = editableCopy(drawn(lines, { ...BOX, cellSize: 40 }));
  const random = new Random(1);
  const turnsUp = (y) => {
    const room = { x: 440, y, width: 80, height: 80 };
    const place = randomPlace(map, random, room);
    return place.x > room.x && place.y > y && place.y < y + room.height;
  };
  expect([turnsUp(0), turnsUp(120)]).toEqual([false, true]);
  map.terrain.setCell(10, Cell.open);
  map.terrain.setCell(4 * 13 + 10, Cell.solid);
  expect([turnsUp(0), turnsUp(120)]).toEqual([true, false]);
  map.terrain.setCell(10, Cell.solid);
  expect(turnsUp(0)).toBe(false);
});

test("on a map that begins as solid rock, the biggest cave that is dug is the one played in", () => {
  const map = editableCopy(drawn(["########", "########"], { ...BOX, cellSize: 40 }));
  for (const cell of [0, 4, 5, 6]) map.terrain.setCell(cell, Cell.open);
  const random = new Random(1);
  for (let n = 0; n < 20; n++) expect(randomPlace(map, random, map.space).x).toBeGreaterThan(160);
});
