import { describe, expect, test } from "vitest";
import { regions } from "../grid/connected.ts";
import { Grid } from "../grid/grid.ts";
import { lattices } from "../grid/lattice.ts";
import { Floor } from "./check/floor.ts";
import { checkMap } from "./check.ts";
import { createMap } from "./game-map.ts";
import { GRID_KINDS } from "./terrain.ts";
import { BOX, drawn, scattered } from "./testing/terrains.ts";

const drawnMap = (rows, options) => drawn(rows, { ...BOX, cellSize: 48, ...options });
const warningsOf = (rows, options) => checkMap(drawnMap(rows, options)).warnings;
const only = (pattern) => [expect.stringMatching(pattern)];

test("counts the cells of each sort", () => {
  expect(checkMap(drawnMap(["..#.", ".~..", "S..#"], { cellSize: 32, x: -5 }))).toEqual({
    ...{ grid: "square", columns: 4, rows: 3, x: -5, y: 0, width: 128, height: 96, edgeX: "clamp", edgeY: "clamp" },
    ...{ solid: 2, slow: 1, spawns: 1, regions: 1, objects: 0, warnings: [] },
  });
});

test("open ground is one region with no grid", () => {
  const map = createMap({ width: 300, height: 200, edgeX: "wrap", edgeY: "clamp" });
  expect(checkMap(map)).toMatchObject({ grid: null, width: 300, solid: 0, spawns: 0, regions: 1, warnings: [] });
});

test("a wall parts two spawns, unless a seam joins them; cells that share only a corner are apart", () => {
  const rows = ["S#.", ".#S"];
  expect(checkMap(drawnMap(rows))).toMatchObject({ regions: 2, warnings: only(/0,0 and 2,1 cannot reach each other/) });
  expect(checkMap(drawnMap(rows, { edgeX: "wrap" }))).toMatchObject({ regions: 1, warnings: [] });
  expect(checkMap(drawnMap(["S#", "#S"])).regions).toBe(2);
});

test("a sealed room matters only where players could start in it", () => {
  expect(warningsOf(["S#.", "S#."])).toEqual([]);
  expect(warningsOf([".#.", ".#."])).toEqual(only(/no spawns.*2 separate regions/));
});

test("warns of a map where no one can stand", () => {
  expect(checkMap(drawnMap(["##", "##"]))).toMatchObject({ regions: 0, warnings: only(/every cell is solid/) });
  expect(warningsOf(Array(4).fill(".#.#"), { cellSize: 16 })).toContainEqual(expect.stringMatching(/all open ground/));
});

test("names a few of many parted spawns", () => {
  expect(warningsOf(["S#".repeat(50), "##".repeat(50)])).toEqual(only(/^the spawns at 0,0, 2,0, 4,0, 6,0 and 46 more/));
});

describe("with cells smaller than a player", () => {
  /** Two rooms 12 cells deep, with a door of `gap` cells that begins at row `top`. */
  const rooms = (gap, top, right = "S") =>
    Array.from({ length: 12 }, (_, row) => {
      const wall = (row - top + 12) % 12 < gap ? "." : "#";
      return row === 6 ? `....S....${wall}....${right}....` : `.........${wall}.........`;
    });

  describe.each([
    ["in the wall", 2, "clamp"],
    ["beside a clamped edge", 0, "clamp"],
    ["across a seam", 11, "wrap"],
  ])("a door %s", (_, top, edgeY) => {
    test.each([
      [16, 2],
      [11, 3],
      [10, 4],
      [31, 2],
    ])("of cells of %d must be %d wide", (cellSize, gap) => {
      expect(warningsOf(rooms(gap, top), { cellSize, edgeY })).toEqual([]);
      expect(warningsOf(rooms(gap - 1, top), { cellSize, edgeY })).toEqual(
        only(/4,6 and 14,6 cannot reach each other: every way between them is narrower than a player/),
      );
    });
  });

  test("a diagonal gap of 22.6 units is too tight, and one of 35.8 is not", () => {
    const split = (right) => [
      ...["........", "...S....", "........", "........", "###....."],
      ...["........", right, "........", "........", "...S....", "........"],
    ];
    expect(warningsOf(split("....####"), { cellSize: 16 })).toEqual(only(/cannot reach each other/));
    expect(warningsOf(split(".....###"), { cellSize: 16 })).toEqual([]);
  });

  test("warns of a room without a spawn behind a tight door", () => {
    expect(warningsOf(rooms(1, 2, "."), { cellSize: 16 })).toEqual(only(/ground at 1\d,\d+ lies beyond a passage/));
  });

  test("says so when a map is too large for passages to be tested quickly, and tests them if asked", () => {
    const rows = [...rooms(1, 2).map((row) => row.padEnd(800, "#")), ...Array(700).fill("#".repeat(800))];
    const map = drawnMap(rows, { cellSize: 16 });
    expect(checkMap(map).warnings).toEqual(only(/not tested.*--full/));
    expect(checkMap(map, { full: true }).warnings).toEqual(only(/cannot reach each other/));
  });

  test("warns of a spawn against a wall", () => {
    expect(warningsOf(["#....", "#S...", "#....", "#..S.", "#...."], { cellSize: 16 })).toEqual(
      only(/^the spawn at 1,1 is too tight/),
    );
  });

  /** The connected areas in which a circle fits, found by trying a point every two units or so. */
  function fineAreas({ space, terrain }, radius) {
    const [columns, rows] = [Math.round(space.width / 2), Math.round(space.height / 2)];
    const grid = new Grid({ lattice: lattices.square, columns, rows, edgeX: space.edgeX, edgeY: space.edgeY });
    const [stepX, stepY] = [space.width / columns, space.height / rows];
    const { labels } = regions(grid, (n) => {
      const { x, y } = space.confine({ x: (n % columns) * stepX, y: grid.rowOf(n) * stepY }, radius);
      return terrain.fits(x, y, radius);
    });
    return ({ x, y }) => labels[grid.cell(Math.floor(x / stepX), Math.floor(y / stepY))];
  }

  test.each(GRID_KINDS)("on %s cells, joins what a wider body can join, and nothing that a thinner cannot", (kind) => {
    const cellSize = kind.startsWith("hex") ? 16 : 22;
    const map = scattered({ kind, cellSize, x: 0, y: 0, columns: 12, rows: 12, solid: 0.28, edgeY: "clamp", seed: 2 });
    const floor = new Floor(map.terrain);
    const [thin, wide] = [fineAreas(map, 13), fineAreas(map, 20)];
    const places = [...map.terrain.cells.keys()]
      .flatMap((cell) => [map.terrain.centre(cell), map.space.confine(map.terrain.polygon(cell)[0])])
      .filter(({ x, y }) => map.terrain.fits(x, y, 16) && map.space.confineY(y, 16) === y)
      .map((place) => ({ area: floor.areaAt(place), thin: thin(place), wide: wide(place) }));
    const pairs = places.flatMap((a, n) => places.slice(0, n).map((b) => [a, b]));
    const [joined, parted] = [true, false].map((same) => pairs.filter(([a, b]) => (a.area === b.area) === same));
    expect(Math.min(joined.length, parted.length)).toBeGreaterThan(10);
    expect(joined.filter(([a, b]) => a.thin !== b.thin)).toEqual([]);
    expect(parted.filter(([a, b]) => a.wide >= 0 && a.wide === b.wide)).toEqual([]);
  });
});
