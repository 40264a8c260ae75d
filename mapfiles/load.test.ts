import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatMap } from "../shared/map/file.ts";
import { artOf } from "./art-store.ts";
import { inspectMap, loadMap, loadMaps } from "./load.ts";
import { element, fixture, folderOf, inspectText, layer, tileset, tmx, wallsOf } from "./testing/maps.ts";

const textOf = (name) => readFileSync(fixture(name), "utf8");
const declaring = (label, text) => text.replace('encoding="UTF-8"', `encoding="${label}"`);
const utf16 = (text) => Buffer.from(declaring("UTF-16", text), "utf16le");

function copyOfArt() {
  const folder = folderOf();
  cpSync(fixture("art"), join(folder, "art"), { recursive: true });
  return folder;
}

function outcome(file) {
  const { map, notes } = inspectMap(file);
  return { text: formatMap(map), notes, art: artOf(map)?.art };
}

const SAVED_AS = {
  "with a byte-order mark": (text) => `\uFEFF${text}`,
  "with two byte-order marks": (text) => `\uFEFF\uFEFF${text}`,
  "in UTF-16LE": (text) => utf16(`\uFEFF${text}`),
  "in UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
  "in UTF-16LE with no mark": utf16,
  "in UTF-16BE with no mark": (text) => utf16(text).swap16(),
  "in UTF-32": (text) => Buffer.from(Uint32Array.from(`\uFEFF${text}`, (char) => char.codePointAt(0)).buffer),
  "in UTF-8 that still declares UTF-16": (text) => declaring("UTF-16", text),
  "in UTF-8 that still declares Latin-1": (text) => declaring("ISO-8859-1", text),
  "in Latin-1": (text) => Buffer.from(declaring("ISO-8859-1", text), "latin1"),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with blank lines round it and an end mark": (text) => `\n\n${text}\n\n\x1a`,
  "with backslashes in its paths": (text) =>
    text.replaceAll("art/", text.startsWith("<") ? ".\\art\\" : ".\\\\art\\\\"),
  "with paths in another case": (text) => text.replaceAll("art/t", "ART/T"),
};

describe("a file gives the same map", () => {
  test.each(Object.keys(SAVED_AS))("%s", (form) => {
    const folder = copyOfArt();
    const set = join(folder, "art/town.tsx");
    writeFileSync(set, SAVED_AS[form](readFileSync(set, "utf8")));
    for (const name of ["town.tmx", "town.tmj", "native.json"]) {
      const file = join(folder, `Café ${name.toUpperCase()}`);
      writeFileSync(file, SAVED_AS[form](textOf(name)));
      expect(outcome(file)).toEqual(outcome(fixture(name)));
    }
  });

  test.each([
    ["windows-1252", [0x9c, 0x80], "œ€"],
    ["windows-1251", [0xd1, 0xf2, 0xe5, 0xed, 0xe0], "Стена"],
    ["Shift_JIS", [0x95, 0xc7], "壁"],
  ])("in declared %s", (label, bytes, name) => {
    const text = tmx({}, tileset(), layer(String.fromCharCode(...bytes), ["1...", "....", "...."], { visible: 0 }));
    const { map, warnings } = inspectText(Buffer.from(`<?xml version="1.0" encoding="${label}"?>${text}`, "latin1"), {
      solidLayer: name,
    });
    expect([wallsOf(map)[0], warnings]).toEqual(["#...", []]);
  });

  test("with an old DOCTYPE, comments, CDATA and escapes", () => {
    const body = tmx({}, tileset(), layer("R&amp;&#233;&#x58C1;", ["1...", "....", "...."]));
    const marked = body.replace(/1,0,0,0,/, "<!-- 9,9 --><![CDATA[1,0,0,0,]]>&#13;\n");
    const text = `<?xml version="1.0"?>\n<!DOCTYPE map SYSTEM "map.dtd">\n<!-- mine -->${marked}`;
    expect(wallsOf(inspectText(text, { solidLayer: "R&é壁" }).map)[0]).toBe("#...");
  });

  test("when accents in a path are spelt the other way, or the path is from another machine", () => {
    const folder = copyOfArt();
    renameSync(join(folder, "art"), join(folder, "mes décors".normalize("NFD")));
    writeFileSync(join(folder, "a.tmx"), textOf("town.tmx").replaceAll("art/", "mes décors/"));
    expect(outcome(join(folder, "a.tmx"))).toEqual(outcome(fixture("town.tmx")));
    const beside = join(copyOfArt(), "art/b.tmx");
    writeFileSync(beside, textOf("town.tmx").replaceAll("art/", "C:\\Users\\me\\"));
    expect(outcome(beside)).toEqual(outcome(fixture("town.tmx")));
  });
});

