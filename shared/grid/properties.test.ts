import { describe, expect, test } from "vitest";
import {
  aggregate,
  aggregateInPlace,
  areConnected,
  cellsInRange,
  connectedSet,
  costsInRange,
  dualAnchor,
  findPath,
  Grid,
  isConnected,
  lattices,
  regions,
  Shape,
} from "../index.ts";
import { distanceToPolygon, EDGES } from "../map/testing/terrains.ts";
import { Random } from "../sequence/random.ts";

const ALL = Object.values(lattices).map((lattice) => [lattice.kind, lattice]);
const range = (count) => Array.from({ length: count }, (_, n) => n);
const keys = (points) => points.map(({ key }) => key).sort();
const sorted = (cells) => [...cells].sort((a, b) => a - b);
const spot = ({ x, y }) => `${Math.round(x * 1e6) + 0},${Math.round(y * 1e6) + 0}`;
const mean = (points) => ({
  x: points.reduce((sum, { x }) => sum + x, 0) / points.length,
  y: points.reduce((sum, { y }) => sum + y, 0) / points.length,
});

function pointsOf(lattice, reach = 3) {
  const span = range(2 * reach + 1).map((n) => n - reach);
  return span.flatMap((x) => span.flatMap((y) => range(lattice.indices).map((i) => lattice.point(x, y, i))));
}

/** Dijkstra's algorithm at its plainest. */
function cheapest(grid, from, cost = (_from, _to) => 1) {
  const costs = Array(grid.size).fill(Infinity);
  const left = new Set(range(grid.size));
  costs[from] = 0;
  while (left.size > 0) {
    const cell = [...left].reduce((a, b) => (costs[b] < costs[a] ? b : a));
    left.delete(cell);
    for (const next of grid.neighbours(cell)) costs[next] = Math.min(costs[next], costs[cell] + cost(cell, next));
  }
  return costs;
}

