import type { GameMap } from "../../../shared/map/game-map.ts";
import { Cell, type Terrain } from "../../../shared/map/terrain.ts";
import type { Rules } from "../../../shared/sim/rules.ts";
import type { Space } from "../../../shared/space/space.ts";
import { clamp, type Rect } from "../../../shared/space/vector.ts";
import { circle, fill, type Pen, stroke, trace, withColors } from "../canvas.ts";
import { css, hashOf, mix, noise, SPACE_COLOR } from "../palette.ts";
import { cellSpan, MIN_OUTLINED_PX, placeCells, sampleCells, traceBorder } from "./cells.ts";
import type { Painter } from "./sheet.ts";

interface Theme {
  rim: number;
  clouds: number[];
}

/** Cool and dim, so that ships and paint stand out. A map's name picks one. */
const THEMES: Theme[] = [
  { rim: 0x6f8cff, clouds: [0x2b3fd0, 0x6a2bc4, 0x0f6fa8] },
  { rim: 0x9a7dff, clouds: [0x5a2bc4, 0x2b3fd0, 0x9c2b8f] },
  { rim: 0x4fb4d8, clouds: [0x0f6fa8, 0x0b8478, 0x2b3fd0] },
];
const SLOW_COLOR = 0x2fb5a0;
const CLOUD_SPACING = 520;
const LINE_SPACING = 100;
/** The widest glow round a wall, in units. */
const GLOW = 11;
/** How far a change to one cell shows beyond it, in units. */
export const WALL_REACH = GLOW + 1;

function themeOf({ name }: GameMap, { teams }: Rules): Theme {
  const theme = THEMES[hashOf(name) % THEMES.length];
  // A wall must never be taken for a team's paint.
  return teams ? { ...theme, rim: 0xa4a9c0 } : theme;
}

/** A colour and an alpha for each kind of cell, where cells are only `cellPx` across and too small to draw. */
export function groundColors(map: GameMap, rules: Rules, cellPx: number): [number, number][] {
  // With several cells to a pixel the samples are only noise, which must not hide the ships.
  const contrast = clamp(cellPx, 0.15, 1);
  const { rim } = themeOf(map, rules);
  const colors: [number, number][] = Object.values(Cell).map(() => [mix(rim, SPACE_COLOR, 0.85), 0.5]);
  colors[Cell.solid] = [mix(rim, SPACE_COLOR, 0.85 - 0.35 * contrast), 0.5 + 0.5 * contrast];
  colors[Cell.slow] = [SLOW_COLOR, 0.3 * contrast];
  return colors;
}

/** Paints clouds and terrain. Everything in it has the map's period, so no seam shows. */
export function groundPainter(map: GameMap, rules: Rules): Painter {
  const { space, terrain } = map;
  const theme = themeOf(map, rules);
  return (pen, region, pixelsPerUnit) => {
    const cellPx = terrain ? cellSpan(space, terrain) * pixelsPerUnit : 0;
    if (terrain && cellPx < MIN_OUTLINED_PX) {
      sampleCells(pen, terrain, (cell) => terrain.cells[cell], region, groundColors(map, rules, cellPx));
      return true;
    }
    paintClouds(pen, space, region, pixelsPerUnit, theme);
    if (terrain) paintTerrain(pen, space, terrain, region, pixelsPerUnit, theme);
    else paintLines(pen, space, region, pixelsPerUnit, theme);
    return true;
  };
}

/** Paints only the cells that differ from the map's own, to lie over its art. */
export function changedCellsPainter(map: GameMap, rules: Rules): Painter {
  const { space, terrain } = map;
  if (!terrain) return () => false;
  const changed = (cell: number): boolean => terrain.cells[cell] !== terrain.original.cells[cell];
  return (pen, region, pixelsPerUnit) => {
    const cellPx = cellSpan(space, terrain) * pixelsPerUnit;
    if (cellPx < MIN_OUTLINED_PX) {
      const opaque = groundColors(map, rules, cellPx).map(([color]) => [color, 1] as const);
      sampleCells(pen, terrain, (cell) => (changed(cell) ? terrain.cells[cell] : -1), region, opaque);
      return true;
    }
    const cells = placeCells(terrain, region, 0, changed);
    if (cells.length === 0) return false;
    const area = new Path2D();
    for (const { corners } of cells) trace(area, corners);
    pen.clip(area);
    fill(pen, area, css(SPACE_COLOR));
    paintTerrain(pen, space, terrain, region, pixelsPerUnit, themeOf(map, rules));
    return true;
  };
}

/** Visits the points within `reach` of a region, of a lattice that is stretched to fit the period. */
function visitLattice(
  space: Space,
  region: Rect,
  spacing: number,
  reach: number,
  visit: (x: number, y: number, seed: number) => void,
): void {
  const line = (axis: "x" | "y", length: "width" | "height"): { at: number; index: number }[] => {
    const count = Math.max(1, Math.round(space[length] / spacing));
    const step = space[length] / count;
    const start = region[axis] - space[axis];
    const first = Math.floor((start - reach) / step);
    return Array.from({ length: Math.ceil((region[length] + 2 * reach) / step) + 2 }, (_, offset) => {
      const index = first + offset;
      return { at: index * step - start, index: index - Math.floor(index / count) * count };
    });
  };
  const columns = line("x", "width");
  for (const row of line("y", "height")) {
    for (const column of columns) visit(column.at, row.at, noise(column.index, row.index) * 2 ** 32);
  }
}

