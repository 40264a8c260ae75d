import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { formatRows } from "../../shared/map/file/rows.ts";
import { inspectMap } from "../load.ts";

export const fixture = (name = "") => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** A folder of files that lasts until the test ends. */
export function folderOf(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "wrapworld-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function inspectText(content, options = {}, beside = {}) {
  return inspectMap(join(folderOf({ ...beside, "map.tmx": content }), "map.tmx"), options);
}

export const rowsOf = ({ terrain }) => formatRows(terrain.cells, terrain.columns);
/** Without the spawns, which are chosen where a test marks none. */
export const wallsOf = (map) => rowsOf(map).map((row) => row.replaceAll("S", "."));

export function element(name, attributes = {}, ...children) {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
  return `<${name}${written.join("")}>${children.join("\n")}</${name}>`;
}

export function properties(values) {
  return element(
    "properties",
    {},
    ...Object.entries(values).map(([name, value]) => element("property", { name, value })),
  );
}

/** Rows are lists of gids, or text with a digit or a dot for each. */
export function layer(name, rows, attributes = {}, ...children) {
  const gids = rows.flatMap((row) => [...row]).map((gid) => (gid === "." ? 0 : gid));
  const size = { width: rows[0].length, height: rows.length };
  return element(
    "layer",
    { name, ...size, ...attributes },
    ...children,
    element("data", { encoding: "csv" }, gids.join()),
  );
}

export const objects = (name, ...list) => element("objectgroup", { name }, ...list);
export const object = (attributes, ...children) => element("object", attributes, ...children);
/** The first tile of a tileset, with collision shapes. */
export const shaped = (...shapes) => element("tile", { id: 0 }, element("objectgroup", {}, ...shapes));

export function tileset(...tiles) {
  return element("tileset", { firstgid: 1, name: "tiles", tilewidth: 32, tileheight: 32 }, ...tiles);
}

/** 4 by 3 tiles of 32 pixels, unless the attributes say otherwise. */
export function tmx(attributes, ...children) {
  const header = { orientation: "orthogonal", width: 4, height: 3, tilewidth: 32, tileheight: 32, ...attributes };
  return element("map", header, "", ...children, "");
}
