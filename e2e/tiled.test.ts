import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@colyseus/sdk";
import { describe, expect, onTestFinished, test } from "vitest";
import { MapFiles } from "../mapfiles/files.ts";
import { loadMap } from "../mapfiles/load.ts";
import { fixture, folderOf, layer, rowsOf, tileset, tmx } from "../mapfiles/testing/maps.ts";
import { readTiledMap } from "../mapfiles/tiled/read.ts";
import { createServer } from "../server/create-server.ts";
import { Field } from "../shared/map/file/field.ts";
import { ROOT, run, serve } from "./support/cli.ts";

/** Joins a map with the plain SDK, and checks that the player stands somewhere open. */
async function play(url, name, map) {
  const room = await new Client(url).joinOrCreate("match", { name: "visitor", map: name, mode: "roam" });
  await expect.poll(() => room.state?.players?.get(room.sessionId)).toBeDefined();
  const { x, y } = room.state.players.get(room.sessionId);
  expect([room.state.map.width, room.state.map.height]).toEqual([map.space.width, map.space.height]);
  expect(map.terrain.fits(x, y, 16)).toBe(true);
  await room.leave();
}

test("serve offers every map in a folder, and tells of a bad one", async () => {
  const town = readFileSync(fixture("town.tmx"), "utf8").replaceAll("art/", fixture("art/"));
  const folder = folderOf({
    "Vieille cité.TMX": town,
    "b.json": readFileSync(fixture("native.json")),
    "cut.tmx": "<map>",
  });
  const server = await serve(["--map", folder, "--bots", "0"]);
  onTestFinished(() => server.stop());
  await play(server.url, "Vieille cité", loadMap(fixture("town.tmx")));
  await play(server.url, "b", loadMap(fixture("native.json")));
  expect((await fetch(new URL("api/map-art?map=Vieille cité", server.url))).status).toBe(200);
  expect(server.output.stderr).toMatch(/warning: skipped .*cut\.tmx: line 1/);
});

test("serve and map check warn of a wall that is passed over, until the flag that they give takes it", async () => {
  const hidden = { visible: 0 };
  const layers = [
    layer("Collision", ["1...", "....", "...."], hidden),
    layer("Outer Walls", ["....", "..11", "...."], hidden),
  ];
  const file = join(folderOf({ "yard.tmx": tmx({}, tileset(), ...layers) }), "yard.tmx");
  const warning = /warning: .*2 cells .* "Outer Walls".* --solid-from "layer:Outer Walls"/;
  const passed = await run(["map", "check", file, "--strict"]);
  expect([passed.code, passed.stderr]).toEqual([1, expect.stringMatching(warning)]);
  const flags = ["--solid-from", "layer:Outer Walls"];
  const taken = await run(["map", "check", file, "--strict", "--json", ...flags]);
  expect([taken.code, JSON.parse(taken.stdout).solid]).toEqual([0, 3]);
  for (const given of [[], flags]) {
    const server = await serve(["--map", file, "--bots", "0", ...given]);
    await server.stop();
    expect(warning.test(server.output.stderr)).toBe(given.length === 0);
  }
});

test("map render draws over a Tiled map's art, as the docs show, unless it is told not to", async () => {
  const out = join(folderOf(), "town.svg");
  const rendered = async (...flags) => {
    await run(["map", "render", fixture("town.tmx"), "--out", out, ...flags]);
    return readFileSync(out, "utf8");
  };
  const picture = "docs/pictures/over-art.svg";
  const remedy = `run: wrapworld map render ${fixture("town.tmx")} --out ${picture}`;
  expect((await rendered()) === readFileSync(join(ROOT, picture), "utf8"), remedy).toBe(true);
  expect(await rendered("--no-art")).not.toContain("<image");
});

describe("map convert", () => {
  test.each(["town.tmx", "infinite-hex.tmx"])(
    "keeps all of the geometry of %s, and says that the art stays",
    async (name) => {
      const out = join(folderOf(), "my town.json");
      const { code, stdout } = await run(["map", "convert", fixture(name), "--out", out, "--edges", "wrap"]);
      expect([code, stdout]).toEqual([0, expect.stringMatching(/^solid: [\s\S]*art stays behind/)]);
      const [before, after] = [loadMap(fixture(name), { edges: "wrap" }), loadMap(out)];
      expect({ ...after.space }).toEqual({ ...before.space });
      expect([rowsOf(after), after.terrain.polygon(5)]).toEqual([rowsOf(before), before.terrain.polygon(5)]);
      expect(after.objects).toEqual(before.objects);
    },
  );

  test("writes only the map to standard output", async () => {
    const { stdout } = await run(["map", "convert", fixture("old.json")]);
    const grid = { kind: "square", cellSize: 48, rows: [".#.#", "..S."] };
    expect(JSON.parse(stdout)).toEqual({ version: 1, edgeX: "wrap", edgeY: "clamp", grid, objects: expect.any(Array) });
  });

  test("never replaces a Tiled file", async () => {
    const old = readFileSync(fixture("old.json"), "utf8");
    const cwd = folderOf({ "a.json": old, "b.json": old });
    for (const out of ["./a.json", "b.json"]) {
      const { code, stderr } = await run(["map", "convert", "a.json", "--out", out], { cwd });
      expect([code, stderr]).toEqual([1, expect.stringMatching(/^wrapworld: .*another name.*\n$/)]);
      expect(readFileSync(join(cwd, out), "utf8")).toBe(old);
    }
  });
});

const SAMPLES = process.env.WRAPWORLD_TILED_SAMPLES;
if (!SAMPLES)
  process.stderr.write("Skipping other people's Tiled maps: set WRAPWORLD_TILED_SAMPLES to a folder of them\n");

describe.skipIf(!SAMPLES)("other people's maps", () => {
  const samples = SAMPLES ? JSON.parse(readFileSync(join(SAMPLES, "expected.json"), "utf8")) : [];

  test.each(samples)(
    "$path matches what a separate decoder read",
    ({ path, orientation, columns, rows, solid, tileLayers }) => {
      const file = join(SAMPLES, path);
      const files = new MapFiles(() => {});
      const tiled = readTiledMap(new Field(files.parse(file)), file, files);
      const layers = tiled.layers
        .filter(({ kind }) => kind === "tiles")
        .map(({ name, chunks }) => {
          const used = chunks.flatMap(({ gids }) => [...gids].map((gid) => gid % 2 ** 28)).filter(Boolean);
          return { name, nonEmpty: used.length, gidSum: used.reduce((sum, gid) => sum + gid, 0) };
        });
      expect([tiled.orientation, layers]).toEqual([orientation, tileLayers]);
      const { terrain } = loadMap(file);
      expect([terrain.columns, terrain.rows]).toEqual([columns, rows]);
      if (solid !== null) expect(terrain.cells.filter((cell) => cell === 1)).toHaveLength(solid);
    },
  );

  test("can all be served and joined", async () => {
    const maps = samples.map(({ path }, n) => ({ ...loadMap(join(SAMPLES, path)), name: `sample ${n}` }));
    expect(maps.length).toBeGreaterThan(0);
    const server = await createServer({
      maps,
      port: 0,
      bots: 2,
      dataDir: folderOf(),
      replayMegabytes: 0,
      logLevel: "silent",
    });
    try {
      await Promise.all(maps.map((map) => play(server.url, map.name, map)));
    } finally {
      await server.close();
    }
  });
});
