import type { Point } from "../space/vector.ts";

/** The ground of a map with a grid. A cell is an index, `row * columns + column`. */
export interface Terrain {
  readonly columns: number;
  readonly rows: number;
  /** The centres of the cells marked as spawns. */
  readonly spawns: readonly Point[];
  centre(cell: number): Point;
  /** The share of its speed that a body keeps here. */
  paceAt(x: number, y: number): number;
  /** Whether a circle here is clear of every solid cell. */
  fits(x: number, y: number, radius: number): boolean;
  /** Shortens and bends `move`, in place, so that a circle slides along solid cells. The result is snapped. */
  slide(x: number, y: number, radius: number, move: Point): void;
  /** The fraction of the move, 0 to 1, that a circle travels before it touches a solid cell. */
  sweep(x: number, y: number, radius: number, dx: number, dy: number): number;
  /** The nearest place to `point` where a circle fits. */
  nearestFit(point: Point, radius: number): Point;
}
