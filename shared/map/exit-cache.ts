import type { Terrain } from "./terrain.ts";

/** A page is a square of cells, this many each way. */
const PAGE_SIDE = 16;

/** The pages that hold the lines within `reach` of one, out of `count` columns or rows. */
function pagesRound(line: number, reach: number, count: number): Set<number> {
  const pages = new Set<number>();
  const span = Math.min(reach, count);
  // Wrapping a clamped axis as well only forgets a little more than is needed.
  for (let at = line - span; at <= line + span; at++) pages.add(Math.floor(((at + count) % count) / PAGE_SIDE));
  return pages;
}

/**
 * Remembers a byte, other than 0, that is worked out for a cell from the ground within some reach of it. Memory follows
 * the cells that are asked about, and a change to the ground forgets only the pages round it.
 */
export class ExitCache {
  readonly #terrain: Terrain;
  readonly #reach: number;
  readonly #work: (cell: number) => number;
  readonly #pages = new Map<number, Uint8Array>();
  #revision: number;

  constructor(terrain: Terrain, reach: number, work: (cell: number) => number) {
    this.#terrain = terrain;
    this.#reach = reach;
    this.#work = work;
    this.#revision = terrain.revision;
  }

  get(cell: number): number {
    const { grid, revision } = this.#terrain;
    if (revision !== this.#revision) this.#forgetChanged();
    const column = grid.columnOf(cell);
    const row = grid.rowOf(cell);
    const key = this.#keyOf(Math.floor(column / PAGE_SIDE), Math.floor(row / PAGE_SIDE));
    let page = this.#pages.get(key);
    if (!page) {
      page = new Uint8Array(PAGE_SIDE * PAGE_SIDE);
      this.#pages.set(key, page);
    }
    const slot = (row % PAGE_SIDE) * PAGE_SIDE + (column % PAGE_SIDE);
    page[slot] ||= this.#work(cell);
    return page[slot];
  }

  #keyOf(pageColumn: number, pageRow: number): number {
    return pageRow * this.#terrain.columns + pageColumn;
  }

  #forgetChanged(): void {
    const { grid, geometry, revision } = this.#terrain;
    const changed = this.#terrain.changesSince(this.#revision);
    this.#revision = revision;
    if (!changed) this.#pages.clear();
    for (const cell of changed ?? []) {
      const columns = pagesRound(grid.columnOf(cell), Math.ceil(this.#reach / geometry.pitchX), grid.columns);
      for (const row of pagesRound(grid.rowOf(cell), Math.ceil(this.#reach / geometry.pitchY), grid.rows)) {
        for (const column of columns) this.#pages.delete(this.#keyOf(column, row));
      }
    }
  }
}
