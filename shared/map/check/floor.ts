import { linkedRegions } from "../../grid/connected.ts";
import type { Point } from "../../space/vector.ts";
import { Cell } from "../cell.ts";
import type { Terrain } from "../terrain.ts";
import { Walkability } from "../walkability.ts";

/** The areas that a player's body can move within, by the same steps that routes are planned on. */
export class Floor {
  /** For each area, a cell in it and its size in square units. */
  readonly areas: { cell: number; size: number }[];
  readonly #walkability: Walkability;
  /** -1 for a cell in which no player can stand. */
  readonly #labels: Int32Array;

  constructor(terrain: Terrain) {
    const { grid, cells, space } = terrain;
    const walkability = Walkability.of(terrain);
    const { labels, sizes, starts } = linkedRegions(
      grid,
      (cell) => cells[cell] !== Cell.solid && walkability.placeIn(cell) !== null,
      // A slide may round a corner in one direction only, but a body that fits one way fits the other.
      (cell, next) =>
        cells[next] !== Cell.solid &&
        (walkability.stepCost(cell, next) < Infinity || walkability.stepCost(next, cell) < Infinity),
    );
    this.areas = starts.map((cell, area) => ({ cell, size: (sizes[area] * space.width * space.height) / grid.size }));
    this.#walkability = walkability;
    this.#labels = labels;
  }

  /** The index of the biggest area that a player at `point` can step into, or -1. */
  areaAt(point: Point): number {
    const areas = this.#walkability.cellsBy(point).map((cell) => this.#labels[cell]);
    return areas.filter((area) => area >= 0).sort((a, b) => this.areas[b].size - this.areas[a].size)[0] ?? -1;
  }
}
