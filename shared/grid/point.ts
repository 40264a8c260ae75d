import type { Point } from "../space/vector.ts";
import type { Lattice } from "./lattice.ts";
import { FAR_TRIANGLE } from "./tiling.ts";

export function modulo(value: number, count: number): number {
  return value - count * Math.floor(value / count) + 0;
}

/** A cell of an endless lattice. Points never change; make one with `lattice.point`. */
export class GridPoint {
  readonly x: number;
  readonly y: number;
  /** Which of the cells that share the base (x, y) this is. Always 0 for squares and hexes. */
  readonly i: number;
  readonly #lattice: Lattice;

  /** @internal */
  constructor(lattice: Lattice, x: number, y: number, i: number) {
    this.#lattice = lattice;
    this.x = x + 0;
    this.y = y + 0;
    this.i = i;
  }

  get lattice(): Lattice<this> {
    return this.#lattice as Lattice<this>;
  }

  /** Equal for equal points of one lattice: use it in a `Map` or a `Set`. */
  get key(): string {
    return `${this.x},${this.y},${this.i}`;
  }

  equals(other: GridPoint): boolean {
    return this.#lattice === other.#lattice && this.x === other.x && this.y === other.y && this.i === other.i;
  }

  toString(): string {
    return `(${this.x}, ${this.y})`;
  }

  /** The cells that share a side with this one. */
  neighbours(): this[] {
    return this.lattice.tiling.steps[this.i].map(([dx, dy, i]) => this.lattice.point(this.x + dx, this.y + dy, i));
  }

  /** The move to each neighbour, in their order: for `translate`, or for `moveBy` on a spliced point. */
  directions(): this[] {
    const { lattice } = this;
    return lattice.tiling.steps[this.i].map(([dx, dy, i]) =>
      lattice.point(dx, dy, modulo(i - this.i, lattice.indices)),
    );
  }

  /** The fewest steps between neighbours that lead to `other`. */
  distanceTo(other: this): number {
    this.lattice.assertOwns(other);
    return this.lattice.tiling.distance(other.x - this.x, other.y - this.y, this.i, other.i);
  }

  /** Like `subtract`, `negate` and the scalings, this acts on the base and keeps the index. */
  translate(by: Point): this {
    return this.lattice.point(this.x + by.x, this.y + by.y, this.i);
  }

  subtract(other: Point): this {
    return this.lattice.point(this.x - other.x, this.y - other.y, this.i);
  }

  negate(): this {
    return this.scaleUp(-1);
  }

  scaleUp(factor: number): this {
    return this.lattice.point(this.x * factor, this.y * factor, this.i);
  }

  /** Rounds down, so that each result stands for a block of the same size. */
  scaleDown(divisor: number): this {
    if (divisor === 0) throw new RangeError("a point cannot be scaled down by 0");
    return this.lattice.point(Math.floor(this.x / divisor), Math.floor(this.y / divisor), this.i);
  }

  /** A number from 0, shared by exactly the points `this + m(ux, 0) + n(vx, vy)`. */
  color(ux: number, vx: number, vy: number): number {
    if (![ux, vx, vy].every(Number.isInteger) || ux === 0 || vy === 0) {
      throw new RangeError(`color needs whole numbers, with ux and vy other than 0, not (${ux}, ${vx}, ${vy})`);
    }
    const row = modulo(this.y, Math.abs(vy));
    const column = modulo(this.x - ((this.y - row) / vy) * vx, Math.abs(ux));
    return (row * Math.abs(ux) + column) * this.lattice.indices + this.i;
  }
}

/** The triangles round the hex (0, 0), and the rhombi across its sides, as x, y and i. Side n ends at vertex n. */
const HEX_VERTICES = [
  [0, 0, 0],
  [-1, 0, 1],
  [-1, 0, 0],
  [-1, -1, 1],
  [0, -1, 0],
  [0, -1, 1],
];
const HEX_EDGES = [
  [0, 0, 0],
  [0, 0, 1],
  [-1, 0, 2],
  [-1, 0, 0],
  [0, -1, 1],
  [0, -1, 2],
];

