import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import { PNG } from "pngjs";
import { build } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { artOf } from "../mapfiles/art-store.ts";
import { artAsSvg } from "../mapfiles/art-svg.ts";
import { identifyImage } from "../mapfiles/images.ts";
import { loadMap } from "../mapfiles/load.ts";
import { element, fixture, folderOf, layer, tmx } from "../mapfiles/testing/maps.ts";
import { mapRoutes } from "../server/http/map-art.ts";
import { packMap } from "../shared/map/pack.ts";
import { launchBrowser } from "./support/browser.ts";
import { ROOT, scratch } from "./support/cli.ts";
import { describeWith, pathOf } from "./support/programs.ts";

const PREFIX = "/games/one/";
const PAGE = `<link rel="icon" href="data:,">
<script type="importmap">{ "imports": { "pixi.js": "./pixi.min.mjs" } }</script>
<script type="module" src="./studio.js"></script>`;

function rasterize(file, ...flags) {
  const folder = folderOf();
  execFileSync(pathOf("tmxrasterizer"), ["--no-smoothing", ...flags, file, join(folder, "out.png")], {
    env: { ...process.env, QT_QPA_PLATFORM: "offscreen", XDG_RUNTIME_DIR: folder },
    stdio: "pipe",
  });
  return PNG.sync.read(readFileSync(join(folder, "out.png")));
}

/** The share of our pixels that differ from the part of theirs whose corner is at (left, top). */
function difference(ours, theirs, left = 0, top = 0) {
  const overBlack = ({ data }, at, channel) => (data[4 * at + channel] * data[4 * at + 3]) / 255;
  let different = 0;
  for (let at = 0; at < ours.width * ours.height; at++) {
    const there = (Math.floor(at / ours.width) + top) * theirs.width + (at % ours.width) + left;
    const same = [0, 1, 2].every(
      (channel) => Math.abs(overBlack(ours, at, channel) - overBlack(theirs, there, channel)) <= 4,
    );
    if (!same) different++;
  }
  return different / (ours.width * ours.height);
}

/** A map of 6 by 4 overlapping tiles, `times` times over each way, that uses every one of `flags`. */
function patchwork(attributes, flags, times = 1) {
  const rows = Array.from({ length: 4 * times }, (_, row) =>
    Array.from({ length: 6 * times }, (_, column) => {
      const n = (row % 4) * 6 + (column % 6);
      return 1 + ((n + (row % 4)) % 3) + flags[n % flags.length] * 2 ** 28;
    }),
  );
  const image = element("image", { source: fixture("art/hexes.png") });
  const tiles = element("tileset", { firstgid: 1, name: "hexes", tilewidth: 32, tileheight: 36 }, image);
  const text = tmx({ width: 6 * times, height: 4 * times, ...attributes }, tiles, layer("Ground", rows));
  return join(folderOf({ "carte à hex.tmx": text }), "carte à hex.tmx");
}

const hexagonal = (staggeraxis, staggerindex, hexsidelength) => ({
  orientation: "hexagonal",
  staggeraxis,
  staggerindex,
  hexsidelength,
});
const MIRRORS = [0, 4, 8, 12];
const FLIPS = [0, 2, 4, 6, 8, 10, 12, 14];
const TURNS = Array.from({ length: 16 }, (_, flags) => flags);

