import { describe, expect, test } from "vitest";
import {
  biggest,
  cellsInRange,
  connectedLines,
  connectedRays,
  connectedSet,
  dualAnchor,
  findPath,
  Grid,
  isConnected,
  lattices,
  longestLine,
  longestRay,
  rotate120,
  rotate180,
  rotate240,
  Shape,
} from "../index.ts";

const { square, "hex-pointy": hex, "tri-flat": tri, "rhomb-pointy": rhomb } = lattices;
const TORUS = { edgeX: "wrap", edgeY: "wrap" };
const shape = (lattice, ...points) => new Shape(points.map((point) => lattice.point(...point)));
const always = () => true;

describe("points", () => {
  test("have a zero, equality, keys, a text form and arithmetic", () => {
    const point = hex.point(3, -2);
    expect(point.subtract(point).equals(hex.zero)).toBe(true);
    expect(hex.zero.negate().key).toBe(hex.zero.key);
    expect(point.equals(square.point(3, -2))).toBe(false);
    const results = [
      point.translate({ x: 1, y: 5 }),
      point.negate(),
      point.scaleUp(3),
      point.scaleDown(2),
      point.scaleDown(3),
    ];
    expect(results.join(" ")).toBe("(4, 3) (-3, 2) (9, -6) (1, -1) (1, -1)");
  });

  test("that are spliced have a base and an index that goes round", () => {
    const point = rhomb.point(1, 2, 2);
    const results = [
      point.base,
      point.incrementIndex(),
      point.decrementIndex(),
      point.invertIndex(),
      point.moveBy(point),
    ];
    expect(results.join(" ")).toBe("(1, 2) (1, 2 | 0) (1, 2 | 1) (1, 2 | 0) (2, 4 | 1)");
    expect(tri.point(1, 2, 1).z).toBe(-4);
  });

  test.each([
    ["tri-pointy", "hex-flat", "rhomb-flat"],
    ["tri-flat", "hex-pointy", "rhomb-pointy"],
  ])("of %s have their base and vertices in %s, and their edges in %s", (kind, hexes, rhombi) => {
    const { zero } = lattices[kind];
    const kinds = (points) => points.map(({ lattice }) => lattice.kind);
    expect(kinds([zero.base, ...zero.vertices(), ...zero.faces()])).toEqual(Array(7).fill(hexes));
    expect(kinds(zero.edges())).toEqual(Array(3).fill(rhombi));
    expect(kinds([...zero.base.vertices(), ...zero.base.edges()])).toEqual([
      ...Array(6).fill(kind),
      ...Array(6).fill(rhombi),
    ]);
  });

  test("of triangles differ from their neighbours in two colours, and from each other too in four", () => {
    for (const cell of new Grid({ lattice: tri, columns: 8, rows: 4 })) {
      const point = cell.translate({ x: -2, y: -2 });
      expect(point.neighbours().map((next) => next.color2())).toEqual(Array(3).fill(1 - point.color2()));
      expect([point, ...point.neighbours()].map((each) => each.color4()).sort()).toEqual([0, 1, 2, 3]);
    }
  });

  test("of hexes list their edges in the order of their neighbours", () => {
    const point = hex.point(2, 5);
    const across = point.edges().map((edge) => edge.faces().find((face) => !face.equals(point)));
    expect(across).toEqual(point.neighbours());
  });
});