/** A hex in axial coordinates. */
export class HexPoint extends GridPoint {
  get z(): number {
    return 0 - this.x - this.y;
  }

  vertices(): TriPoint[] {
    return HEX_VERTICES.map(([dx, dy, i]) => this.lattice.duals.tri.point(this.x + dx, this.y + dy, i));
  }

  /** In the order of `neighbours`. */
  edges(): RhombPoint[] {
    return HEX_EDGES.map(([dx, dy, i]) => this.lattice.duals.rhomb.point(this.x + dx, this.y + dy, i));
  }

  /** Taken as a vertex of the triangle lattice, the six triangles that meet here. */
  faces(): TriPoint[] {
    return this.vertices();
  }
}

/** A hex base point and an index: a triangle or a rhombus. */
export abstract class SplicedPoint extends GridPoint {
  /** Such that x + y + z + i = 0. */
  get z(): number {
    return 0 - this.x - this.y - this.i;
  }

  get base(): HexPoint {
    return this.lattice.duals.hex.point(this.x, this.y);
  }

  override toString(): string {
    return `(${this.x}, ${this.y} | ${this.i})`;
  }

  incrementIndex(by = 1): this {
    return this.moveBy({ x: 0, y: 0, i: by });
  }

  decrementIndex(by = 1): this {
    return this.incrementIndex(-by);
  }

  /** Counts the index from the other end. */
  invertIndex(): this {
    return this.lattice.point(this.x, this.y, this.lattice.indices - 1 - this.i);
  }

  /** Adds the bases, and adds the indices modulo their count. */
  moveBy({ x, y, i }: Point & { i: number }): this {
    return this.lattice.point(this.x + x, this.y + y, modulo(this.i + i, this.lattice.indices));
  }

  moveBackBy({ x, y, i }: Point & { i: number }): this {
    return this.moveBy({ x: -x, y: -y, i: -i });
  }

  /** The hex at this cell's centre in a finer hex lattice. No two cells share one, and neighbours stay neighbours. */
  abstract toHex(): HexPoint;
}

export class TriPoint extends SplicedPoint {
  vertices(): HexPoint[] {
    const { x, y, i, base } = this;
    return [base.lattice.point(x + i, y + i), base.lattice.point(x + 1, y), base.lattice.point(x, y + 1)];
  }

  edges(): RhombPoint[] {
    const { x, y, i } = this;
    return FAR_TRIANGLE.map((far, n) => this.lattice.duals.rhomb.point(x - i * far.x, y - i * far.y, n));
  }

  /** Taken as a vertex of the hex lattice, the three hexes that meet here. */
  faces(): HexPoint[] {
    return this.vertices();
  }

  /** 0 or 1; neighbours differ. */
  color2(): number {
    return this.i;
  }

  /** 0 to 3; a triangle and its three neighbours all differ. */
  color4(): number {
    return ((this.x + this.i) & 1) + 2 * ((this.y + this.i) & 1);
  }

  toHex(): HexPoint {
    const { x, y, i } = this;
    const { kind, duals } = this.lattice;
    return kind === "tri-flat"
      ? duals.turnedHex.point(2 * x + y + i + 1, y - x)
      : duals.turnedHex.point(x - y, x + 2 * y + i + 1);
  }
}

export class RhombPoint extends SplicedPoint {
  /** Taken as an edge of the hex lattice, its two ends. They are also the two triangles that it parts. */
  vertices(): TriPoint[] {
    const { tri } = this.lattice.duals;
    return [tri.point(this.x, this.y, 0), tri.point(this.x, this.y, 1).translate(FAR_TRIANGLE[this.i])];
  }

  /** Taken as an edge of the hex lattice, the two hexes that it parts. */
  faces(): HexPoint[] {
    return this.vertices()[0]
      .vertices()
      .filter((_, n) => n !== 2 - this.i);
  }

  toHex(): HexPoint {
    const [first, second] = this.faces();
    return first.translate(second);
  }
}