describeWith(["chromium", "tmxrasterizer"], "tile art, under a path prefix", () => {
  const built = scratch();
  const complaints = [];
  let routes, server, browser, page;

  beforeAll(async () => {
    const lib = { entry: join(ROOT, "client/render/testing/art-studio.ts"), formats: ["es"], fileName: "studio" };
    const options = { lib, outDir: built.path, minify: false, rolldownOptions: { external: ["pixi.js"] } };
    await build({ configFile: false, logLevel: "error", root: ROOT, build: options });
    writeFileSync(join(built.path, "index.html"), PAGE);
    const files = [built.path, join(ROOT, "node_modules/pixi.js/dist")].map((folder) => express.static(folder));
    server = express()
      .use(PREFIX, ...files, (...args) => routes(...args))
      .listen(0, "127.0.0.1");
    await once(server, "listening");
    browser = await launchBrowser();
    page = await browser.newPage();
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    await page.goto(`http://127.0.0.1:${server.address().port}${PREFIX}`);
    await page.waitForFunction(() => window.photograph);
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
    built.remove();
  });

  /** A picture of `view`, which is in the map's pixels, or null. */
  async function photograph(map, tileWidth, view, { served = map, timeMs = 0, zoom = 1 } = {}) {
    routes = mapRoutes(new Map([[served.name, served]]));
    const { cellWidth, cellSize } = map.terrain.options;
    const shot = { packed: [...packMap(map)], view, unitsPerPixel: (cellWidth ?? cellSize) / tileWidth, timeMs, zoom };
    const address = await page.evaluate((shot) => window.photograph(shot), shot);
    expect(complaints.splice(0)).toEqual([]);
    return address && PNG.sync.read(Buffer.from(address.split(",")[1], "base64"));
  }

  const whole = ({ width, height }) => ({ x: 0, y: 0, width, height });

  test.each(["town.tmx", "town.tmj"])("%s looks as it does in Tiled: flips, offsets, tints, objects", async (name) => {
    // The rasterizer makes room for the layer that is moved up by 3 pixels.
    const ours = await photograph(loadMap(fixture(name)), 16, whole({ width: 192, height: 128 }));
    expect(difference(ours, rasterize(fixture(name)), 0, 3)).toBe(0);
  });

  test("an animated tile moves on to its next frame", async () => {
    const ours = await photograph(loadMap(fixture("town.tmx")), 16, whole({ width: 192, height: 128 }), {
      timeMs: 500,
    });
    expect(difference(ours, rasterize(fixture("town.tmx"), "--advance-animations", "500"), 0, 3)).toBe(0);
    expect(difference(ours, rasterize(fixture("town.tmx")), 0, 3)).toBeGreaterThan(0.005);
  });

  const LAYOUTS = [
    ["squares", {}, FLIPS],
    ["squares drawn from the bottom right", { renderorder: "left-up" }, FLIPS],
    ["pointy hexes, odd", hexagonal("y", "odd", 16), MIRRORS],
    ["pointy hexes, even", hexagonal("y", "even", 10), MIRRORS],
    ["flat hexes, odd", hexagonal("x", "odd", 20), MIRRORS],
    ["flat hexes, even", hexagonal("x", "even", 16), MIRRORS],
  ];

  test.each(LAYOUTS)("%s repeat across a corner as if the map went on", async (_name, attributes, flags) => {
    const map = loadMap(patchwork(attributes, flags), { edges: "wrap" });
    const unitsPerPixel = (map.terrain.options.cellWidth ?? map.terrain.options.cellSize) / 32;
    const [width, height] = [map.space.width / unitsPerPixel, map.space.height / unitsPerPixel];
    const ours = await photograph(map, 32, { x: -50, y: -40, width: width + 100, height: height + 80 });
    expect(difference(ours, rasterize(patchwork(attributes, flags, 3)), width - 50, height - 40)).toBe(0);
  });

  test.each(["x", "y"])("hexes staggered on %s turn by sixths as in Tiled", async (axis) => {
    const file = patchwork(hexagonal(axis, "odd", 16), TURNS);
    const theirs = rasterize(file);
    const ours = await photograph(loadMap(file), 32, whole(theirs));
    // The two round differently along slanted edges. Leaving the turns out shows how much a wrong one would change.
    expect(difference(ours, theirs)).toBeLessThan(0.005);
    const unturned = TURNS.map((flags) => flags & 12);
    expect(difference(ours, rasterize(patchwork(hexagonal(axis, "odd", 16), unturned)))).toBeGreaterThan(0.2);
  });

  test.each([
    ["a town", () => fixture("town.tmx"), 3],
    ["flipped tiles", () => patchwork({ tileheight: 36 }, FLIPS), 0],
    ["hexes", () => patchwork({ ...hexagonal("x", "odd", 16), tileheight: 36 }, MIRRORS), 0],
  ])("the SVG that map render draws over shows %s as Tiled does", async (_name, fileOf, top) => {
    const file = fileOf();
    const map = loadMap(file);
    const served = artOf(map);
    const [width, height] = [map.space.width, map.space.height].map((units) => units / served.art.unitsPerPixel);
    const viewBox = `0 0 ${map.space.width} ${map.space.height}`;
    const sheet = await browser.newPage({ viewport: { width, height } });
    await sheet.setContent(
      `<body style="margin:0">${element("svg", { viewBox, width, height }, artAsSvg(served, map))}`,
    );
    const ours = PNG.sync.read(await sheet.screenshot({ omitBackground: true }));
    await sheet.close();
    expect(difference(ours, rasterize(file), 0, top)).toBe(0);
  });

  test("an infinite map is cut out where its tiles are", async () => {
    // The rasterizer starts at the chunk at (0, -16); the first tile is in column 2 of row -1.
    const ours = await photograph(loadMap(fixture("infinite-hex.tmx")), 32, whole({ width: 144, height: 104 }));
    expect(difference(ours, rasterize(fixture("infinite-hex.tmx")), 2 * 32, 15 * 24)).toBe(0);
  });

  test("a map too large to paint at full size is seen whole, with no gaps between its tiles", async () => {
    const tiles = element("tileset", { firstgid: 1, source: fixture("art/town.tsx") });
    const grass = layer("Ground", Array(300).fill("1".repeat(300)));
    const folder = folderOf({
      "big.tmx": tmx({ width: 300, height: 300, tilewidth: 16, tileheight: 16 }, tiles, grass),
    });
    const { data } = await photograph(loadMap(join(folder, "big.tmx")), 16, whole({ width: 4800, height: 4800 }), {
      zoom: 1 / 16,
    });
    const greens = data.filter((_, at) => at % 4 === 1);
    expect(greens.filter((green) => green < 130 || green > 148)).toHaveLength(0);
  });

  test("the size of an image is read in each format that a browser writes", async () => {
    const addresses = await page.evaluate(() => {
      const canvas = Object.assign(document.createElement("canvas"), { width: 300, height: 21 });
      const clear = [canvas.toDataURL("image/png"), canvas.toDataURL("image/webp", 1)];
      canvas.getContext("2d").fillRect(0, 0, 300, 21);
      return [...clear, canvas.toDataURL("image/jpeg"), canvas.toDataURL("image/webp", 0.5)];
    });
    for (const address of addresses) {
      const [, type, base64] = /^data:(.*);base64,(.*)/.exec(address);
      expect(identifyImage(Buffer.from(base64, "base64"))).toMatchObject({ type, width: 300, height: 21 });
    }
  });

  test("a map without art, or redrawn since its replay was made, gets none and no error", async () => {
    const view = whole({ width: 64, height: 64 });
    expect(await photograph(loadMap(fixture("native.json")), 32, view)).toBeNull();
    const earlier = loadMap(fixture("town.tmx"), { solidLayer: "Signs" });
    expect(await photograph(earlier, 16, view, { served: loadMap(fixture("town.tmx")) })).toBeNull();
  });
});
