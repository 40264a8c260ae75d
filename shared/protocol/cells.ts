import type { MatchState } from "./state.ts";

// `state.cellLog` lists how the terrain differs from the map that clients are sent, a line for each patch with changes.
// It is only added to, until the server begins it anew and raises `state.cellLogCount`.

const CELL_VALUES = 4;

/** One line of the log. */
export function encodeCells(changes: Iterable<[cell: number, value: number]>): string {
  return Array.from(changes, ([cell, value]) => cell * CELL_VALUES + value).join(" ");
}

export interface CellTarget {
  /** Every cell is as the map began. */
  reset(): void;
  set(cell: number, value: number): void;
}

/** Follows the log, reading each line once. */
export class CellReader {
  #logCount = -1;
  #linesRead = 0;

  read({ cellLog, cellLogCount }: MatchState, target: CellTarget): void {
    if (cellLogCount !== this.#logCount) {
      this.#logCount = cellLogCount;
      this.#linesRead = 0;
      target.reset();
    }
    for (; this.#linesRead < cellLog?.length; this.#linesRead++) {
      for (const change of cellLog[this.#linesRead].split(" ").map(Number))
        target.set(Math.floor(change / CELL_VALUES), change % CELL_VALUES);
    }
  }
}
