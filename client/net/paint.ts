import type { Terrain } from "../../shared/map/terrain.ts";
import { type MatchState, PAINT_CHUNK_SIDE, PAINT_ROWS } from "../../shared/protocol/state.ts";

/** A row of a chunk is one integer, with this many bits for each cell. */
const CELL_BITS = 4;

const cellIn = (row: number, column: number): number => (row >> (column * CELL_BITS)) & (2 ** CELL_BITS - 1);

/** The painted cells. Those out of view keep the value that they were last seen with. */
export class Paint {
  /** For each terrain cell, 0 or a team number, plus 8 where it is faint. */
  readonly cells: Uint8Array;
  readonly #columns: number;
  readonly #changed = new Set<number>();
  readonly #rowsSeen = new Map<string, Int32Array>();
  #round = 0;

  /** @internal */
  constructor(terrain: Terrain | null) {
    this.#columns = terrain?.columns ?? 0;
    this.cells = new Uint8Array(terrain ? terrain.columns * terrain.rows : 0);
  }

  /** The cells that have changed since the last call. */
  takeChanges(): number[] {
    const cells = [...this.#changed];
    this.#changed.clear();
    return cells;
  }

  /** @internal */
  receive({ paint, round }: MatchState): void {
    if (round !== this.#round) {
      this.#round = round;
      for (const key of this.#rowsSeen.keys())
        for (let row = 0; row < PAINT_CHUNK_SIDE; row++) this.#write(key, row, 0);
    }
    paint?.forEach((chunk, key) => {
      for (let row = 0; row < PAINT_CHUNK_SIDE; row++) this.#write(key, row, chunk[PAINT_ROWS[row]]);
    });
  }

  #write(key: string, row: number, bits: number): void {
    const seen = this.#rowsSeen.get(key) ?? new Int32Array(PAINT_CHUNK_SIDE);
    this.#rowsSeen.set(key, seen);
    const differing = seen[row] ^ bits;
    seen[row] = bits;
    for (let column = 0; differing !== 0 && column < PAINT_CHUNK_SIDE; column++) {
      if (cellIn(differing, column) === 0) continue;
      const cell = Number(key) + row * this.#columns + column;
      this.cells[cell] = cellIn(bits, column);
      this.#changed.add(cell);
    }
  }
}
