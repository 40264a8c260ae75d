export const MEGABYTE = 1024 * 1024;

/** What one map may cost, with all the files that it names. The cell limit is the native format's. */
export const LIMITS = {
  textBytes: 64 * MEGABYTE,
  /** In one XML file, besides its tile data. */
  markupBytes: 16 * MEGABYTE,
  imageBytes: 128 * MEGABYTE,
  imagePixels: 16_384 * 16_384,
  /** Over all layers, at four bytes each once decompressed. */
  tiles: 32 * 1024 * 1024,
  layers: 1000,
  chunks: 300_000,
  objects: 200_000,
  /** An inherited one counts again for each object that has it. */
  properties: 5_000_000,
  /** Tilesets, templates and images. */
  files: 10_000,
  /** Edges and cells visited while collision shapes are turned into cells. */
  shapeSteps: 100_000_000,
};

export const TOO_MANY_TILES = `the layers hold over ${LIMITS.tiles} tiles (128 MB decompressed): merge layers, or use a smaller map`;

/** A running total that stops the work before it passes a limit. */
export class Allowance {
  #left: number;
  readonly #refusal: string;

  constructor(limit: number, refusal: string) {
    this.#left = limit;
    this.#refusal = refusal;
  }

  spend(amount: number): void {
    if (!(amount <= this.#left)) throw new RangeError(this.#refusal);
    this.#left -= amount;
  }
}
