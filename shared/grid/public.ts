export { type Aggregator, aggregate, aggregateInPlace } from "./aggregate.ts";
export { type DualAnchor, dualAnchor } from "./anchor.ts";
export { areConnected, biggest, connectedSet, isConnected, type Link, type Regions, regions } from "./connected.ts";
export { Grid, type GridOptions, type Values } from "./grid.ts";
export { type Lattice, type LatticeKind, lattices } from "./lattice.ts";
export type { Alignment, CellSize, Layout, Layout3D, Lift, Point3 } from "./layout.ts";
export { connectedLines, connectedRays, type LineOptions, longestLine, longestRay } from "./lines.ts";
export {
  cellsInRange,
  costsInRange,
  distanceField,
  findPath,
  type Path,
  type PathOptions,
  type RangeOptions,
} from "./paths.ts";
export type { GridPoint, HexPoint, RhombPoint, SplicedPoint, TriPoint } from "./point.ts";
export { rotate120, rotate180, rotate240 } from "./rotation.ts";
export type { MoveRules } from "./search.ts";
export { Shape } from "./shape.ts";