describe.each(ALL)("the %s lattice", (kind, lattice) => {
  const points = pointsOf(lattice);
  const layout = lattice.layout({ cellSize: 10 });

  test("neighbours are exactly the cells whose polygons share a side", () => {
    const corners = new Map(points.map((point) => [point, layout.polygon(point).map(spot)]));
    for (const point of pointsOf(lattice, 1)) {
      const own = layout.polygon(point).map(spot);
      const touching = points.filter((other) => corners.get(other).filter((at) => own.includes(at)).length === 2);
      expect(keys(point.neighbours())).toEqual(keys(touching));
      expect(point.directions().map((move) => point.moveBy?.(move) ?? point.translate(move))).toEqual(
        point.neighbours(),
      );
    }
  });

  test("distance equals breadth-first distance", () => {
    for (const i of range(lattice.indices)) {
      const start = lattice.point(2, -1, i);
      const steps = new Map([[start.key, [start, 0]]]);
      for (const [point, count] of steps.values()) {
        expect([start.distanceTo(point), point.distanceTo(start)]).toEqual([count, count]);
        if (count === 9) continue;
        for (const next of point.neighbours()) if (!steps.has(next.key)) steps.set(next.key, [next, count + 1]);
      }
    }
  });

  test("a cell goes to the world and back, and a world point lies in the polygon of its cell", () => {
    const stretched = lattice.layout({
      cellWidth: 17,
      cellHeight: 9,
      sideLength: kind.startsWith("hex") ? 2 : undefined,
    });
    const random = new Random(1);
    for (const placed of [layout, stretched, stretched.scale(-2, -3).translate({ x: 5, y: -70 })]) {
      expect(keys(points.map((point) => placed.toPoint(placed.toWorld(point))))).toEqual(keys(points));
      for (const point of points) expect(spot(mean(placed.polygon(point)))).toBe(spot(placed.toWorld(point)));
      for (const anchored of [placed, placed.anchor({ horizontal: "right", vertical: "top" })]) {
        const clicks = range(200).map(() => ({ x: random.between(-50, 50), y: random.between(-50, 50) }));
        expect(clicks.filter((at) => distanceToPolygon(anchored.polygon(anchored.toPoint(at)), at) > 0)).toEqual([]);
      }
    }
  });

  test.each([
    ["left", "top", 0, 0],
    ["right", "top", 1, 0],
    ["left", "bottom", 0, 1],
    ["right", "bottom", 1, 1],
  ])("in a window, the anchor %s %s is that corner of each cell's own box", (horizontal, vertical, across, down) => {
    const plain = lattice.layout({ cellSize: 10 });
    const [corner, window] = [
      { horizontal, vertical },
      { x: 7, y: -3, width: 500, height: 400 },
    ];
    for (const placed of [
      plain.align(points, window).anchor(corner),
      plain.anchor(corner).align(points, window),
      plain.scale(-1, 2).align(points, window).anchor(corner).scale(3).translate({ x: 1, y: 2 }),
    ]) {
      for (const point of points) {
        const { x, y, width, height } = placed.bounds([point]);
        expect(spot(placed.toWorld(point))).toBe(spot({ x: x + across * width, y: y + down * height }));
      }
    }
  });

  test.each([
    [3, 1, 2],
    [2, -1, 1],
    [-4, 3, -3],
  ])("color(%d, %d, %d) is shared by exactly the points of one repeat", (ux, vx, vy) => {
    for (const point of [lattice.zero, points.at(-1), points[4]]) {
      const repeats = ({ x, y, i }) =>
        i === point.i && (y - point.y) % vy === 0 && (x - point.x - ((y - point.y) / vy) * vx) % ux === 0;
      const same = points.filter((other) => other.color(ux, vx, vy) === point.color(ux, vx, vy));
      expect(keys(same)).toEqual(keys(points.filter(repeats)));
    }
    expect(sorted(new Set(points.map((p) => p.color(ux, vx, vy))))).toEqual(range(Math.abs(ux * vy) * lattice.indices));
  });

  if (kind === "square") return;
  const place = (point) => point.lattice.layout({ cellSize: 10 }).toWorld(point);

  test("its duals lie on its corners and sides", () => {
    for (const point of pointsOf(lattice, 1)) {
      const polygon = layout.polygon(point);
      const corners = point.edges ? point.vertices() : [...point.vertices(), ...point.faces()];
      expect(corners.map(place).map(spot).sort()).toEqual(polygon.map(spot).sort());
      for (const face of point.faces()) expect(keys([...face.vertices(), ...face.edges()])).toContain(point.key);
      if (!point.edges) continue;
      const middles = polygon.map((corner, n) => mean([corner, polygon[(n + 1) % polygon.length]]));
      expect(point.edges().map(place).map(spot).sort()).toEqual(middles.map(spot).sort());
    }
  });

  test("every anchor converts both ways", () => {
    for (const role of ["vertices", "edges", "faces"].filter((name) => name in lattice.zero)) {
      for (const position of range(lattice.zero[role]().length)) {
        const { toDual, fromDual } = dualAnchor(lattice, role, position);
        for (const point of pointsOf(lattice, 1)) {
          expect(toDual(point).equals(point[role]()[position])).toBe(true);
          expect(fromDual(toDual(point), point.i).equals(point)).toBe(true);
        }
      }
    }
  });

  if (lattice.indices === 1) return;

  test("moveBackBy undoes moveBy, and the hex form is the same place on a finer lattice", () => {
    const finer = lattice.zero.toHex().lattice.layout({ cellSize: lattice.indices === 2 ? 10 / Math.sqrt(3) : 5 });
    for (const [n, point] of points.entries()) {
      const move = points[(n * 7) % points.length];
      expect(point.moveBy(move).moveBackBy(move).equals(point)).toBe(true);
      expect(point.x + point.y + point.z + point.i).toBe(0);
      expect(spot(finer.toWorld(point.toHex()))).toBe(spot(layout.toWorld(point)));
    }
  });
});

const GRIDS = [...ALL, ...ALL.slice(1, 3).map(([kind, lattice]) => [`even ${kind}`, lattice, "even"])].flatMap(
  ([kind, lattice, stagger]) => EDGES.map((edges) => [kind, edges.edgeX, edges.edgeY, { lattice, stagger, ...edges }]),
);

