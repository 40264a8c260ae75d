import type { Grid } from "../../grid/grid.ts";
import type { Lattice } from "../../grid/lattice.ts";
import type { GridPoint, HexPoint } from "../../grid/point.ts";
import { rotate120, rotate180, rotate240 } from "../../grid/rotation.ts";
import { Shape } from "../../grid/shape.ts";
import { Generators } from "../../sequence/generators.ts";
import type { Random } from "../../sequence/random.ts";
import { Cell } from "../cell.ts";

/** Each obstacle as its cells' "x,y" or "x,y,i". */
const OBSTACLES = {
  square: ["0,0 1,0 0,1 1,1", "-1,0 0,0 1,0", "0,-1 0,0 1,0", "0,-2 0,-1 0,0 1,0 2,0", "-1,0 0,0 1,0 0,1"],
  hex: ["0,0 1,0 0,1", "-1,0 0,0 1,0", "-1,0 0,0 0,1", "0,0 1,0 -1,1 0,-1", "0,0 1,0 0,1 1,1"],
  tri: [
    "0,0,0 -1,0,1 -1,0,0 -1,-1,1 0,-1,0 0,-1,1",
    "0,0,1 0,0,0 1,0,0 0,1,0",
    "-1,0,0 -1,0,1 0,0,0 0,0,1 1,0,0",
    "-1,0,1 0,0,0 0,0,1 0,1,0",
  ],
};
/** One place is tried for this many cells; most tries find no room. */
const CELLS_PER_TRY = 4;

export type Family = keyof typeof OBSTACLES;

export function familyOf(kind: string): Family {
  return String(kind).split("-")[0] as Family;
}

/** A shape in every direction that its lattice allows. */
function turnsOf(points: GridPoint[], lattice: Lattice): Iterable<GridPoint>[] {
  const family = familyOf(lattice.kind);
  if (family === "hex") {
    const hexes = points as HexPoint[];
    const vertex = (lattice.zero as HexPoint).vertices()[0].faces();
    const thirds = [hexes, rotate120(hexes, vertex), rotate240(hexes, vertex)];
    return thirds.flatMap((turned) => [turned, rotate180(turned, vertex.slice(1))]);
  }
  const turn = ({ x, y, i }: GridPoint): GridPoint =>
    family === "square" ? lattice.point(-y, x) : lattice.point(-y - 1, x + y + i, 1 - i);
  return Generators.iterate(new Shape(points), (shape) => shape.transform(turn)).take(family === "square" ? 4 : 6);
}

/** A shape and all within some steps of it, outermost first: that is where a wall is most likely to be. */
function surroundings(shape: Iterable<GridPoint>, steps: number): GridPoint[] {
  let grown = new Shape(shape);
  for (let step = 0; step < steps; step++) {
    grown = new Shape([...grown, ...grown.points.flatMap((point) => point.neighbours())]);
  }
  return [...grown].reverse();
}

/** Stands turned obstacles in the clearings, each `gap` steps clear of all else, so that none closes a way. */
export function placeObstacles(grid: Grid<number>, gap: number, random: Random): void {
  const { lattice, values } = grid;
  const shapes = OBSTACLES[familyOf(lattice.kind)]
    .map((text) => text.split(" ").map((cell) => lattice.point(...(cell.split(",").map(Number) as [number, number]))))
    .flatMap((points) => turnsOf(points, lattice))
    .map((shape) => ({ shape, room: surroundings(shape, gap) }));
  // On a smaller wrapped grid, an obstacle would meet itself.
  if (Math.min(grid.columns, grid.rows) < 4 * gap) return;
  for (let start = 0; start < grid.size; start += CELLS_PER_TRY) {
    const cell = start + random.below(CELLS_PER_TRY);
    if (values[cell] !== Cell.open) continue;
    const at = grid.pointOf(cell);
    const { shape, room } = random.pick(shapes);
    const isClear = room.every((point) => (grid.get(point.translate(at)) ?? Cell.solid) !== Cell.solid);
    if (isClear) for (const point of shape) grid.set(point.translate(at), Cell.solid);
  }
}
