import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";
import { Cell } from "./cell.ts";
import type { GameMap } from "./game-map.ts";
import { PLAYER_RADIUS } from "./scale.ts";
import { CELL_COLORS, COLORS } from "./svg/colors.ts";
import { element, escaped } from "./svg/element.ts";
import { objectOutlines } from "./svg/objects.ts";
import { outlineOf, svgNumber, svgPair } from "./svg/outline.ts";
import { pictureOf } from "./svg/picture.ts";
import type { Terrain } from "./terrain.ts";

/** Beyond this, outlines make a file that viewers struggle with, and the ground becomes an embedded picture. */
const MAX_OUTLINED_CELLS = 256 * 256;
/** More markers than this would hide the ground. */
const MAX_MARKERS = 4096;
/** The longer side, as a viewer first shows it. */
const PIXELS = 1200;

export interface RenderOptions {
  /** How many periods to draw along each axis that wraps. */
  repeat?: number;
  /** SVG in world units, to go under the cells, which are then see-through. */
  art?: string;
  /** 1 for each cell to hatch, as one that looks meant as a wall and is not solid. */
  passedOver?: Uint8Array;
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

/** Stripes of a colour on a dark tint, which show over art of any colour. */
function hatched(sort: string, d: string, color: string, pixel: number): string[] {
  const [width, height] = [`${10 * pixel}`, `${10 * pixel}`];
  const tile = { id: `${sort}-hatch`, patternUnits: "userSpaceOnUse", width, height, patternTransform: "rotate(45)" };
  const stripes = [
    element("rect", { width, height, fill: COLORS.open, opacity: 0.35 }),
    element("rect", { width: `${3 * pixel}`, height, fill: color }),
  ];
  return [
    element("pattern", tile, stripes.join("")),
    element("path", { class: sort, d, fill: `url(#${tile.id})`, stroke: color, "stroke-width": 2.5 * pixel }),
  ];
}

function outlinedGround(terrain: Terrain, pixel: number, { art, passedOver }: RenderOptions): string[] {
  const { space, geometry, cells } = terrain;
  // A cell beyond each seam keeps the rim of a wall that crosses it out of sight.
  const [marginX, marginY] = [geometry.cellWidth, geometry.cellHeight];
  const [width, height] = [space.width + 2 * marginX, space.height + 2 * marginY];
  const pieces = [...terrain.piecesIn({ x: space.x - marginX, y: space.y - marginY, width, height })];
  const outline = (value: number, values = cells): string =>
    outlineOf(
      pieces.filter(({ cell }) => values[cell] === value).map(({ polygon }) => polygon.map((at) => local(space, at))),
    );
  const rim = { stroke: COLORS.rim, "stroke-width": Math.min(1.5 * pixel, marginX / 8), "stroke-linejoin": "round" };
  const doubts = passedOver ? hatched("passed-over", outline(1, passedOver), COLORS.passedOver, pixel) : [];
  if (art) {
    return [
      ...hatched("slow", outline(Cell.slow), COLORS.slowOverArt, pixel),
      ...doubts,
      ...hatched("solid", outline(Cell.solid), COLORS.solidOverArt, pixel),
    ];
  }
  return [
    element("path", { class: "slow", d: outline(Cell.slow), fill: COLORS.slow }),
    ...cellLines(terrain, pixel),
    ...doubts,
    element("path", { class: "solid", d: outline(Cell.solid), fill: COLORS.solid, ...rim }),
  ];
}

function ground(terrain: Terrain, pixel: number, options: RenderOptions): string[] {
  if (terrain.cells.length <= MAX_OUTLINED_CELLS) return outlinedGround(terrain, pixel, options);
  const { width, height } = terrain.space;
  const { art, passedOver } = options;
  const colors = art ? [COLORS.open, COLORS.solidOverArt, COLORS.slowOverArt, COLORS.spawn] : CELL_COLORS;
  const cells = passedOver
    ? terrain.cells.map((value, cell) => (passedOver[cell] ? colors.length : value))
    : terrain.cells;
  const href = pictureOf({ columns: terrain.columns, rows: terrain.rows, cells }, [...colors, COLORS.passedOver]);
  return [element("image", { width, height, preserveAspectRatio: "none", opacity: art ? 0.5 : 1, "xlink:href": href })];
}

/** A marker is as big as a player, unless it would then be too small to see, or hide a tiny map. */
function spawnMarkers(terrain: Terrain, pixel: number): string[] {
  const { space, cells } = terrain;
  const radius = Math.max(Math.min(PLAYER_RADIUS, space.width / 4, space.height / 4), 4 * pixel);
  const rim = { stroke: COLORS.open, "stroke-width": 1.5 * pixel };
  const markers: string[] = [];
  let cell = cells.indexOf(Cell.spawn);
  for (; cell >= 0 && markers.length < MAX_MARKERS; cell = cells.indexOf(Cell.spawn, cell + 1)) {
    for (const copy of space.copies({ ...terrain.centre(cell), radius }, space)) {
      const { x, y } = local(space, copy);
      markers.push(element("circle", { class: "spawn", cx: x, cy: y, r: radius, fill: COLORS.spawn, ...rim }));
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

/** An SVG document of a map. */
export function renderMap(map: GameMap, options: RenderOptions = {}): string {
  const { name, space, terrain } = map;
  const { repeat = 1, art } = options;
  const width = space.width * (space.edgeX === "wrap" ? repeat : 1);
  const height = space.height * (space.edgeY === "wrap" ? repeat : 1);
  const pixel = Math.max(width, height) / PIXELS;
  const content = [
    ...(art ? [art] : []),
    ...(terrain ? [...ground(terrain, pixel, options), ...spawnMarkers(terrain, pixel)] : [caption(space)]),
    ...objectOutlines(map, pixel),
  ];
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