/** Doubles a spacing until it is at least `minPx` on screen. */
function coarsened(spacing: number, pixelsPerUnit: number, minPx: number): number {
  const doublings = Math.ceil(Math.log2(minPx / (spacing * pixelsPerUnit)));
  return spacing * 2 ** Math.max(0, doublings);
}

function paintClouds(pen: Pen, space: Space, region: Rect, pixelsPerUnit: number, { clouds }: Theme): void {
  const spacing = coarsened(CLOUD_SPACING, pixelsPerUnit, 150);
  // A map narrower than the spacing would repeat each cloud on top of itself.
  if (Math.min(space.width, space.height) < spacing * 0.6) return;
  visitLattice(space, region, spacing, spacing * 1.2, (latticeX, latticeY, seed) => {
    const x = latticeX + (noise(seed, 1) - 0.5) * spacing * 0.6;
    const y = latticeY + (noise(seed, 2) - 0.5) * spacing * 0.6;
    const radius = spacing * (0.55 + 0.35 * noise(seed, 3));
    const color = clouds[Math.floor(noise(seed, 4) * clouds.length)];
    const stops = [1, 0.8, 0.42, 0.12, 0].map((share) => css(color, share * (0.1 + 0.18 * noise(seed, 5))));
    fill(pen, circle(radius, x, y), withColors(pen.createRadialGradient(x, y, 0, x, y, radius), ...stops));
  });
}

/** Open ground has a lattice of faint lines, against which speed can be seen. */
function paintLines(pen: Pen, space: Space, region: Rect, pixelsPerUnit: number, { rim }: Theme): void {
  const spacing = coarsened(LINE_SPACING, pixelsPerUnit, 28);
  const width = Math.max(1.2, 1 / pixelsPerUnit);
  const [xs, ys] = [new Set<number>(), new Set<number>()];
  const crosses = new Path2D();
  visitLattice(space, region, spacing, spacing, (x, y) => {
    xs.add(x);
    ys.add(y);
    crosses.rect(x - width * 4, y - width / 2, width * 8, width);
    crosses.rect(x - width / 2, y - width * 4, width, width * 8);
  });
  pen.fillStyle = css(rim, 0.09);
  for (const x of xs) pen.fillRect(x - width / 2, 0, width, region.height);
  for (const y of ys) pen.fillRect(0, y - width / 2, region.width, width);
  fill(pen, crosses, css(rim, 0.3));
}

function paintTerrain(pen: Pen, space: Space, terrain: Terrain, region: Rect, pixelsPerUnit: number, { rim }: Theme) {
  const span = cellSpan(space, terrain);
  const hairline = Math.max(1, 1 / pixelsPerUnit);
  const path = (): Path2D => new Path2D();
  const [floor, slow, shore, ripples, pads, rock, cliff] = Array.from({ length: 7 }, path);
  const facets = [path(), path(), path()];
  for (const placed of placeCells(terrain, region, GLOW + hairline)) {
    const { cell, centre, corners } = placed;
    const kind = terrain.cells[cell];
    if (kind === Cell.solid) {
      trace(rock, corners);
      trace(facets[Math.floor(noise(cell, 0) * facets.length)], corners, centre.x * 0.16, centre.y * 0.16, 0.84);
      traceBorder(cliff, terrain, terrain.cells, region, placed);
      continue;
    }
    trace(floor, corners);
    if (kind === Cell.spawn) {
      for (const radius of [0.3, 0.12]) pads.addPath(circle(span * radius, centre.x, centre.y));
    } else if (kind === Cell.slow) {
      trace(slow, corners);
      traceBorder(shore, terrain, terrain.cells, region, placed);
      const wave = span * 0.2;
      ripples.moveTo(centre.x - wave, centre.y);
      ripples.bezierCurveTo(centre.x, centre.y - wave, centre.x, centre.y + wave, centre.x + wave, centre.y);
    }
  }
  pen.lineCap = pen.lineJoin = "round";
  stroke(pen, floor, css(rim, Math.min(0.1, span * pixelsPerUnit * 0.004)), hairline);
  fill(pen, slow, css(SLOW_COLOR, 0.15));
  stroke(pen, ripples, css(SLOW_COLOR, 0.45), hairline * 1.4);
  stroke(pen, shore, css(SLOW_COLOR, 0.4), hairline * 1.2);
  stroke(pen, pads, css(0xdfe8ff, 0.25), hairline * 1.4);
  for (const reach of [1, 0.62, 0.3]) stroke(pen, cliff, css(rim, 0.06), 2 * reach * Math.min(GLOW, span / 3));
  fill(pen, rock, css(mix(rim, SPACE_COLOR, 0.8)));
  for (const [tone, facet] of facets.entries()) fill(pen, facet, css(mix(rim, SPACE_COLOR, 0.72 - tone * 0.025)));
  stroke(pen, cliff, css(rim), Math.max(2, hairline));
}
