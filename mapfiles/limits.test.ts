import { cpSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatMap, parseMap } from "../shared/map/file.ts";
import { loadMap } from "./load.ts";
import { element, fixture, folderOf, inspectText, layer, tileset, tmx, wallsOf } from "./testing/maps.ts";

function packed(compression, bytes, size = { width: 4, height: 3 }) {
  return element(
    "layer",
    { name: "Solid", ...size },
    element("data", { encoding: "base64", compression }, bytes.toString("base64")),
  );
}

/** A zstd frame that asks for a window of 2^windowLog bytes, and holds blocks that each repeat one byte. */
function zstd(windowLog, ...runs) {
  const blocks = runs.map(([byte, count], n) => {
    const block = Buffer.of(0, 0, 0, byte);
    block.writeUIntLE(count * 8 + 2 + (n === runs.length - 1), 0, 3);
    return block;
  });
  return Buffer.concat([Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0, (windowLog - 10) << 3), ...blocks]);
}

describe("a map past a limit is refused", () => {
  const zeros = Buffer.alloc(8 * 1024 * 1024);
  const chunk = (x) => element("chunk", { x, y: x, width: 1, height: 1 }, "1");
  const huge = { width: 4096, height: 4096 };
  const laughs = '<!DOCTYPE map [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]>';
  const endless = element("polyline", { points: "-1e8,-1e8 1e8,1e8" });

  test.each([
    ["a declared size", () => tmx({ width: 1e9, height: 1e9 }), /1000000000 by 1000000000 is over the limit/],
    [
      "a layer's size",
      () => tmx({}, packed("zlib", zeros.subarray(0, 9), { width: 1e6, height: 1e6 })),
      /over the limit/,
    ],
    [
      "chunks far apart",
      () => tmx({ infinite: 1 }, element("layer", {}, element("data", { encoding: "csv" }, chunk(0), chunk(1e7)))),
      /over the limit/,
    ],
    [
      "tiles in all",
      () => tmx({}, element("layer", {}, element("data", {}, ...Array(3).fill(element("chunk", huge))))),
      /over 33554432 tiles/,
    ],
    ["zlib that grows", () => tmx({}, packed("zlib", deflateSync(zeros))), /larger than its 12 tiles/],
    ["gzip that grows", () => tmx({}, packed("gzip", gzipSync(zeros))), /larger than its 12 tiles/],
    [
      "zstd that grows",
      () => tmx({}, packed("zstd", zstd(30, [0, 131_072], [0, 131_072]))),
      /larger than its 12 tiles/,
    ],
    [
      "zstd in countless empty blocks",
      () => tmx({}, packed("zstd", zstd(10, ...Array(100).fill([0, 0]), [0, 48]))),
      /zstd data that is damaged/,
    ],
    ["layers", () => tmx({}, "<group/>".repeat(1001)), /over 1000 layers/],
    ["nested groups", () => tmx({}, "<group>".repeat(50_000), "</group>".repeat(50_000)), /nested over 64/],
    ["nested JSON", () => '{"layers":['.repeat(50_000), /nested over 64/],
    ["XML besides tile data", () => tmx({}, element("a", { b: "c".repeat(17 * 1024 * 1024) })), /over 16 MB of XML/],
    ["XML elements", () => tmx({}, "<a/>".repeat(500_001)), /over 500000/],
    ["entities that multiply", () => laughs + tmx({}, layer("&b;", ["1"])), /entities are not read/],
    [
      "an entity that names a file",
      () => `<!DOCTYPE map [<!ENTITY a SYSTEM "beside.txt">]>${tmx({})}`,
      /entities are not read/,
    ],
    [
      "a shape that would take minutes",
      () => tmx({}, element("objectgroup", { name: "Collision" }, element("object", {}, endless))),
      /shapes are too many or too large/,
    ],
  ])("%s", (_name, text, message) => {
    expect(() => inspectText(text())).toThrow(message);
  });

  test("a file's size, without reading it", () => {
    const file = join(folderOf({ "map.tmx": "" }), "map.tmx");
    // Too large for Node to read at all, and sparse, so it takes no disk.
    truncateSync(file, 3 * 1024 ** 3);
    expect(() => loadMap(file)).toThrow(/may take 64 MB/);
  });
});

