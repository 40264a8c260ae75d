import { regions } from "../grid/connected.ts";
import { Cell } from "./cell.ts";
import type { Terrain } from "./terrain.ts";

/** How many cells are looked at to tell whether new walls have shut a place in. */
const POCKET_CELLS = 256;

/** The regions of a terrain that has not changed. Every match on it shares them. */
interface Survey {
  /** -1 for a solid cell. */
  labels: ArrayLike<number>;
  sizes: readonly number[];
  /** The regions that have a spawn. */
  spawned: ReadonlySet<number>;
  biggest: number;
}

function survey(terrain: Terrain): Survey {
  const { grid, cells, spawns } = terrain;
  const { labels, sizes } = regions(grid, (cell) => cells[cell] !== Cell.solid);
  return {
    // Most maps have a handful of regions, and a byte for each cell holds those.
    labels: sizes.length <= 128 ? new Int8Array(labels) : labels,
    sizes,
    spawned: new Set(spawns.map(({ x, y }) => labels[terrain.cellAt(x, y)])),
    biggest: sizes.reduce((best, size, label) => (size > sizes[best] ? label : best), 0),
  };
}

const byTerrain = new WeakMap<Terrain, Regions>();

/**
 * The connected areas of open ground. A cell that opens joins the regions round it. A cell that closes splits none,
 * since finding out whether it does can take a search of the whole map: two cells of one region are those that a way
 * may join.
 */
export class Regions {
  readonly #terrain: Terrain;
  readonly #survey: Survey;
  /** The labels of the cells that have opened, which go on from the survey's. */
  readonly #opened = new Map<number, number>();
  /** A union-find forest over the labels. It holds only what differs from the survey. */
  readonly #parents = new Map<number, number>();
  readonly #sizes = new Map<number, number>();
  readonly #gainedSpawn = new Set<number>();
  #biggest: number;

  private constructor(terrain: Terrain) {
    this.#terrain = terrain;
    this.#survey = terrain.edits ? Regions.of(terrain.original).#survey : survey(terrain);
    this.#biggest = this.#survey.biggest;
  }

  static of(terrain: Terrain): Regions {
    const found = byTerrain.get(terrain) ?? new Regions(terrain);
    byTerrain.set(terrain, found);
    return found;
  }

  /** False only if no way can join two cells. */
  mayConnect(from: number, to: number): boolean {
    this.#catchUp();
    return this.#regionOf(from) === this.#regionOf(to);
  }

  /** Whether a cell is open, and joined to one of the map's spawns, or in the biggest region where it marks none. */
  isPlayed(cell: number): boolean {
    if (this.#terrain.cells[cell] === Cell.solid) return false;
    this.#catchUp();
    const region = this.#regionOf(cell);
    return this.#survey.spawned.size > 0 ? this.#hasSpawn(region) : region === this.#biggest;
  }

  /** Whether changed cells have shut an open cell into a small part of its region, with no spawn in it. */
  isShutIn(cell: number): boolean {
    const { grid, cells, edits } = this.#terrain;
    if (!edits) return false;
    this.#catchUp();
    const limit = Math.min(POCKET_CELLS, this.#sizeOf(this.#regionOf(cell)) / 4);
    const reached = new Set([cell]);
    for (const at of reached) {
      if (cells[at] === Cell.spawn || reached.size > limit) return false;
      for (const next of grid.neighbours(at)) if (cells[next] !== Cell.solid) reached.add(next);
    }
    return true;
  }

  /** The cells are taken in the order that they opened, so it makes no difference how often this is called. */
  #catchUp(): void {
    const { grid, edits } = this.#terrain;
    while (edits && this.#opened.size < edits.everOpened.length) {
      const cell = edits.everOpened[this.#opened.size];
      const label = this.#survey.sizes.length + this.#opened.size;
      this.#opened.set(cell, label);
      for (const next of grid.neighbours(cell)) this.#join(this.#regionOf(cell), this.#regionOf(next));
    }
  }

  #join(one: number, other: number): void {
    if (other < 0 || one === other) return;
    // Hanging the smaller under the larger keeps the trees shallow.
    const [smaller, larger] = this.#sizeOf(one) <= this.#sizeOf(other) ? [one, other] : [other, one];
    const size = this.#sizeOf(smaller) + this.#sizeOf(larger);
    if (size > this.#sizeOf(this.#biggest)) this.#biggest = larger;
    if (this.#hasSpawn(smaller)) this.#gainedSpawn.add(larger);
    this.#parents.set(smaller, larger);
    this.#sizes.set(larger, size);
  }

  /** -1 for a cell that has never been open. */
  #regionOf(cell: number): number {
    let label = this.#survey.labels[cell];
    if (this.#opened.size === 0) return label;
    label = this.#opened.get(cell) ?? label;
    while (this.#parents.has(label)) label = this.#parents.get(label) as number;
    return label;
  }

  #sizeOf(region: number): number {
    return this.#sizes.get(region) ?? this.#survey.sizes[region] ?? 1;
  }

  #hasSpawn(region: number): boolean {
    return this.#survey.spawned.has(region) || this.#gainedSpawn.has(region);
  }
}