describe("a layout", () => {
  const layout = square.layout({ cellSize: 10 });
  const grid = new Grid({ lattice: square, columns: 4, rows: 2 });
  const area = { x: 100, y: 200, width: 100, height: 60 };
  const corner = { horizontal: "left", vertical: "top" };

  test("without a window, lets the anchor change the cell under a point but not a cell's point", () => {
    const anchored = layout.anchor(corner);
    expect([layout, anchored].map((each) => `${each.toPoint({ x: 18, y: 27 })}`)).toEqual(["(2, 3)", "(1, 2)"]);
    expect(anchored.toWorld(square.point(2, 3))).toEqual({ x: 20, y: 30 });
    expect(`${anchored.anchor().toPoint({ x: 18, y: 27 })}`).toBe("(2, 3)");
    expect(`${layout.anchor({ vertical: "bottom" }).toPoint({ x: 18, y: 21 })}`).toBe("(2, 3)");
  });

  test.each([
    [corner, 100, 200],
    [{}, 130, 220],
    [{ horizontal: "right", vertical: "bottom" }, 160, 240],
  ])("aligns a grid %o in a window, where the anchor moves the points and not the cells", (alignment, x, y) => {
    expect(layout.align(grid, area, alignment).toWorld(square.zero)).toEqual({ x: x + 5, y: y + 5 });
    for (const each of [
      layout.align(grid, area, alignment).anchor(corner),
      layout.anchor(corner).align(grid, area, alignment),
    ]) {
      expect(each.bounds(grid)).toEqual({ x, y, width: 40, height: 20 });
      expect(each.toWorld(square.zero)).toEqual({ x, y });
    }
  });

  test("puts the top left anchor of a triangle that points up on the corner of the window", () => {
    const triangles = new Grid({ lattice: tri, columns: 4, rows: 2 });
    const placed = tri
      .layout({ cellSize: 10 })
      .align(triangles, { ...area, x: 0, y: 0 }, corner)
      .anchor(corner);
    expect(placed.toWorld(tri.point(-1, 0, 1))).toEqual({ x: 0, y: 0 });
  });

  test("applies changes in order", () => {
    const point = square.point(1, 1);
    expect(layout.translate({ x: 1, y: 2 }).scale(2, 3).toWorld(point)).toEqual({ x: 22, y: 36 });
    expect(layout.scale(2).translate({ x: 1, y: 2 }).toWorld(point)).toEqual({ x: 21, y: 22 });
  });

  test.each([
    ["xy", { x: 10, y: 20, z: 0 }],
    ["xz", { x: 10, y: 0, z: 20 }],
    [
      { up: ({ x, y }) => ({ x: 7, y: x, z: -y }), down: ({ y, z }) => ({ x: y, y: -z }) },
      { x: 7, y: 10, z: -20 },
    ],
  ])("lifts to 3D by %o", (lift, world) => {
    const lifted = layout.to3D(lift);
    expect(lifted.toWorld(square.point(1, 2))).toEqual(world);
    expect(`${lifted.toPoint(world)}`).toBe("(1, 2)");
    expect(lifted.polygon(square.zero).map((at) => Object.keys(at).length)).toEqual([3, 3, 3, 3]);
  });
});

describe("seams", () => {
  test("with 50 columns, a path from (49, 0) to (0, 0) is one step", () => {
    const grid = new Grid({ lattice: square, columns: 50, rows: 50, ...TORUS });
    expect(findPath(grid, { from: grid.cell(49, 0), to: grid.cell(0, 0) })).toEqual({ cells: [49, 0], cost: 1 });
  });

  test.each([
    ["hex-pointy", 4, 5, /5 rows cannot wrap top to bottom: the count must be even, so use 4 or 6/],
    ["hex-flat", 7, 3, /7 columns cannot wrap left to right: the count must be even, so use 6 or 8/],
    ["tri-flat", 1, 2, /so use 2$/],
    ["tri-pointy", 4, 9, /so use 8 or 10/],
    ["rhomb-pointy", 7, 2, /a multiple of 3, so use 6 or 9/],
  ])("a %s grid of %d by %d is refused with the sizes that wrap", (kind, columns, rows, message) => {
    expect(() => new Grid({ lattice: lattices[kind], columns, rows, ...TORUS })).toThrow(message);
    expect(new Grid({ lattice: lattices[kind], columns, rows }).size).toBe(columns * rows);
  });

  test("values are read and written through a seam, and not beyond a clamped edge", () => {
    const grid = new Grid({ lattice: square, columns: 3, rows: 2, edgeX: "wrap", fill: (column, row) => column + row });
    grid.set(square.point(-1, 1), 9);
    expect(grid.values).toEqual([0, 1, 2, 1, 2, 9]);
    expect([grid.get(square.point(5, 1)), grid.get(square.point(0, 2))]).toEqual([9, undefined]);
    expect(shape(square, [-1, 0], [2, 0], [3, 1], [0, 2]).cellsOn(grid)).toEqual([2, 3]);
  });
});

