import { boundsOf } from "../../../shared/grid/layout.ts";
import type { Terrain } from "../../../shared/map/terrain.ts";
import type { Space } from "../../../shared/space/space.ts";
import type { Point, Rect } from "../../../shared/space/vector.ts";
import type { Pen } from "../canvas.ts";
import { channelsOf } from "../palette.ts";
import { grown } from "../view.ts";

/** One copy of a cell, in the coordinates of a pen that draws from its region's corner. */
export interface PlacedCell {
  cell: number;
  centre: Point;
  corners: Point[];
}

/** Below this many pixels across, cells are sampled and not outlined: the cost then follows the pixels, not the cells. */
export const MIN_OUTLINED_PX = 7;

/** The side of a square with a cell's area, in units. */
export function cellSpan(space: Space, { columns, rows }: Terrain): number {
  return Math.sqrt((space.width * space.height) / (columns * rows));
}

/** Every copy of every wanted cell within `margin` of a region, across seams. */
export function placeCells(
  terrain: Terrain,
  region: Rect,
  margin: number,
  wanted: (cell: number) => boolean = () => true,
): PlacedCell[] {
  return [...terrain.piecesIn(grown(region, margin))]
    .filter(({ cell, polygon }) => polygon.length > 2 && wanted(cell))
    .map(({ cell, polygon }) => {
      const corners = polygon.map(({ x, y }) => ({ x: x - region.x, y: y - region.y }));
      const mean = (axis: "x" | "y"): number => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
      return { cell, centre: { x: mean("x"), y: mean("y") }, corners };
    });
}

/** Adds the sides of a cell that face a cell with another value. */
export function traceBorder(
  path: Path2D,
  terrain: Terrain,
  values: ArrayLike<number>,
  region: Rect,
  { cell, centre, corners }: PlacedCell,
): void {
  corners.forEach((from, side) => {
    const to = corners[(side + 1) % corners.length];
    // A point just past the middle of the side lies in the neighbour, on every lattice.
    const beyond = (axis: "x" | "y"): number => {
      const towardsSide = (from[axis] + to[axis]) / 2 - centre[axis];
      return region[axis] + centre[axis] + towardsSide * 1.2;
    };
    const neighbour = terrain.cellAt(beyond("x"), beyond("y"));
    if (neighbour < 0 || values[neighbour] === values[cell]) return;
    path.moveTo(from.x, from.y);
    path.lineTo(to.x, to.y);
  });
}

/** A rectangle that holds a cell, with any notch of the border that it fills, and all within `reach` of them. */
export function boundsOfCell(terrain: Terrain, cell: number, reach: number): Rect {
  const { x, y, width, height } = boundsOf(terrain.polygon(cell));
  const notch = terrain.kind === "square" ? 0 : Math.max(width, height) / 2;
  return grown({ x, y, width, height }, notch + reach);
}

/**
 * Replaces each pixel of a region with the colour, as [0xRRGGBB, alpha], of the value of the cell under it.
 * A value with no colour leaves its pixels clear.
 */
export function sampleCells(
  pen: Pen,
  terrain: Terrain,
  valueAt: (cell: number) => number,
  region: Rect,
  colors: readonly (readonly [number, number])[],
): void {
  const { a: scaleX, d: scaleY, e: left, f: top } = pen.getTransform();
  const [width, height] = [Math.round(region.width * scaleX), Math.round(region.height * scaleY)];
  const image = pen.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const bytes = colors.flatMap(([color, alpha]) => [...channelsOf(color), alpha * 255]);
  const words = new Uint32Array(Uint8Array.from(bytes).buffer);
  for (let row = 0; row < height; row++) {
    const y = region.y + ((row + 0.5) * region.height) / height;
    for (let column = 0; column < width; column++) {
      const cell = terrain.cellAt(region.x + ((column + 0.5) * region.width) / width, y);
      if (cell >= 0) pixels[row * width + column] = words[valueAt(cell)] ?? 0;
    }
  }
  pen.putImageData(image, left, top);
}
