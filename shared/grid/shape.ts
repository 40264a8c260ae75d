import type { Point } from "../space/vector.ts";
import type { Grid } from "./grid.ts";
import type { GridPoint } from "./point.ts";

/** A set of points of one lattice. It never changes. */
export class Shape<P extends GridPoint = GridPoint> implements Iterable<P> {
  /** Each once, in the order given. */
  readonly points: readonly P[];
  readonly #byKey = new Map<string, P>();

  constructor(points: Iterable<P>) {
    let first: P | undefined;
    for (const point of points) {
      if (!point?.lattice) throw new TypeError(`a shape is made of lattice points, not ${JSON.stringify(point)}`);
      first ??= point;
      first.lattice.assertOwns(point);
      this.#byKey.set(point.key, point);
    }
    this.points = [...this.#byKey.values()];
  }

  /** The shape of some cells. A piece that a seam cuts is joined up, so it has the shape that it has anywhere else. */
  static fromCells<P extends GridPoint>(grid: Grid<unknown, P>, cells: Iterable<number>): Shape<P> {
    const left = new Set(cells);
    const points: P[] = [];
    for (const start of left) {
      left.delete(start);
      for (let head = points.push(grid.pointOf(start)) - 1; head < points.length; head++) {
        for (const next of points[head].neighbours()) if (left.delete(grid.cellOf(next))) points.push(next);
      }
    }
    return new Shape(points);
  }

  get size(): number {
    return this.points.length;
  }

  [Symbol.iterator](): Iterator<P> {
    return this.#byKey.values();
  }

  /** The cells that this covers on a grid, wrapping, without those beyond a clamped edge. */
  cellsOn(grid: Grid<unknown, P>): number[] {
    return [...new Set(this.points.map((point) => grid.cellOf(point)))].filter((cell) => cell >= 0);
  }

  contains(point: P): boolean {
    return this.#byKey.get(point.key)?.equals(point) ?? false;
  }

  transform<Q extends GridPoint>(change: (point: P) => Q): Shape<Q> {
    return new Shape(this.points.map((point) => change(point)));
  }

  translate(by: Point): Shape<P> {
    return this.transform((point) => point.translate(by));
  }

  equals(other: Shape<P>): boolean {
    return this.size === other.size && other.points.every((point) => this.contains(point));
  }

  /** Whether a translation turns this into `other`. */
  equalsTranslated(other: Shape<P>): boolean {
    if (this.size === 0 || this.size !== other.size) return this.size === other.size;
    return this.translate(other.#least().subtract(this.#least())).equals(other);
  }

  /** Whether a translation turns this into `other`, as it is or after any one of the transforms. */
  equalsTransformed(other: Shape<P>, transforms: Iterable<(point: P) => P>): boolean {
    return (
      this.equalsTranslated(other) || [...transforms].some((change) => this.transform(change).equalsTranslated(other))
    );
  }

  #least(): P {
    return this.points.reduce((least, point) => ((point.y - least.y || point.x - least.x) < 0 ? point : least));
  }
}
