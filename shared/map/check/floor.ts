import { MAX_NEIGHBOURS } from "../../grid/grid.ts";
import { Footing } from "../../sim/footing.ts";
import type { Point } from "../../space/vector.ts";
import { Cell } from "../cell.ts";
import type { Terrain } from "../terrain.ts";

/** The areas that a player's body can move within, by the same steps that routes are planned on. */
export class Floor {
  /** For each area, a cell in it and its size in square units. */
  readonly areas: { cell: number; size: number }[] = [];
  readonly #footing: Footing;
  /** -1 for a cell in which no player can stand. */
  readonly #labels: Int32Array;

  constructor(terrain: Terrain) {
    const { grid, cells, space } = terrain;
    const footing = Footing.of(terrain);
    const labels = new Int32Array(grid.size).fill(-1);
    const queue = new Int32Array(grid.size);
    const around = new Int32Array(MAX_NEIGHBOURS);
    for (let start = 0; start < grid.size; start++) {
      if (labels[start] >= 0 || cells[start] === Cell.solid || !footing.placeIn(start)) continue;
      let size = 1;
      queue[0] = start;
      labels[start] = this.areas.length;
      for (let head = 0; head < size; head++) {
        const cell = queue[head];
        for (const next of around.subarray(0, grid.neighboursInto(cell, around))) {
          if (labels[next] >= 0 || cells[next] === Cell.solid) continue;
          // A slide may round a corner in one direction only, but a body that fits one way fits the other.
          if (footing.stepCost(cell, next) === Infinity && footing.stepCost(next, cell) === Infinity) continue;
          labels[next] = this.areas.length;
          queue[size++] = next;
        }
      }
      this.areas.push({ cell: start, size: (size * space.width * space.height) / grid.size });
    }
    this.#footing = footing;
    this.#labels = labels;
  }

  /** The index of the biggest area that a player at `point` can step into, or -1. */
  areaAt(point: Point): number {
    const areas = this.#footing.cellsBy(point).map((cell) => this.#labels[cell]);
    return areas.filter((area) => area >= 0).sort((a, b) => this.areas[b].size - this.areas[a].size)[0] ?? -1;
  }
}
