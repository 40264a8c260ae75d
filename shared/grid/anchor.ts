import type { Lattice } from "./lattice.ts";
import type { GridPoint } from "./point.ts";

type Role = "vertices" | "edges" | "faces";
type Dual<P, R extends Role> = P extends Record<R, () => (infer Q)[]> ? Q & GridPoint : never;

/** Converts between each point and one chosen vertex, edge or face of it. */
export interface DualAnchor<P, Q> {
  toDual(point: P): Q;
  /** The point that has `dual` as its anchor. Spliced points of each index can share one, so say which is meant. */
  fromDual(dual: Q, i?: number): P;
}

/** Anchors each point of a lattice to the one at `position` in its `vertices()`, `edges()` or `faces()`. */
export function dualAnchor<P extends GridPoint, R extends Role>(
  lattice: Lattice<P>,
  role: R,
  position = 0,
): DualAnchor<P, Dual<P, R>> {
  const toDual = (point: P): GridPoint => {
    lattice.assertOwns(point);
    const all = (point as Partial<Record<Role, () => GridPoint[]>>)[role]?.();
    if (!all) throw new TypeError(`a ${lattice.kind} point has no ${role} in a dual lattice`);
    if (!all[position]) throw new RangeError(`choose one of the ${role} from 0 to ${all.length - 1}, not ${position}`);
    return all[position];
  };
  const atOrigin = Array.from({ length: lattice.indices }, (_, i) => toDual(lattice.point(0, 0, i)));
  const fromDual = (dual: GridPoint, i = atOrigin.findIndex((anchor) => anchor.i === dual.i)): P => {
    atOrigin[0].lattice.assertOwns(dual);
    if (atOrigin[i]?.i !== dual.i) throw new RangeError(`${dual} is at position ${position} of no point's ${role}`);
    return lattice.point(dual.x - atOrigin[i].x, dual.y - atOrigin[i].y, i);
  };
  return { toDual: toDual as (point: P) => Dual<P, R>, fromDual };
}
