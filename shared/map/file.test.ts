import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatMap, parseMap } from "./file.ts";
import { createMap } from "./game-map.ts";
import { GRID_KINDS } from "./terrain.ts";

const GRID = `{
  "version": 1,
  "edgeX": "wrap",
  "edgeY": "wrap",
  "grid": {
    "kind": "square",
    "cellSize": 32,
    "rows": [
      "..#.",
      ".~..",
      "S..."
    ]
  }
}`;

describe("a native map file", () => {
  test("gives open ground its bounds", () => {
    const text =
      '{ "version": 1, "x": -500, "y": -400, "width": 1000, "height": 800, "edgeX": "wrap", "edgeY": "clamp" }';
    const { name, space, terrain } = parseMap(text, "field");
    expect({ ...space }).toEqual({ x: -500, y: -400, width: 1000, height: 800, edgeX: "wrap", edgeY: "clamp" });
    expect([name, terrain]).toEqual(["field", null]);
    expect(JSON.parse(formatMap(parseMap(text)))).toEqual(JSON.parse(text));
  });

  test("takes its size from its grid, and is written back as it was", () => {
    const map = parseMap(GRID);
    expect(map.space).toMatchObject({ x: 0, y: 0, width: 128, height: 96 });
    expect([...map.terrain.cells]).toEqual([0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0, 0]);
    expect(formatMap(map)).toBe(`${GRID}\n`);
  });

  test("may have a byte-order mark, comments, trailing commas, quoted numbers and any letter case", () => {
    const loose = `\uFEFF// mine\r\n${GRID}`
      .replace('"S..."', '"S...", /* last */')
      .replace('"wrap"', '"Wrap"')
      .replace('"wrap"', '" WRAP"')
      .replace("square", "Ｓquare")
      .replace("32", '"32"')
      .replace("]", "],");
    expect(formatMap(parseMap(loose))).toBe(`${GRID}\n`);
  });

  test.each([
    ['"edgeY"', '"egdeY"', 'line 4, column 12: unknown key "egdeY": did you mean "edgeY"?'],
    ['"edgeY"', '"edges"', /did you mean "edgeX" or "edgeY"\?/],
    ['"cellSize"', '"cell_size"', /line 7.*did you mean "cellSize"\?/],
    ['"kind"', '"flavour"', /line 6.*use one of "kind", "cellSize"/],
    ['"version": 1,', '"version": 1, "rows": [],', /line 2.*move it into "grid"/],
    ['"version": 1,', '"version": 1, "__proto__": {},', /unknown key "__proto__"/],
    ['"edgeY"', '"edgeX"', 'line 4, column 3: "edgeX" is given twice: remove one'],
    ['"edgeY": "wrap",', "", /"edgeY" is missing: add it, as "wrap" or "clamp"/],
    ['"wrap"', '"warp"', 'line 3, column 12: "edgeX" cannot be "warp": did you mean "wrap"?'],
    ['"wrap"', '"clamped"', /did you mean "clamp"\?/],
    ["square", "hex", /did you mean "hex-pointy" or "hex-flat"\?/],
    ['".~.."', '".~."', "line 10, column 7: row 1 has 3 cells where other rows have 4: add 1"],
    ['"..#."', '"..#..."', "line 9, column 7: row 0 has 6 cells where other rows have 4: remove 2"],
    ['"S..."', '"..s."', /^line 11, column 10: unknown cell "s" at column 2 of row 2: did you mean "S"\?/],
    ['"S..."', '"S…"', /unknown cell "…".*did you mean "\."\?/],
    ['"S..."', '"S.\\u001b."', /unknown cell "\\u001b" at column 2 of row 2: use "\." open/],
    ['".~..",', '".~.."', "line 11, column 7: a comma is missing before this"],
    ['"wrap"', "“wrap”", /line 3, column 12: .*straight double quotes/],
    ["32", "-1", /line 7.*above 0/],
    ["32", '"big"', 'line 7, column 17: "cellSize" must be a number, not "big"'],
    ['"version": 1,', '"version": 1, "width": 500,', /line 2.*width 128, not 500: remove "width"/],
    ['"version": 1,', "", /needs "version": 1/],
    ['"version": 1,', '"version": 2, "portals": [],', /format version 2.*reads version 1: upgrade/],
    ["square", "hex-pointy", /3 rows cannot wrap.*must be even/],
    [/\[[^\]]*\]/, "[]", /line 8.*a grid needs "rows"/],
    [/\[[^\]]*\]/, "[".repeat(100_000), /nested over 64 deep/],
    [GRID, "[1]", "line 1, column 1: the file must be an object, not a list"],
    [GRID, " \n", /empty/],
  ])("explains mistake %#", (from, to, message) => {
    expect(() => parseMap(GRID.replace(from, to))).toThrow(message);
  });

  test("is refused past the cell limit, before its rows are read", () => {
    const rows = JSON.stringify(Array(4097).fill("?".repeat(4096)));
    expect(() => parseMap(GRID.replace(/\[[^\]]*\]/, rows))).toThrow(
      /4096 by 4097 is over the limit of 16777216 cells/,
    );
  });

  test("loses nothing of any map's geometry", () => {
    const size = fc.double({ min: 40, max: 90, noNaN: true });
    const edge = fc.constantFrom("wrap", "clamp");
    const shape = fc.oneof(fc.record({ cellSize: size }), fc.record({ cellWidth: size, cellHeight: size }));
    const hexes = fc.record({ sideLength: fc.integer({ min: 0, max: 40 }), stagger: fc.constantFrom("odd", "even") });
    const cells = fc.uint8Array({ minLength: 24, maxLength: 24, max: 3 });
    const corner = fc.record({ x: fc.integer({ min: -999, max: 999 }), y: size, edgeX: edge, edgeY: edge });
    const outlines = ({ terrain }) => [...terrain.cells].map((value, cell) => [value, terrain.polygon(cell)]);
    fc.assert(
      fc.property(fc.constantFrom(...GRID_KINDS), shape, hexes, cells, corner, (kind, shape, hexes, cells, corner) => {
        const grid = { kind, columns: 6, rows: 4, cells, ...shape, ...(kind.startsWith("hex") && hexes) };
        const map = createMap({ ...corner, grid });
        const again = parseMap(formatMap(map));
        expect({ ...again.space }).toEqual({ ...map.space });
        expect(outlines(again)).toEqual(outlines(map));
      }),
      { seed: 5, numRuns: 100 },
    );
  });
});