describe.each(GRIDS)("a %s grid, %s by %s", (kind, edgeX, edgeY, options) => {
  const random = new Random(2);
  const tolls = () => (random.next() < 0.2 ? Infinity : random.between(0.25, 3));
  const grid = new Grid({ ...options, columns: 12, rows: 6, fill: tolls });
  const cells = range(grid.size);
  const passable = (cell) => grid.values[cell] < Infinity;
  const cost = (_from, to) => grid.values[to];
  const starts = cells.filter(passable).filter((_, n) => n % 25 === 0);

  test("neighbours are mutual and distinct, and are the lattice's, however small the grid", () => {
    const { periodColumns, periodRows } = options.lattice.tiling;
    for (const each of [grid, new Grid({ ...options, columns: periodColumns, rows: periodRows })]) {
      for (const cell of range(each.size)) {
        const around = each.pointOf(cell).neighbours();
        const expected = new Set(around.map((point) => each.cellOf(point)).filter((to) => to >= 0 && to !== cell));
        expect(each.neighbours(cell)).toEqual([...expected]);
        expect([...expected].every((next) => each.neighbours(next).includes(cell))).toBe(true);
        expect(each.cellOf(each.pointOf(cell))).toBe(cell);
      }
    }
  });

  test("distance equals breadth-first distance", () => {
    const open = new Grid({ ...options, columns: 18, rows: 18 });
    for (const from of [0, 17, 115, 116, 117, 188, 207, 323]) {
      const steps = costsInRange(open, { from, budget: Infinity });
      const excess = range(open.size).map((to) => steps.get(to) - open.distance(from, to));
      // A clamped edge cuts off cells that the shortest way between two rhombi on it would use.
      const ragged = kind.startsWith("rhomb") && (edgeX === "clamp" || edgeY === "clamp");
      if (ragged) expect(Math.min(...excess)).toBe(0);
      else expect(new Set(excess)).toEqual(new Set([0]));
    }
    const costs = costsInRange(grid, { from: 14, budget: Infinity });
    expect(range(grid.size).map((cell) => costs.get(cell) ?? Infinity)).toEqual(cheapest(grid, 14));
  });

  test("A* costs what Dijkstra's does, by a path that can be walked", () => {
    for (const from of starts) {
      for (const [rules, step] of [
        [{ cost }, cost],
        [{ cost, minCost: 0.25 }, cost],
        [{ cost, heuristic: (cell, to) => (cell % 3 === 0 ? 0.25 * grid.distance(cell, to) : 0) }, cost],
        [{ passable }, (_, to) => (passable(to) ? 1 : Infinity)],
      ]) {
        const paths = cells.map((to) => findPath(grid, { from, to, ...rules }));
        const round = (value) => Math.round(value * 1e9);
        const walked = ({ cells: [first, ...rest] }) =>
          rest.reduce(
            (sum, to, n) => sum + (grid.neighbours(rest[n - 1] ?? first).includes(to) ? step(0, to) : NaN),
            0,
          );
        const expected = cheapest(grid, from, step).map(round);
        expect(paths.map((path) => round(path?.cost ?? Infinity))).toEqual(expected);
        expect(paths.map((path) => round(path ? walked(path) : Infinity))).toEqual(expected);
        expect(paths.every((path, to) => !path || (path.cells[0] === from && path.cells.at(-1) === to))).toBe(true);
      }
    }
  });

  test("ranges, connected sets and regions agree with Dijkstra's", () => {
    const { labels, sizes } = regions(grid, passable);
    const linked = (_, next) => passable(next);
    for (const from of starts) {
      const costs = cheapest(grid, from, cost);
      const near = cells.filter((cell) => costs[cell] <= 4.5);
      expect(sorted(cellsInRange(grid, { from, budget: 4.5, cost }))).toEqual(near);
      for (const [cell, spent] of costsInRange(grid, { from, budget: 4.5, cost }))
        expect(spent).toBeCloseTo(costs[cell], 9);
      const reached = cells.filter((cell) => costs[cell] < Infinity);
      expect(sorted(connectedSet(grid, from, linked))).toEqual(reached);
      expect(cells.filter((cell) => labels[cell] === labels[from])).toEqual(reached);
      expect(cells.filter((cell) => areConnected(grid, from, cell, linked))).toEqual(reached);
      expect(sizes[labels[from]]).toBe(reached.length);
      expect(isConnected(grid, near)).toBe(true);
      expect(
        isConnected(grid, [...near, cells.find((cell) => near.every((n) => grid.distance(n, cell) > 1)) ?? from]),
      ).toBe(cells.every((cell) => near.some((n) => grid.distance(n, cell) <= 1)));
    }
  });

  test("aggregating in place reads only old values", () => {
    const counted = grid.with(Buffer.from(cells));
    const sum = (value, around) => around.reduce((a, b) => a + b, value) % 256;
    const expected = cells.map((cell) => sum(cell, grid.neighbours(cell)));
    expect(aggregate(counted, sum).values).toEqual(expected);
    for (const each of [counted, grid.with([...cells])]) {
      aggregateInPlace(each, sum);
      expect([...each.values]).toEqual(expected);
    }
  });

  if (edgeX === "clamp" && edgeY === "clamp") return;

  test("moving the values along a wrapped axis moves every result", () => {
    const square = new Grid({ ...options, columns: 12, rows: 12, fill: tolls });
    const [across, down] = [edgeX, edgeY].map((edge) => (edge === "wrap" ? 6 : 0));
    const shift = (cell) => square.cell(square.columnOf(cell) + across, square.rowOf(cell) + down);
    const here = { cost: (_, to) => square.values[to], minCost: 0.25 };
    const there = { ...here, cost: (_, to) => square.values[shift(to)] };
    for (let from = 0; from < square.size; from += 5) {
      const to = (from * 31 + 7) % square.size;
      expect(findPath(square, { from: shift(from), to: shift(to), ...there })?.cells).toEqual(
        findPath(square, { from, to, ...here })?.cells.map(shift),
      );
      const blob = cellsInRange(square, { from, budget: 1 });
      expect(cellsInRange(square, { from: shift(from), budget: 1 })).toEqual(blob.map(shift));
      expect(Shape.fromCells(square, blob).equalsTranslated(Shape.fromCells(square, blob.map(shift)))).toBe(true);
    }
  });
});
