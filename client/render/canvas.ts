import type { Point } from "../../shared/space/vector.ts";

export type Pen = CanvasRenderingContext2D;

export function createPen(width: number, height: number): Pen {
  return Object.assign(document.createElement("canvas"), { width, height }).getContext("2d") as Pen;
}

/** Adds a closed outline, scaled about the origin and then moved to (x, y). */
export function trace(path: CanvasPath, points: readonly Point[], x = 0, y = 0, scale = 1): void {
  path.moveTo(x + points[0].x * scale, y + points[0].y * scale);
  // `closePath` slows down as a path grows, so the outline is closed with a line.
  for (let at = 1; at <= points.length; at++) {
    const point = points[at % points.length];
    path.lineTo(x + point.x * scale, y + point.y * scale);
  }
}

export function outline(points: readonly Point[], x = 0, y = 0, scale = 1): Path2D {
  const path = new Path2D();
  trace(path, points, x, y, scale);
  path.closePath();
  return path;
}

export function fill(pen: Pen, path: Path2D, style: string | CanvasGradient): void {
  pen.fillStyle = style;
  pen.fill(path);
}

export function stroke(pen: Pen, path: Path2D, style: string, width: number): void {
  pen.strokeStyle = style;
  pen.lineWidth = width;
  pen.stroke(path);
}

export function circle(radius: number, x = 0, y = 0): Path2D {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

/** Spreads colours evenly along a gradient. */
export function withColors(gradient: CanvasGradient, ...colors: string[]): CanvasGradient {
  for (const [at, color] of colors.entries()) gradient.addColorStop(at / (colors.length - 1), color);
  return gradient;
}
