import { Axis, type Edge } from "./axis.ts";
import { type Circle, lengthOf, type Point, type Rect } from "./vector.ts";

export interface Bounds extends Rect {
  edgeX: Edge;
  edgeY: Edge;
}

/** Bounds in which the minimum corner defaults to (0, 0). */
export type BoundsOptions = Omit<Bounds, "x" | "y"> & Partial<Point>;

/**
 * The one owner of edge arithmetic: no other module wraps a position or subtracts two.
 * The `...X` and `...Y` methods allocate nothing, for hot paths.
 */
export class Space implements Bounds {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly edgeX: Edge;
  readonly edgeY: Edge;
  readonly #across: Axis;
  readonly #down: Axis;

  constructor({ x = 0, y = 0, width, height, edgeX, edgeY }: BoundsOptions) {
    for (const [name, value] of Object.entries({ x, y, width, height })) {
      if (!Number.isFinite(value)) throw new RangeError(`${name} must be a finite number, not ${value}`);
    }
    if (width <= 0 || height <= 0) throw new RangeError(`a space needs a positive size, not ${width} by ${height}`);
    for (const edge of [edgeX, edgeY]) {
      if (edge !== "wrap" && edge !== "clamp") throw new RangeError(`an edge is "wrap" or "clamp", not ${edge}`);
    }
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
    this.edgeX = edgeX;
    this.edgeY = edgeY;
    this.#across = new Axis(x, width, edgeX);
    this.#down = new Axis(y, height, edgeY);
  }

  /** A space with its centre on the origin. */
  static centred(options: Omit<Bounds, "x" | "y">): Space {
    return new Space({ ...options, x: -options.width / 2, y: -options.height / 2 });
  }

  /** Wraps or clamps a point. A clamped axis keeps a whole body of `radius` inside. */
  confine(point: Point, radius = 0): Point {
    return { x: this.confineX(point.x, radius), y: this.confineY(point.y, radius) };
  }

  confineX(x: number, radius = 0): number {
    return this.#across.confine(x, radius);
  }

  confineY(y: number, radius = 0): number {
    return this.#down.confine(y, radius);
  }

  /** The shortest vector from one point to another, through a seam where that is shorter. */
  offset(from: Point, to: Point): Point {
    return { x: this.offsetX(from.x, to.x), y: this.offsetY(from.y, to.y) };
  }

  offsetX(from: number, to: number): number {
    return this.#across.offset(from, to);
  }

  offsetY(from: number, to: number): number {
    return this.#down.offset(from, to);
  }

  distance(from: Point, to: Point): number {
    return lengthOf(this.offsetX(from.x, to.x), this.offsetY(from.y, to.y));
  }

  /** The point at fraction `t` of the short way round, confined. */
  interpolate(from: Point, to: Point, t: number): Point {
    return {
      x: this.confineX(from.x + this.offsetX(from.x, to.x) * t),
      y: this.confineY(from.y + this.offsetY(from.y, to.y) * t),
    };
  }

  /** The copy of `point` that lies nearest to `reference`, which may be outside the bounds. A camera follows this. */
  nearestCopy(point: Point, reference: Point): Point {
    return { x: reference.x + this.offsetX(reference.x, point.x), y: reference.y + this.offsetY(reference.y, point.y) };
  }

  /** Where to draw each copy of a shape whose bounding box meets the viewport: a circle's centre, a rectangle's corner. */
  copies(shape: Circle | Rect, viewport: Rect): Point[] {
    const [left, top, right, bottom] =
      "radius" in shape
        ? [shape.x - shape.radius, shape.y - shape.radius, shape.x + shape.radius, shape.y + shape.radius]
        : [shape.x, shape.y, shape.x + shape.width, shape.y + shape.height];
    const [firstColumn, lastColumn] = this.#across.periods(left, right, viewport.x, viewport.x + viewport.width);
    const [firstRow, lastRow] = this.#down.periods(top, bottom, viewport.y, viewport.y + viewport.height);
    if (!Number.isFinite(lastColumn - firstColumn + lastRow - firstRow)) {
      throw new RangeError("copies needs a finite shape and viewport");
    }
    const copies: Point[] = [];
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        copies.push({ x: shape.x + column * this.width, y: shape.y + row * this.height });
      }
    }
    return copies;
  }
}
