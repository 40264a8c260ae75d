import * as honeycomb from "honeycomb-grid";
import pathfinding from "pathfinding";
import { describe, expect, test } from "vitest";
import { cellsInRange, findPath, Grid, lattices } from "../index.ts";
import { Random } from "../sequence/random.ts";

const rounded = (points) => points.map(({ x, y }) => `${Math.round(x * 1e6) + 0},${Math.round(y * 1e6) + 0}`).sort();

describe.each([
  ["pointy", "odd"],
  ["pointy", "even"],
  ["flat", "odd"],
  ["flat", "even"],
])("%s hexes with %s lines shifted agree with honeycomb-grid", (orientation, stagger) => {
  const Hex = honeycomb.defineHex({
    dimensions: 13,
    orientation: orientation.toUpperCase(),
    offset: stagger === "odd" ? -1 : 1,
  });
  const theirs = new honeycomb.Grid(Hex, honeycomb.rectangle({ width: 9, height: 8 }));
  const lattice = lattices[`hex-${orientation}`];
  const grid = new Grid({ lattice, columns: 9, rows: 8, stagger });
  const layout = lattice.layout({ cellSize: 13 });
  const cellOf = ({ col, row }) => grid.cell(col, row);

  test("on coordinates, centres, corners and distances", () => {
    expect(theirs.size).toBe(grid.size);
    for (const hex of theirs) {
      const point = grid.pointOf(cellOf(hex));
      expect([point.x, point.y, point.z]).toEqual([hex.q + 0, hex.r + 0, hex.s + 0]);
      expect(rounded([layout.toWorld(point)])).toEqual(rounded([hex]));
      expect(rounded(layout.polygon(point))).toEqual(rounded(hex.corners));
      const all = theirs.toArray();
      expect(all.map((to) => grid.distance(cellOf(hex), cellOf(to)))).toEqual(
        all.map((to) => theirs.distance(hex, to)),
      );
    }
  });

  test("on the hex under a point, and on ranges", () => {
    const random = new Random(1);
    for (let click = 0; click < 300; click++) {
      const at = { x: random.between(-200, 200), y: random.between(-200, 200) };
      const { q, r } = theirs.pointToHex(at);
      expect(layout.toPoint(at)).toMatchObject({ x: q + 0, y: r + 0 });
    }
    for (const hex of theirs) {
      const spiral = theirs.traverse(honeycomb.spiral({ start: hex, radius: 2 })).toArray();
      expect(cellsInRange(grid, { from: cellOf(hex), budget: 2 }).sort()).toEqual(spiral.map(cellOf).sort());
    }
  });
});

test("paths on squares are as long as those of the pathfinding package", () => {
  const random = new Random(2);
  const lengths = [];
  for (let maze = 0; maze < 80; maze++) {
    const matrix = Array.from({ length: 20 }, () => Array.from({ length: 30 }, () => Number(random.next() < 0.3)));
    const [x0, y0, x1, y1] = [30, 20, 30, 20].map((count) => random.below(count));
    const grid = new Grid({ lattice: lattices.square, columns: 30, rows: 20, values: matrix.flat() });
    const ours = findPath(grid, {
      from: grid.cell(x0, y0),
      to: grid.cell(x1, y1),
      passable: (cell) => !grid.values[cell],
    });
    const theirs = new pathfinding.AStarFinder().findPath(x0, y0, x1, y1, new pathfinding.Grid(matrix));
    expect(ours?.cells.length ?? 0).toBe(theirs.length);
    lengths.push(theirs.length);
  }
  expect(lengths).toContain(0);
  expect(Math.max(...lengths)).toBeGreaterThan(40);
});
