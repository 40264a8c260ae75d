import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { ROOT, run, scratch } from "./support/cli.ts";

const folder = scratch();
afterAll(folder.remove);

const map = (line, options) => run(["map", ...line.split(" ")], { cwd: folder.path, ...options });
const read = (name) => readFileSync(join(folder.path, name), "utf8");
const write = (name, content) => writeFileSync(join(folder.path, name), JSON.stringify(content));
const native = (name, rows, edgeX = "clamp") =>
  write(name, { version: 1, edgeX, edgeY: "clamp", grid: { kind: "square", cellSize: 32, rows } });

async function json(line) {
  const { code, stdout, stderr } = await map(`${line} --json`);
  expect([code, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
}

const layer = (name, data) => ({ type: "tilelayer", name, width: 3, height: 2, data });
write("town.json", {
  ...{ type: "map", orientation: "orthogonal", width: 3, height: 2, tilewidth: 32, tileheight: 32, tilesets: [] },
  layers: [layer("Collision", [0, 1, 0, 0, 1, 0]), layer("Hedges", [1, 0, 0, 0, 0, 0])],
});
native("parted.json", ["S#.", ".#S"]);
native("strip.json", [".".repeat(50)], "wrap");
write("tiles.json", { type: "tileset", tilewidth: 32, tileheight: 32 });
native("marsh.json", [".~~~.", ".....", "#####", ".~~..", "....."]);
const CAVE = "generate --grid hex-flat --columns 30 --rows 21 --seed 7";

describe.concurrent("wrapworld map", () => {
  test("generate writes the same cave for a seed, which check reads back", async () => {
    const [made] = await Promise.all(["a", "b"].map((name) => json(`${CAVE} --edge-y clamp --out ${name}.json`)));
    expect(read("a.json")).toBe(read("b.json"));
    const solid = read("a.json").split("#").length - 1;
    const figures = { grid: "hex-flat", columns: 30, rows: 21, edgeX: "wrap", edgeY: "clamp", solid, spawns: 16 };
    expect(made).toMatchObject(figures);
    expect(await json("check a.json")).toMatchObject({ ...figures, regions: 1, warnings: [] });
  });

  test("check warns of parted spawns, fails on that only with --strict, and takes --edges", async () => {
    const { code, stdout, stderr } = await map("check parted.json --strict");
    expect([code, stdout, stderr]).toEqual([
      1,
      expect.stringMatching(/regions +2/),
      expect.stringMatching(/^warning: .*reach/),
    ]);
    expect((await json("check parted.json")).warnings).toHaveLength(1);
    expect(await json("check parted.json --edges wrap --strict")).toMatchObject({ edgeX: "wrap", regions: 1 });
  });

  test("check says what it took as solid in a Tiled map, and takes --solid-layer", async () => {
    expect((await map("check town.json")).stdout).toMatch(/solid +2 cells.*Collision/s);
    const hedges = await json("check town.json --solid-layer Hedges");
    expect([hedges.solid, hedges.notes.join()]).toEqual([1, expect.stringContaining("Hedges")]);
  });

  test("check and render take open ground by its built-in name", async () => {
    expect(await json("check void")).toMatchObject({ grid: null, width: 1600, height: 1000, solid: 0, regions: 1 });
    expect((await map("render void --out void.svg")).code).toBe(0);
    expect(read("void.svg")).toContain('viewBox="0 0 1600 1000"');
  });

  test.each([
    ["through a seam", "strip.json --from 49,0 --to 0,0", { steps: 1, cost: 1 }],
    ["round slow ground", "marsh.json --from 0,0 --to 4,0", { steps: 6, cost: 6 }],
    ["in the fewest steps when costs tie", "marsh.json --from 0,3 --to 3,3", { steps: 3, cost: 5 }],
    ["to itself", "marsh.json --from 1,0 --to 1,0", { steps: 0, path: [[1, 0]] }],
    ["nowhere past a wall", "town.json --edges clamp --from 0,0 --to 2,0", { steps: null }],
    ["nowhere from a solid cell", "marsh.json --from 0,2 --to 0,1", { steps: null, reason: "0,2 is solid" }],
  ])("path leads %s", async (_, line, expected) => {
    expect(await json(`path ${line}`)).toMatchObject(expected);
  });

  test.each([
    ["check missing.json --json", /no map missing.json/],
    ["path parted.json --from 3,0 --to 0,0 --json", /--from 3,0 is outside the map: give a column from 0 to 2/],
    ["path parted.json --from 1 --to 0,0", /Give COLUMN,ROW/],
    ["path void --from 0,0 --to 1,1", /give a map with a grid/],
    ["generate --grid hex-pointy --columns 8 --rows 5 --seed 1 --out odd.json", /even.*4 or 6/],
    [`${CAVE} --out town.json`, /is for Tiled/],
    [`${CAVE} --out tiles.json`, /is for Tiled/],
    [`${CAVE} --out nowhere/cave.json`, /folder does not exist/],
    ["render parted.json --out ./parted.json", /the map itself/],
    ["render void --out .", /it is a folder/],
  ])("%s is a mistake of one line", async (line, message) => {
    const before = [read("town.json"), read("parted.json")];
    const { code, stdout, stderr } = await map(line);
    expect([code, stdout, stderr]).toEqual([1, "", expect.stringMatching(/^wrapworld: .*\n$/)]);
    expect(stderr).toMatch(message);
    expect([read("town.json"), read("parted.json")]).toEqual(before);
  });

  test.skipIf(process.platform === "win32")(
    "a write that fails half way leaves the old file, and a link stays one",
    async () => {
      mkdirSync(join(folder.path, "out"));
      write("out/old.svg", "old");
      symlinkSync("old.svg", join(folder.path, "out/link.svg"));
      const limited = ["sh", "-c", 'ulimit -f 1; exec "$0" "$@"', process.execPath, join(ROOT, "dist/cli/main.js")];
      const { code, stderr } = await map("render hive --out out/link.svg", { command: limited });
      expect([code, stderr, read("out/old.svg")]).toEqual([1, expect.stringContaining("cannot write"), '"old"']);
      expect(readdirSync(join(folder.path, "out"))).toEqual(["link.svg", "old.svg"]);
      await map("render hive --out out/link.svg");
      expect(read("out/old.svg")).toMatch(/^<svg/);
      expect(lstatSync(join(folder.path, "out/link.svg")).isSymbolicLink()).toBe(true);
    },
  );
});
