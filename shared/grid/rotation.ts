import type { Point } from "../space/vector.ts";
import { HexPoint } from "./point.ts";
import { Shape } from "./shape.ts";

/** Turns hexes about the place where the pivots meet. `turn` does so about the origin. */
function rotate(shape: Iterable<HexPoint>, pivots: HexPoint[], count: number, turn: (point: Point) => Point) {
  const meet =
    pivots.length === count &&
    pivots.every((a, n) => a instanceof HexPoint && pivots.slice(0, n).every((b) => a.distanceTo(b) === 1));
  if (!meet) {
    const wanted = count === 3 ? "three hexes that meet at a vertex" : "two hexes that share an edge";
    throw new RangeError(`this rotation is about ${wanted}, not ${pivots.join(", ") || "none"}`);
  }
  const { lattice } = pivots[0];
  const sum = pivots.reduce((total, pivot) => total.translate(pivot));
  const back = sum.subtract(turn(sum)).scaleDown(count);
  return new Shape(shape).transform((point) => {
    lattice.assertOwns(point);
    return back.translate(turn(point));
  });
}

/** Turns hexes a third of a turn clockwise, with y downward, about the vertex where three hexes meet. */
export function rotate120(shape: Iterable<HexPoint>, vertex: Iterable<HexPoint>): Shape<HexPoint> {
  return rotate(shape, [...vertex], 3, ({ x, y }) => ({ x: -x - y, y: x }));
}

export function rotate240(shape: Iterable<HexPoint>, vertex: Iterable<HexPoint>): Shape<HexPoint> {
  return rotate(shape, [...vertex], 3, ({ x, y }) => ({ x: y, y: -x - y }));
}

/** Turns hexes half a turn about the middle of the edge that two hexes share. */
export function rotate180(shape: Iterable<HexPoint>, edge: Iterable<HexPoint>): Shape<HexPoint> {
  return rotate(shape, [...edge], 2, ({ x, y }) => ({ x: -x, y: -y }));
}