describe("a large file past a limit is refused before it is parsed", () => {
  // Each has a fault near its start, which the parser would name instead.
  const xml = (header, body) => tmx(header, "<a b=></a>", `<!-- <map width="9999" height="9999"> -->`, body);
  const json = (body) => `{ // "width": 9999 [\n "name": "a \\" {", oops, ${body}, "tilewidth": 32 }`;
  const filler = "1,".repeat(140_000);
  const places = (count, stride) =>
    Array.from({ length: count }, (_, n) => [(n % 70) * stride, Math.floor(n / 70) * stride]);
  const xmlChunks = (stride) =>
    places(5000, stride).map(([x, y]) => element("chunk", { x, y, width: 8, height: 8 }, "1,1,1,1,1"));
  const jsonChunks = (stride, size = 8) =>
    places(5000, stride).map(([x, y]) => ({ data: [1, 1, 1, 1], height: size, width: size, x, y }));
  const infinite = (chunks) =>
    json(`"layers": ${JSON.stringify([{ chunks }])}, "infinite": true, "width": 9999, "height": 9999`);

  test.each([
    ["a TMX header", () => xml({ width: 5700, height: 5700 }, filler), /line 1, column 1: 5700 by 5700 is over/],
    [
      "a JSON header, which ends last",
      () => json(`"height": 5700, "data": [${filler}1], "width": 5700`),
      /5700 by 5700 is over/,
    ],
    [
      "native rows",
      () => json(`"grid": { "rows": [${`"${".".repeat(4097)}",`.repeat(4096)}] }`),
      /4097 by 4096 is over/,
    ],
    [
      "TMX chunks far apart",
      () => xml({ infinite: 1 }, xmlChunks(80).join("")),
      /chunks are over the limit of 16777216 cells/,
    ],
    ["JSON chunks far apart", () => infinite(jsonChunks(80)), /chunks are over the limit of 16777216 cells/],
    ["chunks on top of each other", () => infinite(jsonChunks(0, 64)), /chunks are over the limit of 16777216 cells/],
    ["TMX objects", () => xml({}, "<object/>".repeat(200_001)), /over 200000 objects/],
    ["JSON objects", () => json(`"layers": [{ "objects": [${"{},".repeat(200_001)}] }]`), /over 200000 objects/],
    [
      "but not TMX within the limits",
      () => xml({ infinite: 1, width: 9999, height: 9999 }, xmlChunks(8).join("")),
      /broken XML/,
    ],
    ["but not JSON within the limits", () => infinite(jsonChunks(8)), /"oops" is not JSON/],
  ])("%s", (_name, text, message) => {
    expect(() => inspectText(text())).toThrow(message);
  });
});

test("zstd data gets the window that its layer needs, whatever it asks for", () => {
  // The decoder itself refuses a window this large.
  const text = tmx({}, tileset(), packed("zstd", zstd(40, [1, 8], [0, 40])));
  expect(wallsOf(inspectText(text).map)).toEqual(["##..", "....", "...."]);
});

describe("a damaged fixture gives a map or a clear error", () => {
  const VALUES = [
    "",
    "0",
    "-1",
    "1",
    "7",
    "0.5",
    "1e9",
    "1e308",
    "99999999",
    "4294967296",
    "NaN",
    "null",
    "true",
    "[]",
    "{}",
    '""',
    "[null]",
    "constructor",
    "..",
    "\0",
    "x",
    "hexagonal",
    "isometric",
    "staggered",
  ];
  const TOKEN = /-?[\d.]+|(?<=")[^"\n]*(?=")|\[[^[\]]*\]|\{[^{}]*\}|<[^<>]*\/>/g;
  const place = fc.noBias(fc.nat(1_000_000));
  const damage = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(fc.constant("swap"), place, fc.noBias(fc.constantFrom(...VALUES))) },
    fc.tuple(fc.constantFrom("byte", "cut", "repeat", "end"), place, fc.nat(255)),
  );

  function apply(text, [kind, where, value]) {
    const tokens = [...text.matchAll(TOKEN)];
    const token = tokens[where % tokens.length];
    if (kind === "swap")
      return token ? text.slice(0, token.index) + value + text.slice(token.index + token[0].length) : text;
    const at = where % (text.length + 1);
    const rest = {
      byte: String.fromCharCode(value) + text.slice(at + 1),
      cut: text.slice(at + value),
      repeat: text.slice(Math.max(0, at - value)),
      end: "",
    };
    return text.slice(0, at) + rest[kind];
  }

  const maps = ["town.tmx", "town.tmj", "infinite-hex.tmx", "old.json", "native.json", "habits/thin-tile-walls.tmx"];
  const encodings = readdirSync(fixture("encodings")).map((name) => `encodings/${name}`);
  test.each([...maps, ...encodings, "art/town.tsx", "art/start.tx", "art/town.png"])("%s", (name) => {
    const folder = folderOf();
    cpSync(fixture(), folder, { recursive: true });
    const source = join(folder, name.startsWith("art/") ? "town.tmx" : name);
    const sound = readFileSync(fixture(name), "latin1");
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.array(damage, { minLength: 1, maxLength: 3 }), (damages) => {
        writeFileSync(join(folder, name), damages.reduce(apply, sound), "latin1");
        let map;
        try {
          map = loadMap(source);
        } catch (error) {
          outcomes.add("error");
          expect(error.message.startsWith(`${source}: `), error.stack).toBe(true);
          // Ours say what to do. The runtime's own have codes, or speak of its parts.
          expect(error.message).not.toMatch(
            /\p{Cc}|undefined|Invalid (?:typed )?array|call stack|out of range|allocation/u,
          );
          expect(error.cause.code).toBeUndefined();
          return;
        }
        outcomes.add("map");
        expect(formatMap(parseMap(formatMap(map)))).toBe(formatMap(map));
      }),
      {
        seed: 5,
        numRuns: name.startsWith("encodings/") ? 50 : 120,
      },
    );
    // A bad image never stops a map.
    expect([...outcomes].sort()).toEqual(name.endsWith(".png") ? ["map"] : ["error", "map"]);
  });
});