describe("what cannot be read is named", () => {
  test("an encoding that had to be guessed", () => {
    const strayByte = Buffer.concat([Buffer.from(textOf("native.json")), Buffer.from("// \xff", "latin1")]);
    expect(inspectText(strayByte).warnings).toEqual([expect.stringMatching(/read as UTF-8/)]);
    const shiftJis = Buffer.from('{ "name": "\x95\x5c" }', "latin1");
    expect(() => inspectText(shiftJis)).toThrow(/line 1.*save it as UTF-8/);
    expect(inspectText(Buffer.from(textOf("native.json"), "latin1")).warnings).toEqual([
      expect.stringMatching(/read as Windows-1252/),
    ]);
  });

  test.each([
    [
      (text) => text.replace("1,1,1,1,1,4", "1,1,1,1,4"),
      /map\.tmx: line 14, column 2: layer "Ground" has 95 tiles where its size needs 96/,
    ],
    [(text) => text.replace("1,1,1,1,1,4", "1,x,1,1,1,4"), /layer "Ground" has "x" in place of tile 1/],
    [(text) => text.replace('"csv"', '"cvs"'), /line 14.*did you mean "csv"/],
    [(text) => text.replace('tilewidth="16"', 'tilewidth="wide"'), /line 2.*"tilewidth" must be a whole number/],
    [(text) => text.replace("</layer>", "</layr>"), /line 25, column 2: broken XML/],
    [(text) => text.slice(0, 900), /ends before its tags are closed/],
    [(text) => text.replace("town.tsx", "start.tx"), /tileset "art\/start.tx": this is not a Tiled tileset/],
    [(text) => text.replace("art/start.tx", "map.tmx"), /template "map.tmx": this is not a Tiled template/],
    [() => textOf("art/town.tsx"), /is a Tiled tileset, not a map/],
    [() => "<html></html>", /root element is "html"/],
    [() => readFileSync(fixture("art/town.png")), /not text/],
    [() => "", /empty/],
  ])("mistake %#", (change, message) => {
    const file = join(copyOfArt(), "map.tmx");
    writeFileSync(file, change(textOf("town.tmx")));
    expect(() => loadMap(file)).toThrow(message);
  });

  test("a missing tile image leaves plain colours, and a missing backdrop leaves the rest", () => {
    const folder = copyOfArt();
    writeFileSync(join(folder, "map.tmx"), textOf("town.tmx"));
    rmSync(join(folder, "art/cloud.png"));
    let { map, warnings } = inspectMap(join(folder, "map.tmx"));
    expect(warnings).toEqual(['cannot use the image "art/cloud.png": it is missing, so layer "Cloud" is not drawn']);
    expect(artOf(map).images).toHaveLength(2);
    rmSync(join(folder, "art/town.png"));
    ({ map, warnings } = inspectMap(join(folder, "map.tmx")));
    expect(warnings[0]).toBe('cannot use the image "town.png": it is missing, so the map is drawn in plain colours');
    expect(artOf(map)).toBeUndefined();
    expect(formatMap(map)).toBe(formatMap(loadMap(fixture("town.tmx"))));
  });
});

describe("a missing file", () => {
  const ROCK = ["1...", "....", "...."];
  const gone = '<tileset firstgid="1" source="gone.tsx"/>';
  const templated = (name) => element("objectgroup", { name }, '<object template="gone.tx" x="40" y="40"/>');

  test.each([
    ["a layer's name says what is solid", [gone, layer("Collision", ROCK), templated("Props")], {}, "#..."],
    ["the flag does", [gone, layer("Rocks", ROCK)], { solidLayer: "Rocks" }, "#..."],
    ["no tile comes from it", [tileset(), gone.replace('"1"', '"9"'), layer("Rocks", ROCK)], {}, "...."],
  ])("is a warning where %s", (_name, children, options, firstRow) => {
    const { map, warnings } = inspectText(tmx({}, ...children), options);
    expect([wallsOf(map)[0], warnings[0]]).toEqual([firstRow, expect.stringMatching(/tileset "gone.tsx" is missing/)]);
  });

  test.each([
    [[gone, layer("Rocks", ROCK)], /line 2.*tileset "gone.tsx" is missing, and nothing else.*--solid-layer/],
    [[templated("Props")], /template "gone.tx" is missing, and nothing else/],
    [[layer("Solid", ROCK), templated("Obstacles")], /template "gone.tx" is missing, and has the shape of a solid/],
  ])("is an error where it may hold the walls, case %#", (children, message) => {
    expect(() => inspectText(tmx({}, ...children))).toThrow(message);
  });
});

