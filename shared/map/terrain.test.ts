import { describe, expect, test } from "vitest";
import { Random } from "../sequence/random.ts";
import { snap } from "../space/exact.ts";
import { createMap } from "./game-map.ts";
import { packMap, unpackMap } from "./pack.ts";
import {
  BOX,
  distanceToPolygon,
  drawn,
  KINDS_AND_EDGES,
  mapOf,
  ODD_CELLS,
  scattered,
  TORUS,
} from "./testing/terrains.ts";

describe.each(
  [
    ...KINDS_AND_EDGES.map((options) => ({ ...options, cellSize: 33.3 })),
    ...ODD_CELLS.flatMap((cells) => [TORUS, { ...BOX, columns: 5, rows: 3 }].map((edges) => ({ ...cells, ...edges }))),
  ].map((options) => [Object.values(options).join(" "), options]),
)("terrain of %s", (_, options) => {
  const map = scattered({ columns: 6, rows: 4, ...options });
  const { terrain, space } = map;

  test("has exact cells, each under its own centre, that share their sides with their neighbours", () => {
    const corners = (cell) => new Set(terrain.polygon(cell).map((at) => JSON.stringify(space.confine(at))));
    terrain.cells.forEach((_value, cell) => {
      const centre = terrain.centre(cell);
      expect(terrain.cellAt(centre.x, centre.y)).toBe(cell);
      expect([centre, ...terrain.polygon(cell)].every(({ x, y }) => snap(x) === x && snap(y) === y)).toBe(true);
      for (const next of terrain.grid.neighbours(cell)) {
        expect([...corners(next)].filter((corner) => corners(cell).has(corner))).toHaveLength(2);
      }
    });
  });

  test("is covered once by its pieces, which show the cell that is there, over three maps each way", () => {
    const { x, y, width, height } = space;
    const view = { x: x - width, y: y - height, width: 3 * width, height: 3 * height };
    const pieces = [...terrain.piecesIn(view)];
    const random = new Random(1);
    for (let n = 0; n < 150; n++) {
      const spread = n % 2 ? 1 : 0;
      const at = {
        x: x + width * random.between(-spread, 1 + spread),
        y: y + height * random.between(-spread, 1 + spread),
      };
      const cell = terrain.cellAt(at.x, at.y);
      const over = pieces.filter(({ polygon }) => distanceToPolygon(polygon, at) === 0);
      expect(over.map((piece) => piece.cell)).toEqual(cell < 0 ? [] : [cell]);
    }
    expect(new Set(pieces.map(({ cell }) => cell)).size).toBe(terrain.cells.length);
  });

  test("survives packing", () => {
    const copy = unpackMap(packMap(map));
    expect([copy.name, copy.space, copy.terrain.options]).toEqual([map.name, space, terrain.options]);
  });
});

test("cells lie as the map format says", () => {
  const terrain = (kind) => mapOf({ ...BOX, kind, columns: 4, rows: 4, x: 0, y: 0 }, () => 0).terrain;
  const step = 27.71484375;
  expect([0, 4].map((cell) => terrain("hex-pointy").centre(cell).x)).toEqual([step, 2 * step]);
  expect([0, 1].map((cell) => terrain("hex-flat").centre(cell).y)).toEqual([step, 2 * step]);
  expect(terrain("tri-flat").polygon(0)).toContainEqual({ x: step, y: 0 });
  expect(terrain("tri-pointy").polygon(0)).toContainEqual({ x: 0, y: step });
});

test("spawns are where a player fits", () => {
  expect(drawn(["########", "#S......", "........", "....S..."], { ...BOX, cellSize: 20 }).terrain.spawns).toEqual([
    { x: expect.closeTo(35, -0.5), y: 36 },
    { x: 90, y: 64 },
  ]);
});

test.each([
  [{ kind: "hex-pointy", rows: 5, cells: new Uint8Array(20) }, /must be even, so use 4 or 6/],
  [{ kind: "octagon" }, /choose from square, hex-pointy/],
  [{ cells: new Uint8Array(3) }, /need 16 values, not 3/],
  [{ cells: new Uint8Array(16).fill(4, 6) }, /the cell at 2,1 is 4/],
  [{ cellSize: undefined }, /needs a cellSize/],
  [{ cellSize: Number.NaN }, /cellSize must be a number above 0/],
  [{ cellSize: 0.5 }, /at least 1 unit/],
  [{ cellSize: 1 }, /at least 2 units/],
  [{ cellSize: 8 }, /32 by 32 units is too small/],
  [{ sideLength: 3 }, /sideLength is for hexes/],
  [{ kind: "hex-flat", sideLength: 65 }, /from 0 to 64/],
  [{ stagger: "even" }, /"even" for hexes/],
  [{ columns: 10_000, rows: 10_000 }, /too large/],
])("a grid with %o is refused", (change, message) => {
  const grid = { kind: "square", columns: 4, rows: 4, cellSize: 32, cells: new Uint8Array(16), ...change };
  expect(() => createMap({ ...TORUS, grid })).toThrow(message);
});

describe("a packed map", () => {
  const header =
    '{"name":"old","x":1,"y":2,"width":128,"height":64,"edgeX":"wrap","edgeY":"clamp",' +
    '"grid":{"kind":"square","columns":4,"rows":2,"cellSize":32}}';
  // The cells are one stored DEFLATE block.
  const version1 = Uint8Array.of(1, header.length, 0, 0, 0, ...Buffer.from(header), 1, 2, 0, 253, 255, 0b11100100, 1);

  test("of version 1 is read for ever, from anywhere in a buffer", () => {
    const { name, space, terrain } = unpackMap(Uint8Array.of(9, ...version1).subarray(1));
    expect({ name, ...space }).toMatchObject({ name: "old", x: 1, y: 2, width: 128, height: 64, edgeY: "clamp" });
    expect([...terrain.cells]).toEqual([0, 1, 2, 3, 1, 0, 0, 0]);
  });

  test("that is cut short or too new is refused", () => {
    for (let length = 0; length < version1.length; length++) {
      expect(() => unpackMap(version1.slice(0, length))).toThrow(/damaged/);
    }
    expect(() => unpackMap(version1.with(0, 2))).toThrow(/upgrade wrapworld/);
  });

  test("may have no grid", () => {
    const map = createMap({ name: "é", x: -5, width: 100, height: 200.5, ...BOX });
    expect(unpackMap(packMap(map))).toEqual(map);
  });

  test("of 2048 by 2048 cells is small", () => {
    const cells = new Uint8Array(2048 * 2048);
    for (let cell = 0; cell < cells.length; cell += 997) cells.fill(1, cell, cell + (cell % 400));
    const bytes = packMap(
      createMap({ ...TORUS, grid: { kind: "hex-flat", columns: 2048, rows: 2048, cellSize: 32, cells } }),
    );
    expect(bytes.length).toBeLessThan(100_000);
    expect(Buffer.compare(unpackMap(bytes).terrain.cells, cells)).toBe(0);
  });
});
