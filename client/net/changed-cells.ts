import { editableCopy } from "../../shared/map/editable.ts";
import type { GameMap } from "../../shared/map/game-map.ts";
import type { CellTarget } from "../../shared/protocol/cells.ts";

/** The client's own copy of the map, whose cells follow the match's. It lasts through reconnections and seeks. */
export class ChangedCells implements CellTarget {
  readonly map: GameMap;
  /** The value that each changed cell had when the changes were last taken. */
  readonly #untaken = new Map<number, number>();

  constructor(map: GameMap) {
    this.map = map.terrain ? editableCopy(map) : map;
  }

  set(cell: number, value: number): void {
    const { terrain } = this.map;
    if (!terrain) return;
    if (!this.#untaken.has(cell)) this.#untaken.set(cell, terrain.cells[cell]);
    terrain.setCell(cell, value);
  }

  reset(): void {
    const { terrain } = this.map;
    if (terrain?.edits) for (const cell of [...terrain.edits.everChanged]) this.set(cell, terrain.original.cells[cell]);
  }

  /** The cells that differ from what they were at the last call. */
  take(): number[] {
    const changed: number[] = [];
    for (const [cell, was] of this.#untaken) if (this.map.terrain?.cells[cell] !== was) changed.push(cell);
    this.#untaken.clear();
    return changed;
  }
}
