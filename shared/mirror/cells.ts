import { encodeCells } from "../protocol/cells.ts";
import type { MatchState } from "../protocol/state.ts";
import type { World } from "../sim/world.ts";

/** The log is begun anew once it holds twice the cells that differ, and this many more. */
const SPARE_CHANGES = 256;

/** Keeps `state.cellLog` in step with a world's terrain, at a cost that follows the changes and not the map. */
export class CellMirror {
  readonly #state: MatchState;
  /** The cells that are not as the map began, and their values. */
  readonly #differing = new Map<number, number>();
  #logged = 0;

  constructor(state: MatchState) {
    this.#state = state;
  }

  clear(): void {
    this.#differing.clear();
    if (this.#logged > 0) this.#beginAnew();
  }

  sync({ changedCells, map, startMap }: World): void {
    if (changedCells.size === 0 || !map.terrain || !startMap.terrain) return;
    const differing = this.#differing;
    const changes = new Map<number, number>();
    for (const cell of changedCells) {
      const value = map.terrain.cells[cell];
      const original = startMap.terrain.cells[cell];
      if (value === (differing.get(cell) ?? original)) continue;
      changes.set(cell, value);
      if (value === original) differing.delete(cell);
      else differing.set(cell, value);
    }
    changedCells.clear();
    if (this.#logged + changes.size > 2 * differing.size + SPARE_CHANGES) this.#beginAnew();
    else this.#log(changes);
  }

  #beginAnew(): void {
    this.#state.cellLog.clear();
    this.#state.cellLogCount++;
    this.#logged = 0;
    this.#log(this.#differing);
  }

  #log(changes: Map<number, number>): void {
    if (changes.size > 0) this.#state.cellLog.push(encodeCells(changes));
    this.#logged += changes.size;
  }
}
