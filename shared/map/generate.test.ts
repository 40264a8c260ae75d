import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isConnected, regions } from "../grid/connected.ts";
import { cellsInRange } from "../grid/paths.ts";
import { Shape } from "../grid/shape.ts";
import { formatMap, parseMap } from "./file.ts";
import { generateMap } from "./generate.ts";
import { Cell, GRID_KINDS } from "./terrain.ts";
import { EDGES } from "./testing/terrains.ts";
import { cellsOf, walkSpawns } from "./testing/walk-spawns.ts";

const groundOf = ({ cells }) => [...cells.keys()].filter((cell) => cells[cell] !== Cell.solid);

describe.each(GRID_KINDS)("a %s cave", (kind) => {
  const cave = (options) => generateMap({ kind, columns: 40, rows: 36, seed: 1, ...options });

  test.each(EDGES)("with x $edgeX and y $edgeY lets a player walk to all spawns, at the least cell size", (edges) => {
    const map = cave({ ...edges, cellSize: 32, solid: 0.4 });
    expect(map.space).toMatchObject(edges);
    expect(walkSpawns(map)).toBe(16);
  });

  test("is the same for a seed, differs for another, and survives its file", () => {
    const { cells } = cave().terrain;
    expect(cave().terrain.cells).toEqual(cells);
    expect(cave({ seed: 2 }).terrain.cells).not.toEqual(cells);
    expect(parseMap(formatMap(cave())).terrain.cells).toEqual(cells);
  });

  test("has about the rock and the slow ground that were asked for", () => {
    for (const [solid, slow] of [
      [0.15, 0.2],
      [0.3, 0.08],
    ]) {
      const { terrain } = cave({ columns: 64, rows: 64, solid, slow });
      expect(Math.abs(cellsOf(terrain, Cell.solid).length / 4096 - solid)).toBeLessThan(0.1);
      expect(cellsOf(terrain, Cell.slow).length / 4096).toBeGreaterThan(slow * 0.7);
      expect(cellsOf(terrain, Cell.slow).length / 4096).toBeLessThanOrEqual(slow);
    }
  });

  test("changes between rock and ground no more often across its seams than elsewhere", () => {
    /** How much more often neighbours differ across a seam, when caves made with this rule are tiled. */
    function roughnessOfSeams(edge) {
      const torus = cave().terrain.grid;
      const neighbours = [...torus.values.keys()].map((cell) => torus.neighbours(cell));
      const [seams, elsewhere] = [[], []];
      for (let seed = 0; seed < 12; seed++) {
        const { cells } = cave({ seed, edgeX: edge, edgeY: edge, spawns: 0 }).terrain;
        for (const cell of cells.keys()) {
          for (const next of neighbours[cell]) {
            const apart = Math.abs((cell % 40) - (next % 40)) + Math.abs(torus.rowOf(cell) - torus.rowOf(next));
            (apart > 2 ? seams : elsewhere).push((cells[cell] === Cell.solid) !== (cells[next] === Cell.solid));
          }
        }
      }
      const rate = (changes) => changes.filter(Boolean).length / changes.length;
      return rate(seams) / rate(elsewhere);
    }
    expect(Math.abs(roughnessOfSeams("wrap") - 1)).toBeLessThan(0.25);
    expect(roughnessOfSeams("clamp")).toBeGreaterThan(1.7);
  });

  test("spreads its spawns: no two are as near as half the spacing of an even layout", () => {
    const { terrain } = cave();
    const spawns = cellsOf(terrain, Cell.spawn);
    const passable = (cell) => terrain.cells[cell] !== Cell.solid;
    for (const spawn of spawns) {
      const budget = Math.sqrt(groundOf(terrain).length / 16) / 2;
      const near = cellsInRange(terrain.grid, { from: spawn, budget, passable });
      expect(near.filter((cell) => spawns.includes(cell))).toEqual([spawn]);
    }
  });

  test("stands small obstacles apart in its clearings, turned more ways than there are kinds of them", () => {
    const { terrain } = cave({ columns: 64, rows: 64, solid: 0 });
    const { labels, sizes } = regions(terrain.grid, (cell) => terrain.cells[cell] === Cell.solid);
    const shapes = sizes.map((_, label) => Shape.fromCells(terrain.grid, cellsOf({ cells: labels }, label)));
    const distinct = shapes.filter((shape, n) => !shapes.slice(0, n).some((other) => other.equalsTranslated(shape)));
    expect([Math.min(...sizes) >= 3, Math.max(...sizes) <= 6]).toEqual([true, true]);
    expect(distinct.length).toBeGreaterThan(7);
  });
});

test("any cave, however small or rocky, is one open area with a spawn, and at least 40% of the map", () => {
  const side = fc.integer({ min: 1, max: 12 }).map((half) => 2 * half);
  const share = fc.constantFrom(0, 0.1, 0.3, 0.5);
  const options = fc.record({ kind: fc.constantFrom(...GRID_KINDS), columns: side, rows: side, seed: fc.integer() });
  fc.assert(
    fc.property(options, fc.constantFrom(...EDGES), share, share, (basics, edges, solid, slow) => {
      const { terrain } = generateMap({ ...basics, ...edges, solid, slow });
      expect(isConnected(terrain.grid, groundOf(terrain))).toBe(true);
      expect(groundOf(terrain).length).toBeGreaterThanOrEqual(0.4 * terrain.cells.length);
      expect(terrain.spawns.length).toBeGreaterThanOrEqual(2);
    }),
    { seed: 4, numRuns: 100 },
  );
});

test("makes as many spawns as asked, or as there are cells for", () => {
  const spawnsOf = (side, spawns) =>
    generateMap({ kind: "square", columns: side, rows: side, seed: 1, solid: 0, spawns }).terrain.spawns.length;
  expect([spawnsOf(30, 0), spawnsOf(30, 100), spawnsOf(3, 100)]).toEqual([0, 100, 9]);
});

test.each([
  [{ kind: "hex-pointy", rows: 5 }, /even.*4 or 6/],
  [{ kind: "round" }, /no kind of grid/],
  [{ columns: 0 }, /columns must be a whole number/],
  [{ columns: 1e6, rows: 1e6 }, /use fewer/],
  [{ columns: 1 }, /too small/],
  [{ seed: undefined }, /seed/],
  [{ cellSize: 16 }, /use 32 or more/],
  [{ solid: 0.9 }, /from 0 to 0.5/],
  [{ slow: Number.NaN }, /slow is a share/],
  [{ spawns: 1.5 }, /whole number/],
])("refuses %o", (options, message) => {
  expect(() => generateMap({ kind: "square", columns: 8, rows: 8, seed: 1, ...options })).toThrow(message);
});