describe("rays and lines", () => {
  const rows = ["x.x..", "xx.xx", "x....", "....x"];
  const board = (edges) => new Grid({ lattice: square, columns: 5, rows: 4, values: [...rows.join("")], ...edges });
  const alike = (a, b) => rows.join("")[a] === rows.join("")[b];

  test("stop at the first cell that is not linked, and at a clamped edge", () => {
    expect(connectedRays(board({}), 5, alike)).toEqual([[5, 6], [5, 10], [5], [5, 0]]);
    expect(connectedLines(board({}), 5, alike)).toEqual([
      [5, 6],
      [0, 5, 10],
    ]);
    expect(longestLine(board({}), 6, alike, { diagonals: true })).toEqual([2, 6, 10]);
  });

  test("cross seams", () => {
    expect(longestRay(board(TORUS), 5, alike)).toEqual([5, 9, 8]);
    expect(longestLine(board(TORUS), 5, alike)).toEqual([8, 9, 5, 6]);
  });

  test("that circle the world end, with each cell once", () => {
    expect(connectedLines(board(TORUS), 5, always)).toEqual([
      [5, 6, 7, 8, 9],
      [5, 10, 15, 0],
    ]);
    // Four rows down, a slanted line has moved two of the six columns, so it closes after three times round.
    const lines = connectedLines(new Grid({ lattice: hex, columns: 6, rows: 4, ...TORUS }), 7, always);
    expect(lines.map((line) => [line.length, new Set(line).size])).toEqual([
      [6, 6],
      [12, 12],
      [12, 12],
    ]);
  });
});

test("fractional costs that add up to the budget are within it", () => {
  const grid = new Grid({ lattice: square, columns: 9, rows: 1 });
  expect(cellsInRange(grid, { from: 0, budget: 0.3, cost: () => 0.1 })).toEqual([0, 1, 2, 3]);
  expect([isConnected(grid, []), isConnected(grid, [1, 3]), isConnected(grid, [1, 2], () => false)]).toEqual([
    true,
    false,
    false,
  ]);
});

test("a search half a million cells deep does not overflow the stack", () => {
  const grid = new Grid({ lattice: square, columns: 500_000, rows: 1, values: new Uint8Array(500_000) });
  expect(connectedSet(grid, 0, always).length).toBe(500_000);
  expect(findPath(grid, { from: 0, to: 499_999 }).cells.length).toBe(500_000);
});

