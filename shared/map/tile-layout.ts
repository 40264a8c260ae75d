import type { Point } from "../space/vector.ts";

/** Where a tile editor puts cells, in its pixels. */
export interface TileLayout {
  /** The box round one cell. */
  width: number;
  height: number;
  /** From one column, and one row, to the next. Staggered boxes overlap. */
  stepX: number;
  stepY: number;
  /** On "x" every other column moves down by half a cell; on "y" every other row moves right. */
  staggerAxis: "x" | "y" | null;
  /** 1 when the odd ones move, 0 when the even ones do. */
  staggerParity: number;
}

export function cellLeft(layout: TileLayout, column: number, row: number): number {
  const moved = layout.staggerAxis === "y" && (row & 1) === layout.staggerParity;
  return column * layout.stepX + (moved ? layout.width / 2 : 0);
}

export function cellTop(layout: TileLayout, column: number, row: number): number {
  const moved = layout.staggerAxis === "x" && (column & 1) === layout.staggerParity;
  return row * layout.stepY + (moved ? layout.height / 2 : 0);
}

/** An affine transform, in the order that a canvas takes it. */
export type Matrix = [a: number, b: number, c: number, d: number, x: number, y: number];

export function transform([a, b, c, d, x, y]: Matrix, point: Point): Point {
  return { x: a * point.x + c * point.y + x, y: b * point.x + d * point.y + y };
}

export function boxCorners(width: number, height: number): Point[] {
  return [
    { x: 0, y: 0 },
    { x: width, y: 0 },
    { x: width, y: height },
    { x: 0, y: height },
  ];
}
