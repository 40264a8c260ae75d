import type { Terrain } from "../map/terrain.ts";

const MAX_PAINT = 15;

/** A small number for each cell of a terrain, which clients draw as a colour. */
export class Paint {
  /** Null until it is first read or written, so that a mode that paints nothing pays nothing. */
  used: Uint8Array | null = null;
  /** Cells painted since the last patch. */
  readonly repainted = new Set<number>();
  readonly #cellCount: number;

  constructor(terrain: Terrain | null) {
    this.#cellCount = terrain ? terrain.columns * terrain.rows : 0;
  }

  get values(): Uint8Array {
    this.used ??= new Uint8Array(this.#cellCount);
    return this.used;
  }

  set(cell: number, value: number): void {
    const { values } = this;
    if (values[cell] === undefined) {
      throw new RangeError(`cannot paint cell ${cell}: the map has ${values.length} cells`);
    }
    if (!Number.isInteger(value) || value < 0 || value > MAX_PAINT) {
      throw new RangeError(`paint is a whole number from 0 to ${MAX_PAINT}, not ${value}`);
    }
    if (values[cell] !== value) this.repainted.add(cell);
    values[cell] = value;
  }
}
