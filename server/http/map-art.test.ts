import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import { PNG } from "pngjs";
import { expect, onTestFinished, test } from "vitest";
import { inspectMap, loadMap } from "../../mapfiles/load.ts";
import { element, fixture, folderOf, tmx } from "../../mapfiles/testing/maps.ts";
import { mapRoutes } from "./map-art.ts";

async function host(...maps) {
  const server = express()
    .use(mapRoutes(new Map(maps.map((map) => [map.name, map]))))
    .listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return (path) => fetch(`http://127.0.0.1:${server.address().port}/${path}`);
}

test("the images that a map names are served, and no others", async () => {
  const get = await host(loadMap(fixture("town.tmx")), loadMap(fixture("native.json")));
  const { images } = await (await get("api/map-art?map=town")).json();
  const served = await Promise.all(images.map(({ address }) => get(address)));
  expect(served.map(({ headers }) => headers.get("content-type"))).toEqual(Array(3).fill("image/png"));
  expect(await Promise.all(served.map(async (response) => Buffer.from(await response.arrayBuffer())))).toEqual(
    ["town", "tree", "cloud"].map((name) => readFileSync(fixture(`art/${name}.png`))),
  );
  for (const path of ["hexes.png", "town.png", "art%2Ftown.png", "..%2Ftown.tmx", "0", "__proto__"]) {
    expect((await get(`api/map-art/${path}`)).status).toBe(404);
  }
  for (const query of ["?map=native", "?map=other", "?map=town&map=town", ""]) {
    expect((await get(`api/map-art${query}`)).status).toBe(204);
  }
});

test("each map has a small picture, with its walls where they are", async () => {
  const town = loadMap(fixture("town.tmx"));
  const get = await host(town, loadMap("void"));
  const pictureOf = async (name) =>
    PNG.sync.read(Buffer.from(await (await get(`api/map-picture?map=${name}`)).arrayBuffer()));
  const { width, height, data } = await pictureOf("town");
  expect([width, height, (await pictureOf("void")).height]).toEqual([320, 213, 200]);
  const colourOf = (cell) => {
    const { x, y } = town.terrain.centre(cell);
    return data.readUInt32BE(4 * (Math.floor((y * height) / 384) * width + Math.floor((x * width) / 576)));
  };
  const wall = colourOf(town.terrain.cells.indexOf(1));
  expect([...town.terrain.cells].map((_, cell) => colourOf(cell) === wall)).toEqual(
    [...town.terrain.cells].map((value) => value === 1),
  );
  for (const query of ["?map=other", "?map=town&map=town", ""])
    expect((await get(`api/map-picture${query}`)).status).toBe(404);
});

test("a file that a map calls an image is not served unless it is one", async () => {
  const files = { "notes.png": "BM private notes, long enough to have a header", "icon.svg": "<svg><script/></svg>" };
  const layers = Object.keys(files).map((source) => element("imagelayer", {}, element("image", { source })));
  const { map, warnings } = inspectMap(join(folderOf({ ...files, "map.tmx": tmx({}, ...layers) }), "map.tmx"));
  expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/is not a PNG, JPEG, GIF, WebP or BMP image/)));
  expect((await (await host(map))("api/map-art?map=map")).status).toBe(204);
});
