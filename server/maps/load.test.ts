import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatMap } from "../../shared/map/file.ts";
import { artOf } from "./art-store.ts";
import { inspectMap, loadMap, loadMaps } from "./load.ts";
import { fixture, folderOf, inspectText, layer, tileset, tmx, wallsOf } from "./testing/maps.ts";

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
    [(text) => text.replace("town.tsx", "gone.tsx"), /line 7.*tileset "art\/gone.tsx" is missing.*--solid-layer/],
    [(text) => text.replace("town.tsx", "start.tx"), /tileset "art\/start.tx": this is not a Tiled tileset/],
    [(text) => text.replace("art/start.tx", "map.tmx"), /template "map.tmx": this is not a Tiled template/],
    [(text) => text.replace("start.tx", "gone.tx"), /template "art\/gone.tx" is missing/],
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

  test("a missing tileset is only a warning once the solid layer is named", () => {
    const text = tmx({}, '<tileset firstgid="1" source="gone.tsx"/>', layer("Rocks", ["1...", "....", "...."]));
    const { map, warnings } = inspectText(text, { solidLayer: "Rocks" });
    expect([wallsOf(map)[0], warnings[0]]).toEqual(["#...", 'the tileset "gone.tsx" is missing']);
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
