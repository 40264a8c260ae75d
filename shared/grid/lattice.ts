import { type CellSize, Layout } from "./layout.ts";
import { GridPoint, HexPoint, RhombPoint, TriPoint } from "./point.ts";
import { HEXES, RHOMBI, SQUARES, type Tiling, TRIANGLES, transposed } from "./tiling.ts";

export type LatticeKind =
  "square" | "hex-pointy" | "hex-flat" | "tri-flat" | "tri-pointy" | "rhomb-pointy" | "rhomb-flat";

/** The lattices that are each other's vertices, edges and faces, and the hexes that lie the other way. */
interface Duals {
  hex: Lattice<HexPoint>;
  tri: Lattice<TriPoint>;
  rhomb: Lattice<RhombPoint>;
  turnedHex: Lattice<HexPoint>;
}

type PointClass<P> = new (lattice: Lattice, x: number, y: number, i: number) => P;

/** An endless pattern of cells. The seven are in `lattices`. */
export class Lattice<P extends GridPoint = GridPoint> {
  readonly kind: LatticeKind;
  /** How many cells share a base point: 2 triangles, 3 rhombi, otherwise 1. */
  readonly indices: number;
  readonly zero: P;
  /** @internal */
  readonly tiling: Tiling;
  readonly #Point: PointClass<P>;

  /** @internal */
  constructor(kind: LatticeKind, tiling: Tiling, Point: PointClass<P>) {
    this.kind = kind;
    this.tiling = tiling;
    this.indices = tiling.steps.length;
    this.#Point = Point;
    this.zero = this.point(0, 0);
  }

  point(x: number, y: number, i = 0): P {
    if (!Number.isInteger(x) || !Number.isInteger(y)) {
      throw new RangeError(`a lattice point needs whole coordinates, not (${x}, ${y})`);
    }
    if (!Number.isInteger(i) || i < 0 || i >= this.indices) {
      throw new RangeError(`the index of a ${this.kind} point is from 0 to ${this.indices - 1}, not ${i}`);
    }
    return new this.#Point(this, x, y, i);
  }

  /** Places the cells in the world, with the base point (0, 0) on the origin. Duals of one `cellSize` line up. */
  layout(size: CellSize): Layout<P> {
    return Layout.of(this, size);
  }

  /** @internal */
  get duals(): Duals {
    return this.kind === POINTY.hex.kind || this.kind === POINTY.tri.kind || this.kind === POINTY.rhomb.kind
      ? POINTY
      : FLAT;
  }

  /** @internal */
  assertOwns(point: GridPoint): void {
    if (point?.lattice?.kind !== this.kind) {
      throw new TypeError(
        `expected a ${this.kind} point, not ${point?.lattice ? `a ${point.lattice.kind} one` : point}`,
      );
    }
  }
}

export const lattices = Object.freeze({
  square: new Lattice("square", SQUARES, GridPoint),
  "hex-pointy": new Lattice("hex-pointy", HEXES, HexPoint),
  "hex-flat": new Lattice("hex-flat", transposed(HEXES), HexPoint),
  "tri-flat": new Lattice("tri-flat", TRIANGLES, TriPoint),
  "tri-pointy": new Lattice("tri-pointy", transposed(TRIANGLES), TriPoint),
  "rhomb-pointy": new Lattice("rhomb-pointy", RHOMBI, RhombPoint),
  "rhomb-flat": new Lattice("rhomb-flat", transposed(RHOMBI, [1, 0, 2]), RhombPoint),
});

const POINTY: Duals = {
  hex: lattices["hex-pointy"],
  tri: lattices["tri-flat"],
  rhomb: lattices["rhomb-pointy"],
  turnedHex: lattices["hex-flat"],
};
const FLAT: Duals = {
  hex: lattices["hex-flat"],
  tri: lattices["tri-pointy"],
  rhomb: lattices["rhomb-flat"],
  turnedHex: lattices["hex-pointy"],
};
