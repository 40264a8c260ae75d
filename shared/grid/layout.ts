import type { Point, Rect } from "../space/vector.ts";
import type { Lattice } from "./lattice.ts";
import type { GridPoint } from "./point.ts";
import type { Measure } from "./tiling.ts";

export interface CellSize {
  /** The side of a square, hex or rhombus; the diameter of the circle inside a triangle. */
  cellSize?: number;
  /** Stretch a cell to this bounding box. For rhombi it is the box of a triangle of the dual lattice. */
  cellWidth?: number;
  cellHeight?: number;
  /** Hexes only: the length of the two sides that lie along an axis. 0 makes diamonds. */
  sideLength?: number;
}

export interface Alignment {
  horizontal?: "left" | "centre" | "right";
  vertical?: "top" | "middle" | "bottom";
}

export interface Point3 extends Point {
  z: number;
}

/** Converts between a layout's plane and three dimensions. */
export interface Lift {
  up(point: Point): Point3;
  down(point: Point3): Point;
}

export interface Layout3D<P extends GridPoint = GridPoint> {
  toWorld(point: P): Point3;
  toPoint(world: Point3): P;
  polygon(point: P): Point3[];
}

const PLANES: Record<string, Lift> = {
  xy: { up: ({ x, y }) => ({ x, y, z: 0 }), down: ({ x, y }) => ({ x, y }) },
  xz: { up: ({ x, y }) => ({ x, y: 0, z: y }), down: ({ x, z }) => ({ x, y: z }) },
};

interface Placement {
  scale: Point;
  /** Added to a scaled centre, it gives a cell's world point, until the layout is aligned in a window. */
  pointOffset: Point;
  /** Added to a scaled centre, it gives the centre of a cell's polygon. */
  shapeOffset: Point;
  /** For each index, the way from the centre of a polygon to its anchor. */
  anchors: Point[];
  inWindow: boolean;
}

/** @internal */
export function measureCell({ kind, tiling }: Lattice, size: CellSize): Measure {
  for (const name of ["cellSize", "cellWidth", "cellHeight"] as const) {
    const value = size[name];
    if (value !== undefined && !(Number.isFinite(value) && value > 0)) {
      throw new RangeError(`${name} must be a number above 0, not ${value}`);
    }
  }
  const regular = size.cellSize === undefined ? undefined : tiling.measure(size.cellSize);
  const width = size.cellWidth ?? regular?.width;
  const height = size.cellHeight ?? regular?.height;
  if (!width || !height) throw new RangeError("a cell needs a cellSize, or both a cellWidth and a cellHeight");
  const length = kind === "hex-flat" ? width : height;
  const side = size.sideLength ?? length / 2;
  if (size.sideLength !== undefined && !kind.startsWith("hex")) {
    throw new RangeError(`sideLength is for hexes: leave it out of a ${kind} grid`);
  }
  if (!(side >= 0 && side <= length)) throw new RangeError(`sideLength must be from 0 to ${length}, not ${side}`);
  return { width, height, side };
}

export function boundsOf(points: Iterable<Point>): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function shareOf(word: string, words: readonly string[]): number {
  if (!words.includes(word)) throw new RangeError(`"${word}" is no alignment: choose from ${words.join(", ")}`);
  return words.indexOf(word) / 2;
}

function spotIn({ x, y, width, height }: Rect, { horizontal = "centre", vertical = "middle" }: Alignment): Point {
  return {
    x: x + width * shareOf(horizontal, ["left", "centre", "right"]),
    y: y + height * shareOf(vertical, ["top", "middle", "bottom"]),
  };
}

const plus = (a: Point, b: Point, times = 1): Point => ({ x: a.x + times * b.x + 0, y: a.y + times * b.y + 0 });
const scaled = (a: Point, by: Point): Point => ({ x: a.x * by.x, y: a.y * by.y });

/** Converts between cells and the world. Each change returns a new layout. */
export class Layout<P extends GridPoint = GridPoint> {
  readonly lattice: Lattice<P>;
  readonly #measure: Measure;
  readonly #placement: Placement;

  private constructor(lattice: Lattice<P>, measure: Measure, placement: Placement) {
    this.lattice = lattice;
    this.#measure = measure;
    this.#placement = placement;
  }

  /** @internal */
  static of<P extends GridPoint>(lattice: Lattice<P>, size: CellSize): Layout<P> {
    const origin = { x: 0, y: 0 };
    const anchors = Array.from({ length: lattice.indices }, () => origin);
    const placement = { scale: { x: 1, y: 1 }, pointOffset: origin, shapeOffset: origin, anchors, inWindow: false };
    return new Layout(lattice, measureCell(lattice, size), placement);
  }

