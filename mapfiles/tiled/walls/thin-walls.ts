import type { TileLayout } from "../../../shared/map/tile-layout.ts";
import type { Point, Rect } from "../../../shared/space/vector.ts";
import type { Allowance } from "../../limits.ts";
import type { TiledObject } from "../model.ts";
import { between, distance } from "../placement.ts";

/** A shape drawn by hand may stop a little short of both sides of its cell. */
const SPANNING_SHARE = 0.9;
/** A shape at least this share of a cell thick covers enough of the cells that it lies in. */
const THICK_SHARE = 7 / 16;
/** A wall takes a cell that it runs through for this share of the cell's side, and not one that it barely enters. */
const TAKING_SHARE = 0.4;
const SAMPLES_PER_CELL = 8;

export interface Outline {
  points: Point[];
  shape: TiledObject["shape"];
}

/** Positive for corners that run clockwise on a screen. */
function signedAreaOf(polygon: Point[]): number {
  const twice = polygon.reduce((sum, from, n) => {
    const to = polygon[(n + 1) % polygon.length];
    return sum + from.x * to.y - to.x * from.y;
  }, 0);
  return twice / 2;
}

export const areaOf = (polygon: Point[]): number => Math.abs(signedAreaOf(polygon));

/** Whether a box runs the length of a cell, either way. */
export function spansCell(box: Rect, layout: TileLayout): boolean {
  return box.width >= SPANNING_SHARE * layout.width || box.height >= SPANNING_SHARE * layout.height;
}

/**
 * The cells that the thin ones among some shapes run through, though they may cover little of any. Each side of a
 * polygon is moved inward by half its mean thickness, which lays the two long sides of a wall along its middle.
 */
export function thinCells<C>(
  outlines: Outline[],
  layout: TileLayout,
  cellAt: (point: Point) => C,
  steps: Allowance,
): C[] {
  const step = Math.min(layout.stepX, layout.stepY);
  const lengths = new Map<C, number>();
  for (const { points, shape } of outlines) {
    const isLine = shape === "polyline";
    const sides = points.slice(isLine ? 1 : 0).map((to, n) => [isLine ? points[n] : (points.at(n - 1) as Point), to]);
    const perimeter = sides.reduce((sum, [from, to]) => sum + distance(from, to), 0);
    const inward = isLine ? 0 : signedAreaOf(points) / perimeter;
    if (!(2 * Math.abs(inward) < THICK_SHARE * step)) continue;
    for (const [from, to] of sides) {
      const length = distance(from, to);
      const count = Math.ceil((SAMPLES_PER_CELL * length) / step);
      steps.spend(5 * count);
      const shift = { x: (-(to.y - from.y) / length) * inward, y: ((to.x - from.x) / length) * inward };
      for (let sample = 0; sample < count; sample++) {
        const { x, y } = between(from, to, (sample + 0.5) / count);
        const cell = cellAt({ x: x + shift.x, y: y + shift.y });
        lengths.set(cell, (lengths.get(cell) ?? 0) + length / count / (isLine ? 1 : 2));
      }
    }
  }
  return [...lengths].filter(([, length]) => length >= TAKING_SHARE * step).map(([cell]) => cell);
}
