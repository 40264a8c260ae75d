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
  /** Tilesets, templates and images. */
  files: 10_000,
  /** Edges and cells visited while collision shapes are turned into cells. */
  shapeSteps: 100_000_000,
};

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
