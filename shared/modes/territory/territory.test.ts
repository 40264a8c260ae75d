import { describe, expect, test } from "vitest";
import { territory, World } from "../../index.ts";
import { Random } from "../../sequence/random.ts";
import { EDGE_RULES, GRID_KINDS, gridMap, openMap, put, run, scattered } from "../../sim/testing/worlds.ts";
import { Board } from "./board.ts";
import { Census } from "./census.ts";
import { cellsEntered } from "./crossing.ts";
import { Pockets } from "./pockets.ts";

const EVERY_GRID = GRID_KINDS.flatMap((kind) => EDGE_RULES.map((edges) => ({ kind, ...edges })));
const MOVES = { R: { moveX: 1 }, L: { moveX: -1 }, D: { moveY: 1 }, U: { moveY: -1 } };

/** A 24 by 24 map of squares, where pockets hold up to 72 cells, with a Blue player in one of them. */
function game(column, row, options = {}) {
  const world = new World({ map: gridMap(options), mode: territory });
  const blue = put(world, "blue", column * 48 + 24, row * 48 + 24);
  /** "R3 D2" flies three cells right and two down. Returns the number of Blue cells. */
  const fly = (route, id = "blue") => {
    for (const leg of route.split(" ")) run(world, 6 * Number(leg.slice(1)), { [id]: MOVES[leg[0]] });
    return world.paint.filter((value) => (value & 7) === 1).length;
  };
  return { world, blue, fly };
}

describe("a loop", () => {
  test.each([
    ["in mid-map", 10, 10],
    ["across an edge", 22, 10],
    ["round the corner", 22, 21],
  ])("%s captures what it encloses as it closes", (_where, column, row) => {
    const { blue, fly } = game(column, row);
    expect(fly("R4 D4 L4 U2")).toBe(15);
    expect(fly("U1")).toBe(25);
    expect(blue).toMatchObject({ score: 25, detail: "1 capture", notice: { text: "Captured 9 cells" } });
  });

  test("takes the enemy's cells, and leaves walls", () => {
    const { world, fly } = game(10, 10, { cellAt: (column, row) => Number(column === 13 && row === 13) });
    put(world, "orange", 11.5 * 48, 11.5 * 48);
    fly("R2", "orange");
    expect(fly("R5 D5 L5 U5")).toBe(35);
  });

  test("that an enemy has crossed is open, until it is mended", () => {
    const { world, fly } = game(10, 10);
    put(world, "orange", 12.5 * 48, 9.5 * 48);
    fly("R4");
    fly("D1", "orange");
    expect(fly("D4 L4 U4")).toBe(15);
    expect(fly("R2")).toBe(25);
  });

  test("captures an eighth of the open cells, and no more", () => {
    expect(game(0, 0).fly("R9 D10 L9 U10")).toBe(10 * 11);
    expect(game(0, 0).fly("R10 D10 L10 U10")).toBe(40);
  });

  test("right round the world encloses nothing, nor do two that cross", () => {
    const { fly } = game(5, 5);
    expect(fly("R24")).toBe(24);
    expect(fly("D24")).toBe(47);
  });

  test("right round the world captures a narrow band against another, or against a clamped edge", () => {
    expect(game(5, 5).fly("R24 D3 R24")).toBe(4 * 24);
    expect(game(5, 2, { edgeY: "clamp" }).fly("R24")).toBe(3 * 24);
    expect(game(5, 12, { edgeY: "clamp" }).fly("R24")).toBe(24);
  });

  test("may use clamped edges and walls as fence", () => {
    expect(game(3, 0, { edgeX: "clamp", edgeY: "clamp" }).fly("D3 L3")).toBe(16);
    expect(game(1, 5, { cellAt: (column) => Number(column === 0) }).fly("R3 D3 L3")).toBe(16);
  });
});

test("a team scores its biggest area and twice its longest line; a raid splits both, and the lesser part fades", () => {
  const { world, fly } = game(20, 5);
  put(world, "orange", 23.5 * 48, 4.5 * 48);
  fly("R10 D1");
  run(world, 10);
  expect(world.teamScores).toEqual([0, 12 + 2 * 11, 1 + 2 * 1]);
  fly("D2", "orange");
  run(world, 10);
  expect(world.teamScores).toEqual([0, 8 + 2 * 7, 3 + 2 * 3]);
  expect(world.info.get("Blue")).toBe("area 8 + line bonus 14");
  expect([22, 23, 0].map((column) => world.paint[5 * 24 + column])).toEqual([9, 2, 1]);
});

test("the last tick's paint is in the result", () => {
  const world = new World({ map: gridMap(), mode: territory, matchSeconds: 1 });
  put(world, "blue", 24, 24);
  put(world, "orange", 47, 500);
  run(world, 29);
  run(world, 1, { orange: MOVES.R });
  expect([world.phase, world.result]).toEqual(["finished", "Orange wins"]);
});

test.each([
  [1600, 1000, 40, 25],
  [64, 1003.5, 2, 25],
  [1e9, 1e9, 1024, 1024],
])("open ground of %i by %i gets %i by %i cells", (width, height, columns, rows) => {
  const { terrain, space } = territory.prepareMap(openMap({ x: -50, width, height, edgeY: "clamp" }));
  expect(terrain).toMatchObject({ columns, rows });
  expect(space).toMatchObject({ x: -50, y: 0, edgeX: "wrap", edgeY: "clamp" });
  expect(space.width / width).toBeCloseTo(1, 3);
  expect(space.height / height).toBeCloseTo(1, 3);
});

