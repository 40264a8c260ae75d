export { Grid, type GridOptions, type Values } from "./grid.ts";
export { type Lattice, type LatticeKind, lattices } from "./lattice.ts";
export type { Alignment, CellSize, Layout, Layout3D, Lift, Point3 } from "./layout.ts";
export type { GridPoint, HexPoint, RhombPoint, SplicedPoint, TriPoint } from "./point.ts";
