import {
  type Alignment,
  dualAnchor,
  Grid,
  type GridPoint,
  type Lattice,
  type LatticeKind,
  lattices,
} from "../../shared/toolkit.ts";
import { arrow, dot, element, INK, label, picture, polygon } from "./svg.ts";

const CELL = { fill: INK.panel, stroke: INK.line };
const TINT = { "fill-opacity": 0.22 };

/** The points within some steps of a lattice's zero. */
function aroundZero(lattice: Lattice, steps: number): GridPoint[] {
  const found = new Map([[lattice.zero.key, lattice.zero]]);
  for (let step = 0; step < steps; step++) {
    for (const next of [...found.values()].flatMap((point) => point.neighbours())) found.set(next.key, next);
  }
  return [...found.values()];
}

/** Each lattice round its zero, with the neighbours of that point marked. */
export function sevenLattices(): string {
  const panels: [LatticeKind, column: number, row: number, cellSize: number, steps: number][] = [
    ["square", 0, 0, 50, 2],
    ["hex-pointy", 1, 0, 30, 2],
    ["hex-flat", 2, 0, 30, 2],
    ["tri-flat", 0, 1, 50, 2],
    ["tri-pointy", 1, 1, 50, 2],
    ["rhomb-pointy", 0, 2, 54, 2],
    ["rhomb-flat", 1, 2, 54, 2],
  ];
  const parts = panels.flatMap(([kind, column, row, cellSize, steps]) => {
    const lattice: Lattice = lattices[kind];
    const window = { x: 15 + 300 * column, y: 45 + 320 * row, width: 300, height: 270 };
    const points = aroundZero(lattice, steps);
    const layout = lattice.layout({ cellSize }).align(points, window);
    const tinted = (point: GridPoint, fill: string): string => polygon(layout.polygon(point), { fill, ...TINT });
    return [
      label({ x: window.x + window.width / 2, y: window.y - 18 }, kind, 16),
      ...points.map((point) => polygon(layout.polygon(point), CELL)),
      tinted(lattice.zero, INK.amber),
      ...lattice.zero.neighbours().map((point) => tinted(point, INK.cyan)),
      ...points.map((point) => label(layout.toWorld(point), String(point).replace(/[() ]/g, ""), 13)),
    ];
  });
  const key = [
    ["lattice.zero", INK.amber],
    ["its neighbours", INK.cyan],
    ["A point is x,y or x,y|i.", INK.text],
    ["y grows downward.", INK.text],
  ].map(([words, color], line) => label({ x: 765, y: 600 + 28 * line }, words, 16, color));
  return picture("The seven lattices and their coordinates", 930, 970, [...parts, ...key]);
}

/** One hex with the triangles that are its vertices and the rhombi that are its edges, and an anchor to one of them. */
export function duals(): string {
  const hex = lattices["hex-pointy"];
  const anchor = dualAnchor(hex, "vertices", 1);
  const hexes = aroundZero(hex, 1) as (typeof hex.zero)[];
  const panels: [string, GridPoint[], string][] = [
    ["vertices(): six triangles", hex.zero.vertices(), INK.cyan],
    ["edges(): six rhombi", hex.zero.edges(), INK.pink],
    ['dualAnchor(hex, "vertices", 1)', hexes.map(anchor.toDual), INK.amber],
  ];
  const parts = panels.flatMap(([caption, points, color], column) => {
    const centre = { x: 160 + 305 * column, y: 165 };
    const layoutOf = (lattice: Lattice) => lattice.layout({ cellSize: 52 }).translate(centre);
    const [hexLayout, dualLayout] = [layoutOf(hex), layoutOf(points[0].lattice)];
    const isAnchor = column === 2;
    const marks = points.map((point, n) => {
      const at = dualLayout.toWorld(point);
      if (isAnchor) return arrow([hexLayout.toWorld(hexes[n]), at], color) + dot(at, 4, { fill: color });
      const outline = polygon(dualLayout.polygon(point), { fill: color, stroke: color, ...TINT });
      return outline + dot(at, 11, { fill: INK.paper, stroke: color }) + label(at, `${n}`, 13);
    });
    return [
      ...hexes.map((point) => polygon(hexLayout.polygon(point), CELL)),
      polygon(hexLayout.polygon(hex.zero), { stroke: INK.text, "stroke-width": 2 }),
      ...marks,
      label({ x: centre.x, y: 325 }, caption, 15, color),
    ];
  });
  return picture("A hex's vertices and edges are cells of its dual lattices", 930, 350, parts);
}

/** The spot of each cell that `toWorld` names, under three anchors. */
export function anchors(): string {
  const alignments: Alignment[] = [{}, { horizontal: "left", vertical: "top" }, { vertical: "bottom" }];
  const captions = ["anchor()", 'horizontal: "left", vertical: "top"', 'vertical: "bottom"'];
  const rows: [Grid, cellSize: number][] = [
    [new Grid({ lattice: lattices["hex-pointy"], columns: 3, rows: 2 }), 36],
    [new Grid({ lattice: lattices["tri-flat"], columns: 4, rows: 1 }), 50],
  ];
  const parts = alignments.flatMap((alignment, column) => [
    label({ x: 165 + 300 * column, y: 320 }, captions[column], 15),
    ...rows.flatMap(([grid, cellSize], row) => {
      const window = { x: 15 + 300 * column, y: 20 + 145 * row, width: 300, height: 145 };
      const layout = grid.lattice.layout({ cellSize }).align(grid, window).anchor(alignment);
      const marked = grid.pointOf(1);
      return [
        ...[...grid].map((point) => polygon(layout.polygon(point), CELL)),
        polygon(layout.polygon(marked), { fill: INK.amber, ...TINT }),
        element("rect", { ...layout.bounds([marked]), stroke: INK.amber, "stroke-dasharray": "3 3" }),
        ...[...grid].map((point) => dot(layout.toWorld(point), 3, { fill: INK.cyan })),
        dot(layout.toWorld(marked), 5, { fill: INK.amber }),
      ];
    }),
  ]);
  return picture("An anchor chooses the spot of a cell's bounding box that toWorld names", 930, 345, parts);
}