test.each(GRID_KINDS)(
  "a move over small %s cells enters every cell on its way, side to side, through corners too",
  (kind) => {
    const random = new Random(1);
    const { terrain, space } = gridMap({ kind, cellSize: 8 });
    for (let trial = 0; trial < 200; trial++) {
      const move = { x: random.between(-24, 24), y: random.between(-24, 24) };
      const corner = random.pick(terrain.polygon(random.below(terrain.grid.size)));
      const from = trial % 2 ? { x: corner.x - move.x / 2, y: corner.y - move.y / 2 } : { x: space.width - 5, y: 3 };
      const cells = [terrain.cellAt(from.x, from.y), ...cellsEntered(terrain, from, move)];
      const sampled = Array.from({ length: 200 }, (_, n) =>
        terrain.cellAt(from.x + (move.x * n) / 199, from.y + (move.y * n) / 199),
      );
      expect(cells).toEqual(expect.arrayContaining([...new Set(sampled)]));
      expect(cells.slice(1).filter((cell, n) => !terrain.grid.neighbours(cells[n]).includes(cell))).toEqual([]);
    }
  },
);

/** Every connected set of the cells that pass `test`, by the plainest search. */
function partsOf(grid, test) {
  const left = new Set(Array.from({ length: grid.size }, (_, cell) => cell).filter(test));
  const parts = [];
  for (const start of left) {
    const part = new Set([start]);
    for (const cell of part) for (const next of grid.neighbours(cell)) if (left.has(next)) part.add(next);
    for (const cell of part) left.delete(cell);
    parts.push(part);
  }
  return parts;
}

/** Walks the lattice's own points from every cell, in the direction of each neighbour. */
function longestLine(grid, owned) {
  let longest = 0;
  for (const start of grid) {
    for (const next of start.neighbours()) {
      const line = new Set();
      for (
        let at = start;
        owned(grid.cellOf(at)) && !line.has(grid.cellOf(at));
        at = at.translate(next.subtract(start))
      ) {
        line.add(grid.cellOf(at));
      }
      longest = Math.max(longest, line.size);
    }
  }
  return longest;
}

const boardOn = (map) => new Board(new World({ map, mode: { name: "bare" } }));

test.each([
  ...EVERY_GRID,
  { kind: "hex-pointy", grid: { stagger: "even" } },
  { kind: "hex-flat", grid: { stagger: "even" } },
])("captures and counts agree with a plain search of the whole grid: %j", (options) => {
  const random = new Random(2);
  const board = boardOn(gridMap({ ...options, columns: 12, rows: 10, cellAt: scattered(3) }));
  const { grid } = board;
  const pockets = new Pockets(board);
  const census = new Census(board, 2);
  const brushes = [0, 0, 60];
  let captures = 0;
  for (let turn = 0; turn < 400; turn++) {
    const team = 1 + (turn % 2);
    const cell = random.pick(grid.neighbours(brushes[team]));
    brushes[team] = turn % 25 === 0 ? random.below(grid.size) : cell;
    if (!board.isOpenTo(cell, team)) continue;
    board.give(cell, team);
    const open = (other) => grid.values[other] !== 1 && board.ownerOf(other) !== team;
    const sides = partsOf(grid, open).filter((part) => grid.neighbours(cell).some((next) => part.has(next)));
    const expected = sides.flatMap((part) => (sides.length > 1 && part.size <= pockets.limit ? [...part] : []));
    expect(pockets.capture(cell, team)).toBe(expected.length);
    expect(expected.filter(open)).toEqual([]);
    if (expected.length === 0 || ++captures % 2 === 0) continue;

    const owned = (other) => board.ownerOf(other) === team;
    const area = Math.max(...partsOf(grid, owned).map(({ size }) => size));
    const line = options.kind.startsWith("tri") ? 0 : longestLine(grid, owned);
    expect(census.countNow()[team]).toEqual({ area, line });
    expect(board.painted.filter((other) => owned(other) && board.counts(other))).toHaveLength(area);
  }
  expect(captures).toBeGreaterThan(0);
});

test("on a large map a closed loop and a slice of a count each look at a bounded number of cells", () => {
  const board = boardOn(gridMap({ columns: 500, rows: 500 }));
  for (let cell = 0; cell < 100_000; cell++) board.give(cell, 1);
  for (let cell = 150_000; cell < 150_500; cell++) board.give(cell, 1);
  let looks = 0;
  const ownerOf = board.ownerOf.bind(board);
  board.ownerOf = (cell) => {
    looks++;
    return ownerOf(cell);
  };
  expect(new Pockets(board).capture(150_499, 1)).toBe(0);
  expect(looks).toBeLessThan(10_000);

  const census = new Census(board, 2);
  let holdings;
  while (!holdings) {
    looks = 0;
    holdings = census.advance();
    expect(looks).toBeLessThan(50_000);
  }
  expect(holdings[1]).toEqual({ area: 100_000, line: 500 });
});