  /** Where to place a cell. */
  toWorld(point: P): Point {
    const { pointOffset, shapeOffset, anchors, inWindow } = this.#placement;
    return plus(this.#centre(point), inWindow ? plus(shapeOffset, anchors[point.i]) : pointOffset);
  }

  /** The cell whose polygon holds a world point. */
  toPoint(world: Point): P {
    const { shapeOffset, scale } = this.#placement;
    const { x, y } = plus(world, shapeOffset, -1);
    const found = { x: 0, y: 0, i: 0 };
    this.lattice.tiling.locate(x / scale.x, y / scale.y, this.#measure, found);
    return this.lattice.point(found.x, found.y, found.i);
  }

  polygon(point: P): Point[] {
    const centre = plus(this.#centre(point), this.#placement.shapeOffset);
    return this.#corners(point.i).map((corner) => plus(centre, corner));
  }

  /** The rectangle round some cells' polygons. A grid is an iterable of its points. */
  bounds(points: Iterable<P>): Rect {
    const bounds = boundsOf(this.#allCorners(points));
    if (bounds.width < 0) throw new RangeError("bounds need at least one cell");
    return bounds;
  }

  /**
   * Chooses the spot of a cell's bounding box that `toWorld` names. In a window the polygons stay, and each world
   * point moves to that spot of its own cell. Without one the world points stay and the polygons move. They must
   * still fit together, so spliced cells then all move as index 0 does.
   */
  anchor(alignment: Alignment = {}): Layout<P> {
    const anchors = Array.from({ length: this.lattice.indices }, (_, i) => {
      const spot = spotIn(boundsOf(this.#corners(i)), alignment);
      return { x: offsetFor(alignment.horizontal, spot.x), y: offsetFor(alignment.vertical, spot.y) };
    });
    const { pointOffset, inWindow } = this.#placement;
    return this.#with(inWindow ? { anchors } : { anchors, shapeOffset: plus(pointOffset, anchors[0], -1) });
  }

  translate(by: Point): Layout<P> {
    const { pointOffset, shapeOffset } = this.#placement;
    return this.#with({ pointOffset: plus(pointOffset, by), shapeOffset: plus(shapeOffset, by) });
  }

  /** Scales about the world's origin. A negative factor mirrors. */
  scale(x: number, y = x): Layout<P> {
    if (!Number.isFinite(x * y) || x * y === 0) throw new RangeError(`a layout cannot be scaled by (${x}, ${y})`);
    const { scale, pointOffset, shapeOffset, anchors } = this.#placement;
    const by = { x, y };
    return this.#with({
      scale: scaled(scale, by),
      pointOffset: scaled(pointOffset, by),
      shapeOffset: scaled(shapeOffset, by),
      anchors: anchors.map((anchor) => scaled(anchor, by)),
    });
  }

  /** Moves the layout so that the cells of a grid or a shape sit in a window as asked: in its middle by default. */
  align(points: Iterable<P>, window: Rect, alignment: Alignment = {}): Layout<P> {
    const by = plus(spotIn(window, alignment), spotIn(this.bounds(points), alignment), -1);
    return this.translate(by).#with({ inWindow: true });
  }

  to3D(lift: "xy" | "xz" | Lift): Layout3D<P> {
    const plane = typeof lift === "string" ? PLANES[lift] : lift;
    if (!plane?.up || !plane.down) throw new TypeError('to3D takes "xy", "xz", or the functions { up, down }');
    return {
      toWorld: (point) => plane.up(this.toWorld(point)),
      toPoint: (world) => this.toPoint(plane.down(world)),
      polygon: (point) => this.polygon(point).map((corner) => plane.up(corner)),
    };
  }

  *#allCorners(points: Iterable<P>): Iterable<Point> {
    for (const point of points) yield* this.polygon(point);
  }

  #centre(point: P): Point {
    this.lattice.assertOwns(point);
    return scaled(this.lattice.tiling.centre(point.x, point.y, point.i, this.#measure), this.#placement.scale);
  }

  #corners(i: number): Point[] {
    return this.lattice.tiling.corners(i, this.#measure).map((corner) => scaled(corner, this.#placement.scale));
  }

  #with(change: Partial<Placement>): Layout<P> {
    return new Layout(this.lattice, this.#measure, { ...this.#placement, ...change });
  }
}

/** A triangle's centre is not the middle of its bounding box, and an anchor in the middle means the centre. */
function offsetFor(word: string | undefined, offset: number): number {
  return word === undefined || word === "centre" || word === "middle" ? 0 : offset;
}