test("a host hears of a Tiled map with no walls, and of its layers", () => {
  const warnings = [];
  const folder = folderOf({ "map.tmx": tmx({}, tileset(), layer("Hedges", ["1...", "....", "...."])) });
  loadMaps(folder, { onWarning: (message) => warnings.push(message) });
  expect(warnings[0]).toMatch(/map\.tmx: nothing is solid.*--solid-layer \("Hedges"\)$/);
});

test("a map that is too small to play on can be inspected, but not loaded", () => {
  const grid = { kind: "square", cellSize: 32, rows: ["S.#."] };
  const folder = folderOf({ "row.json": JSON.stringify({ version: 1, edgeX: "wrap", edgeY: "clamp", grid }) });
  const { map, warnings } = inspectMap(join(folder, "row.json"));
  expect([wallsOf(map), warnings]).toEqual([["..#."], [expect.stringMatching(/128 by 32 units is too small/)]]);
  expect(() => loadMap(join(folder, "row.json"))).toThrow(/row\.json: .*too small/);
  expect(() => loadMaps(folder)).toThrow(/row\.json: .*too small/);
});

describe("long lists of tiles in JSON", () => {
  const data = Array.from({ length: 200 }, (_, cell) => +(cell % 7 === 0));
  const layers = ["Ground", "Solid"].map((name) => ({ data, name, type: "tilelayer" }));
  const text = JSON.stringify(
    { orientation: "orthogonal", width: 20, height: 10, tilewidth: 32, tileheight: 32, layers },
    null,
    1,
  );
  const lineOf = (word) => text.slice(0, text.indexOf(word)).split("\n").length;

  test.each([
    ["as they are", text],
    ["with trailing commas", text.replace(/0\s+\]/g, "0,]")],
    ["with comments", text.replaceAll("1,", "1, // rock")],
  ])("are read %s", (_name, text) => {
    expect([...inspectText(text).map.terrain.cells].map((cell) => +(cell === 1))).toEqual(data);
  });

  test("leave later mistakes their lines", () => {
    expect(() => inspectText(text.replace('"Solid"', "[]"))).toThrow(`line ${lineOf('"Solid"')}, column 12:`);
    expect(() => inspectText(text.replace('"Solid"', "Solid"))).toThrow(`line ${lineOf('"Solid"')}, column 12:`);
    expect(() => inspectText(text.replace("1,", "1"))).toThrow(`line ${lineOf("1,") + 1}, column 5: a comma`);
  });
});

test("the edges flag replaces a native map's own before they are checked", () => {
  const text = textOf("native.json").replace("square", "hex-pointy").replace("clamp", "wrap");
  expect(() => inspectText(text)).toThrow(/must be even/);
  expect(inspectText(text, { edges: "clamp" }).map.space).toMatchObject({ edgeX: "clamp", edgeY: "clamp" });
});

describe("a folder", () => {
  const clutter = {
    "set.json": '{ "tilewidth": 16, "image": "a.png" }',
    "package.json": '{ "name": "game", "version": "1.0.0" }',
    "list.json": "[]",
    "atlas.xml": "<TextureAtlas/>",
    "set.tsx": textOf("art/town.tsx"),
    "._level 2.tmx": "\0\x05",
    "more.json/inner.tmx": tmx({}),
  };
  const maps = {
    "level 10.TMX": tmx({}),
    "level 2.tmx": tmx({}),
    "level 2.json": textOf("old.json"),
    ["été.JSON".normalize("NFD")]: textOf("native.json"),
  };
  const NAMES = ["été", "level 2", "level 2.json", "level 10"];

  test("offers its maps by name, and nothing else", () => {
    expect(loadMaps(folderOf({ ...clutter, ...maps })).map(({ name }) => name)).toEqual(NAMES);
  });

  test("tells of each bad map, or throws when nobody is listening", () => {
    const folder = folderOf({ ...maps, "cut.tmx": "<map>", "typo.json": '{ "version": 1, "egdeX": "wrap" }' });
    const warnings = [];
    expect(loadMaps(folder, { onWarning: (message) => warnings.push(message) }).map(({ name }) => name)).toEqual(NAMES);
    expect(warnings.filter((message) => message.startsWith("skipped"))).toEqual([
      expect.stringMatching(/cut\.tmx: line 1/),
      expect.stringMatching(/typo\.json: line 1.*"edgeX"/),
    ]);
    expect(() => loadMaps(folder)).toThrow(/cut\.tmx/);
  });

  test("without maps is an error", () => {
    expect(() => loadMaps(folderOf(clutter))).toThrow(/no maps in the folder/);
    expect(() => loadMap(folderOf(maps))).toThrow(/is a folder/);
  });
});
