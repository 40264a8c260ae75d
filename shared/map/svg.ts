import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";
import { Cell } from "./cell.ts";
import type { GameMap } from "./game-map.ts";
import { PLAYER_RADIUS } from "./scale.ts";
import { CELL_COLORS, COLORS } from "./svg/colors.ts";
import { outlineOf, svgNumber, svgPair } from "./svg/outline.ts";
import { pictureOf } from "./svg/picture.ts";
import type { Terrain } from "./terrain.ts";

/** Beyond this, outlines make a file that viewers struggle with, and the ground becomes an embedded picture. */
const MAX_OUTLINED_CELLS = 256 * 256;
/** More markers than this would hide the ground. */
const MAX_MARKERS = 4096;
/** The longer side, as a viewer first shows it. */
const PIXELS = 1200;

/** XML cannot hold control characters or lone surrogates at all. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number>, content?: string): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? svgNumber(value) : value}"`,
  );
  return `<${name}${list.join("")}${content === undefined ? "/>" : `>${content}</${name}>`}`;
}

/** The drawing's origin is the map's minimum corner, because viewers lose precision far from (0, 0). */
function local(space: Space, { x, y }: Point): Point {
  return { x: x - space.x, y: y - space.y };
}

function cellLines({ geometry, space }: Terrain, pixel: number): string[] {
  const { pitchX, pitchY, cellWidth, cellHeight } = geometry;
  if (Math.min(cellWidth, cellHeight) < 6 * pixel) return [];
  let d = "";
  for (let row = -2; row < 2; row++) {
    for (let column = -2; column < 2; column++) {
      const { corners } = geometry.shapeAt(column, row);
      d += `M${corners.map(({ x, y }) => svgPair({ x: x + column * pitchX, y: y + row * pitchY })).join(" ")}Z`;
    }
  }
  const tile = { id: "cells", patternUnits: "userSpaceOnUse", width: `${2 * pitchX}`, height: `${2 * pitchY}` };
  return [
    element("pattern", tile, element("path", { d, fill: "none", stroke: COLORS.lines, "stroke-width": pixel })),
    element("rect", { width: space.width, height: space.height, fill: "url(#cells)" }),
  ];
}

function outlinedGround(terrain: Terrain, pixel: number): string[] {
  const { space, geometry, cells } = terrain;
  // A cell beyond each seam keeps the rim of a wall that crosses it out of sight.
  const [marginX, marginY] = [geometry.cellWidth, geometry.cellHeight];
  const [width, height] = [space.width + 2 * marginX, space.height + 2 * marginY];
  const pieces = [...terrain.piecesIn({ x: space.x - marginX, y: space.y - marginY, width, height })];
  const outline = (value: number): string =>
    outlineOf(
      pieces.filter(({ cell }) => cells[cell] === value).map(({ polygon }) => polygon.map((at) => local(space, at))),
    );
  const rim = { stroke: COLORS.rim, "stroke-width": Math.min(1.5 * pixel, marginX / 8), "stroke-linejoin": "round" };
  return [
    element("path", { class: "slow", d: outline(Cell.slow), fill: COLORS.slow }),
    ...cellLines(terrain, pixel),
    element("path", { class: "solid", d: outline(Cell.solid), fill: COLORS.solid, ...rim }),
  ];
}

function ground(terrain: Terrain, pixel: number): string[] {
  if (terrain.cells.length <= MAX_OUTLINED_CELLS) return outlinedGround(terrain, pixel);
  const { width, height } = terrain.space;
  const href = pictureOf(terrain, CELL_COLORS);
  return [element("image", { width, height, preserveAspectRatio: "none", "xlink:href": href })];
}

/** A marker is as big as a player, unless it would then be too small to see, or hide a tiny map. */
function spawnMarkers(terrain: Terrain, pixel: number): string[] {
  const { space, cells } = terrain;
  const radius = Math.max(Math.min(PLAYER_RADIUS, space.width / 4, space.height / 4), 4 * pixel);
  const markers: string[] = [];
  let cell = cells.indexOf(Cell.spawn);
  for (; cell >= 0 && markers.length < MAX_MARKERS; cell = cells.indexOf(Cell.spawn, cell + 1)) {
    for (const copy of space.copies({ ...terrain.centre(cell), radius }, space)) {
      const { x, y } = local(space, copy);
      markers.push(element("circle", { class: "spawn", cx: x, cy: y, r: radius, fill: COLORS.spawn }));
    }
  }
  return markers;
}

/** A map with no grid has only its size and edges to show. */
function caption({ width, height, edgeX, edgeY }: Space): string {
  const size = Math.min(width / 36, height / 4);
  const look = { "text-anchor": "middle", "font-family": "sans-serif", "font-size": size, fill: COLORS.text };
  const text = `open ground, ${svgNumber(width)} by ${svgNumber(height)} units; x ${edgeX}s, y ${edgeY}s`;
  return element("text", { x: width / 2, y: height / 2 + size / 3, ...look }, text);
}

/** Clamped edges are solid lines, and seams are dashed. */
function borders(space: Space, width: number, height: number, pixel: number): string[] {
  const sides = [
    [space.edgeX, `M0 0V${svgNumber(height)}M${svgNumber(width)} 0V${svgNumber(height)}`],
    [space.edgeY, `M0 0H${svgNumber(width)}M0 ${svgNumber(height)}H${svgNumber(width)}`],
  ] as const;
  return sides.map(([edge, d]) => {
    const dashes = edge === "wrap" ? svgNumber(8 * pixel) : "none";
    const look = {
      stroke: COLORS[edge],
      "stroke-width": (edge === "wrap" ? 4 : 8) * pixel,
      "stroke-dasharray": dashes,
    };
    return element("path", { class: edge, d, fill: "none", ...look });
  });
}

/** An SVG document of a map. `repeat` draws that many periods along each axis that wraps. */
export function renderMap({ name, space, terrain }: GameMap, { repeat = 1 } = {}): string {
  const width = space.width * (space.edgeX === "wrap" ? repeat : 1);
  const height = space.height * (space.edgeY === "wrap" ? repeat : 1);
  const pixel = Math.max(width, height) / PIXELS;
  const content = terrain ? [...ground(terrain, pixel), ...spawnMarkers(terrain, pixel)] : [caption(space)];
  // A nested svg element clips the period to its bounds.
  const period = element(
    "svg",
    { id: "period", width: space.width, height: space.height },
    `\n${content.join("\n")}\n`,
  );
  const copies = space
    .copies(space, { x: space.x, y: space.y, width, height })
    .slice(1)
    .map((corner) => element("use", { "xlink:href": "#period", ...local(space, corner) }));
  const body = [
    element("title", {}, escaped(name)),
    element("rect", { width, height, fill: COLORS.open }),
    period,
    ...copies,
    ...borders(space, width, height, pixel),
  ];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    viewBox: `0 0 ${svgNumber(width)} ${svgNumber(height)}`,
    width: Math.max(1, Math.round(width / pixel)),
    height: Math.max(1, Math.round(height / pixel)),
  };
  return `${element("svg", root, `\n${body.join("\n")}\n`)}\n`;
}
