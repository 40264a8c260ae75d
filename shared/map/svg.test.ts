import { XMLParser, XMLValidator } from "fast-xml-parser";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { Random } from "../sequence/random.ts";
import { createMap } from "./game-map.ts";
import { generateMap } from "./generate.ts";
import { renderMap } from "./svg.ts";
import { Cell, GRID_KINDS } from "./terrain.ts";
import { drawn } from "./testing/terrains.ts";

function parsed(text) {
  expect(XMLValidator.validate(text)).toBe(true);
  const isArray = (name) => ["path", "circle", "use"].includes(name);
  return new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", htmlEntities: true, isArray }).parse(text)
    .svg;
}

/** Whether path data of straight loops covers a point, by SVG's non-zero rule. */
function coverOf(d) {
  const sides = [...d.matchAll(/M([^Z]+)Z/g)].flatMap(([, loop]) => {
    const numbers = loop.split(" ").map(Number);
    return numbers.flatMap((_, n) => (n % 2 ? [] : [[0, 1, 2, 3].map((k) => numbers[(n + k) % numbers.length])]));
  });
  return (x, y) => {
    const crossed = sides.filter(
      ([ax, ay, bx, by]) => ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay),
    );
    return crossed.reduce((winding, [, ay, , by]) => winding + Math.sign(by - ay), 0) !== 0;
  };
}

test.each(GRID_KINDS.flatMap((kind) => ["wrap", "clamp"].map((edge) => [kind, edge])))(
  "a %s map that %ss is drawn solid and slow exactly where the game has it so",
  (kind, edge) => {
    const { options } = generateMap({ kind, columns: 20, rows: 20, seed: 5, slow: 0.2 }).terrain;
    const map = createMap({ x: -7000, y: 900, edgeX: edge, edgeY: edge, grid: options });
    const { space, terrain } = map;
    const { path } = parsed(renderMap(map)).svg;
    const random = new Random(1);
    for (const sort of ["solid", "slow"]) {
      const covers = coverOf(path.find((item) => item.class === sort).d);
      const points = Array.from({ length: 400 }, () => [random.next() * space.width, random.next() * space.height]);
      const expected = points.map(([x, y]) => terrain.cells[terrain.cellAt(space.x + x, space.y + y)] === Cell[sort]);
      expect(expected).toContain(true);
      expect(points.map(([x, y]) => covers(x, y))).toEqual(expected);
    }
  },
);

test("marks spawns and edges, and repeats only along an axis that wraps", () => {
  const svg = parsed(renderMap(drawn(["S#.", "..."], { cellSize: 48, edgeY: "clamp" }), { repeat: 3 }));
  expect(svg.viewBox).toBe("0 0 432 96");
  expect(svg.use.map(({ x, y }) => `${x},${y}`)).toEqual(["144,0", "288,0"]);
  expect(svg.svg.circle).toMatchObject([{ cx: "24", cy: "24", r: "16" }]);
  expect(svg.path.map((path) => path.class)).toEqual(["wrap", "clamp"]);
});

test("open ground shows its size and edges, and a name stays text", () => {
  const name = `</title><script>alert("&")</script>\u0000`;
  const svg = parsed(renderMap(createMap({ name, x: -500, width: 1000, height: 800, edgeX: "wrap", edgeY: "clamp" })));
  expect([svg.viewBox, svg.width, svg.height]).toEqual(["0 0 1000 800", "1200", "960"]);
  expect(svg.svg.text["#text"]).toBe("open ground, 1000 by 800 units; x wraps, y clamps");
  expect([svg.title, svg.script]).toEqual([name.replace("\u0000", "\ufffd"), undefined]);
});

test("a huge map becomes a small picture with a pixel for each cell", () => {
  const cells = new Uint8Array(600 * 400).map((_, cell) => (cell % 7 === 0 ? Cell.solid : Cell.open));
  const grid = { kind: "square", columns: 600, rows: 400, cellSize: 32, cells };
  const text = renderMap(createMap({ edgeX: "wrap", edgeY: "wrap", grid }));
  const png = PNG.sync.read(Buffer.from(parsed(text).svg.image["xlink:href"].split(",")[1], "base64"));
  expect([png.width, png.height]).toEqual([600, 400]);
  expect(cells.every((value, cell) => (png.data[4 * cell] === png.data[0]) === (value === Cell.solid))).toBe(true);
  expect(text.length).toBeLessThan(20_000);
});