describe("shapes", () => {
  const ell = shape(square, [0, 0], [0, 1], [0, 2], [1, 2]);
  const turn = ({ x, y }) => square.point(-y, x);
  const mirror = ({ x, y }) => square.point(-x, y);

  test("are equal as sets, under translation, and under transforms", () => {
    const moved = ell.translate({ x: 5, y: -3 });
    expect([ell.contains(square.point(1, 2)), ell.contains(square.point(1, 1)), ell.contains(hex.zero)]).toEqual([
      true,
      false,
      false,
    ]);
    expect(ell.equals(new Shape([...ell, ...ell].reverse()))).toBe(true);
    expect([ell.equals(moved), ell.equalsTranslated(moved)]).toEqual([false, true]);
    expect(ell.equalsTranslated(moved.transform(turn))).toBe(false);
    expect(ell.equalsTransformed(moved.transform(turn), [mirror, turn])).toBe(true);
    expect(ell.equalsTransformed(moved.transform(mirror), [turn])).toBe(false);
    expect(shape(tri, [0, 0, 0]).equalsTranslated(shape(tri, [3, 0, 1]))).toBe(false);
    expect(biggest([shape(square, [0, 0]), ell, moved])).toBe(ell);
  });

  test.each(["hex-pointy", "hex-flat"])("of %s turn about a vertex or an edge as they would in the world", (kind) => {
    const lattice = lattices[kind];
    const layout = lattice.layout({ cellSize: 1 });
    const hook = shape(lattice, [0, 0], [1, 0], [2, 0], [2, 1], [-4, 7]);
    const pivot = lattice.point(3, -5);
    for (const [rotate, degrees, duals] of [
      [rotate120, 120, pivot.vertices()],
      [rotate240, 240, pivot.vertices()],
      [rotate180, 180, pivot.edges()],
    ]) {
      const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      for (const dual of duals) {
        const about = dual.lattice.layout({ cellSize: 1 }).toWorld(dual);
        const expected = hook.transform((point) => {
          const { x, y } = layout.translate({ x: -about.x, y: -about.y }).toWorld(point);
          return layout.toPoint({ x: about.x + x * cos - y * sin, y: about.y + x * sin + y * cos });
        });
        expect(rotate(hook, dual.faces()).points).toEqual(expected.points);
      }
    }
  });
});

const small = new Grid({ lattice: square, columns: 3, rows: 3 });
test.each([
  [() => rotate120([hex.zero], shape(hex, [0, 0], [1, 0], [2, 0])), /three hexes that meet/],
  [() => rotate240([hex.zero], shape(hex, [0, 0], [1, 0])), /three hexes that meet/],
  [() => rotate180([hex.zero], [hex.zero, hex.zero]), /two hexes that share an edge/],
  [() => rotate180([square.zero], shape(square, [0, 0], [1, 0])), /two hexes/],
  [() => rotate180([square.zero], shape(hex, [0, 0], [1, 0])), /expected a hex-pointy point, not a square one/],
  [() => hex.point(0.5, 0), /whole coordinates/],
  [() => tri.point(0, 0, 2), /from 0 to 1/],
  [() => hex.zero.color(0, 1, 1), /other than 0/],
  [() => hex.layout({}), /needs a cellSize/],
  [() => hex.layout({ cellSize: 5 }).anchor({ horizontal: "top" }), /choose from left, centre, right/],
  [() => hex.layout({ cellSize: 5 }).scale(0), /cannot be scaled/],
  [() => dualAnchor(square, "edges"), /has no edges/],
  [() => dualAnchor(hex, "vertices").fromDual(tri.point(0, 0, 1)), /no point's vertices/],
  [() => small.with([1, 2]), /need 9 values, not 2/],
  [() => small.set(square.point(3, 0), 1), /beyond a clamped edge/],
  [() => findPath(small, { from: 0, to: -1 }), /from 0 to 8/],
  [() => findPath(small, { from: 0, to: 8, cost: () => -1 }), /must cost 0 or more/],
  [() => cellsInRange(small, { from: 0, budget: Number.NaN }), /budget must be 0 or more/],
  [() => connectedRays(new Grid({ lattice: tri, columns: 2, rows: 2 }), 0, always), /square or hex grid/],
])("mistake %# is named", (mistake, message) => expect(mistake).toThrow(message));

test("a search can run inside another's callback", () => {
  const grid = new Grid({ lattice: square, columns: 40, rows: 40 });
  const cost = () => findPath(grid, { from: 0, to: 41 }).cost;
  expect(findPath(grid, { from: 0, to: grid.size - 1, cost }).cost).toBe(2 * 78);
  expect(findPath(grid, { from: 0, to: grid.size - 1, passable: () => cost() === 2 }).cost).toBe(78);
});
