import { Cell } from "../../toolkit.ts";
import type { Board } from "./board.ts";

/** The cap also bounds the search that one painted cell can cost. */
const MAX_POCKET_CELLS = 1000;
const POCKETS_PER_MAP = 8;

/**
 * Finds what a team has enclosed. A torus has no outside, so inside is told by size: when a new cell cuts the ground
 * that is open to a team in two, each part of at most `limit` cells is a pocket. Walls and clamped edges fence too.
 */
export class Pockets {
  /** An eighth of the open cells, up to the cap. */
  readonly limit: number;
  readonly #board: Board;
  /** For each cell, which side of the cut has reached it. All 0 between searches. */
  readonly #side: Uint8Array;
  readonly #reached: Int32Array;
  readonly #starts = new Int32Array(6);
  readonly #around = new Int32Array(6);
  #startCount = 0;
  #reachedCount = 0;

  constructor(board: Board) {
    const { cells } = board.terrain;
    let open = 0;
    for (let cell = 0; cell < cells.length && open < MAX_POCKET_CELLS * POCKETS_PER_MAP; cell++) {
      if (cells[cell] !== Cell.solid) open++;
    }
    this.limit = Math.floor(open / POCKETS_PER_MAP);
    this.#board = board;
    this.#side = new Uint8Array(cells.length);
    this.#reached = new Int32Array(6 * (this.limit + 6));
  }

  /** Gives `team` the pockets that its new `cell` has cut off, and returns how many cells they had. */
  capture(cell: number, team: number): number {
    const board = this.#board;
    const starts = this.#starts;
    this.#startCount = this.#reachedCount = 0;
    for (let n = board.grid.neighboursInto(cell, this.#around) - 1; n >= 0; n--) {
      if (board.isOpenTo(this.#around[n], team)) starts[this.#startCount++] = this.#around[n];
    }
    let captured = 0;
    for (let n = 0; n < this.#startCount; n++) {
      const first = this.#reachedCount;
      if (this.#side[starts[n]] !== 0 || !this.#isPocket(starts[n], n + 1, team)) continue;
      for (let at = first; at < this.#reachedCount; at++) board.give(this.#reached[at], team);
      captured += this.#reachedCount - first;
    }
    for (let at = 0; at < this.#reachedCount; at++) this.#side[this.#reached[at]] = 0;
    return captured;
  }

  /** Floods from `start`, no further than it takes to know. */
  #isPocket(start: number, side: number, team: number): boolean {
    const board = this.#board;
    const around = this.#around;
    const reached = this.#reached;
    const first = this.#reachedCount;
    reached[this.#reachedCount++] = start;
    this.#side[start] = side;
    for (let at = first; at < this.#reachedCount; at++) {
      // Most cells cut nothing, and the first side meets the others within a few steps.
      if (this.#reachedCount - first > this.limit || (side === 1 && this.#firstSideHoldsAll())) return false;
      for (let n = board.grid.neighboursInto(reached[at], around) - 1; n >= 0; n--) {
        const next = around[n];
        if (this.#side[next] === side || !board.isOpenTo(next, team)) continue;
        // An earlier side that can still be met is one that was given up as too large.
        if (this.#side[next] !== 0) return false;
        this.#side[next] = side;
        reached[this.#reachedCount++] = next;
      }
    }
    return true;
  }

  #firstSideHoldsAll(): boolean {
    for (let n = 1; n < this.#startCount; n++) if (this.#side[this.#starts[n]] === 0) return false;
    return true;
  }
}
