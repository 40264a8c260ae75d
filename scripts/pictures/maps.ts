import { builtInMapNames, loadMap } from "../../mapfiles/load.ts";
import { outlineOf } from "../../shared/map/svg/outline.ts";
import { Cell, type GameMap, type Point, type Terrain } from "../../shared/toolkit.ts";
import { dot, element, INK, label, picture, viewport } from "./svg.ts";

/** Pixels to a unit, the same for every map so that their sizes compare. */
const SCALE = 0.118;
const PANEL = { width: 305, height: 290 };
const COLUMNS = 3;

function ground(terrain: Terrain): string[] {
  const pieces = [...terrain.piecesIn(terrain.space)];
  const cellsOf = (value: number, fill: string): string => {
    const polygons = pieces.filter(({ cell }) => terrain.cells[cell] === value).map(({ polygon }) => polygon);
    return element("path", { d: outlineOf(polygons), fill });
  };
  return [
    cellsOf(Cell.slow, INK.slow),
    cellsOf(Cell.solid, INK.wall),
    ...terrain.spawns.map((spawn) => dot(spawn, 20, { fill: INK.pink })),
  ];
}

function panel({ name, space, terrain }: GameMap, centre: Point): string[] {
  const [width, height] = [Math.round(space.width * SCALE), Math.round(space.height * SCALE)];
  const [x, y] = [centre.x - width / 2, centre.y - height / 2];
  const edge = (rule: string, d: string): string =>
    rule === "wrap"
      ? element("path", { d, stroke: INK.cyan, "stroke-width": 1.5, "stroke-dasharray": "5 4" })
      : element("path", { d, stroke: INK.amber, "stroke-width": 2.5 });
  return [
    element("rect", { x, y, width, height, fill: INK.panel }),
    viewport({ x, y, width, height }, space, terrain ? ground(terrain) : []),
    edge(space.edgeX, `M${x} ${y}v${height}m${width} 0v${-height}`),
    edge(space.edgeY, `M${x} ${y}h${width}m0 ${height}h${-width}`),
    label({ x: centre.x, y: y - 14 }, `${name} (${terrain?.kind ?? "no grid"})`, 15),
  ];
}

export function builtInMaps(): string {
  const names = builtInMapNames();
  const panels = names.flatMap((name, n) => {
    const [column, row] = [n % COLUMNS, Math.floor(n / COLUMNS)];
    return panel(loadMap(name), { x: 8 + (column + 0.5) * PANEL.width, y: 18 + (row + 0.5) * PANEL.height });
  });
  const bottom = Math.ceil(names.length / COLUMNS) * PANEL.height;
  const key = [
    ["dashed: a seam", INK.cyan],
    ["unbroken: a clamped edge", INK.amber],
    ["dots: spawns", INK.pink],
    ["green: slow ground", "#5fd3c4"],
  ].map(([words, color], n) => label({ x: 135 + 220 * n, y: bottom + 22 }, words, 14, color));
  return picture("The built-in maps, to one scale", 930, bottom + 45, [...panels, ...key]);
}
