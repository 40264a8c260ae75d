import { Frontier, ROUNDING } from "./frontier.ts";
import { type Grid, MAX_NEIGHBOURS } from "./grid.ts";

export interface MoveRules {
  /** Whether a cell may be entered. The cell that a search starts from is not asked about. */
  passable?: (cell: number) => boolean;
  /** The cost of a step between neighbours: 0 or more, and `Infinity` to forbid it. 1 by default. */
  cost?: (from: number, to: number) => number;
}

interface Guide {
  /** The cost that is thought to remain from a cell. */
  estimate?: (cell: number) => number;
  /** Whether a settled cell is searched again when a better way to it turns up, as an uneven estimate allows. */
  reopen?: boolean;
}

const PAGE_BITS = 5;
const PAGE_CELLS = 1 << PAGE_BITS;
const FIRST_RECORDS = 16 * PAGE_CELLS;
/** About 7 MB. */
const MAX_SPARE_RECORDS = 1 << 19;

/**
 * The last search to end, whose records the next one takes over instead of paying for fresh memory. While one instance
 * lives, a full collection also leaves the class's optimised code alone.
 */
let spare: Search | undefined;

/**
 * Best-first search, one cell at a time, so that a caller can stop or pause it. Its records are kept in pages that
 * are handed out as the search reaches them: memory follows the search and not the grid.
 */
export class Search {
  #grid: Grid | undefined;
  #passable: MoveRules["passable"];
  #cost: MoveRules["cost"];
  #estimate: ((cell: number) => number) | undefined;
  readonly #reopen: boolean;
  readonly #open = new Frontier();
  readonly #around = new Int32Array(MAX_NEIGHBOURS);
  /** Where each page's records start. Page 0 is never written, and stands for all that are not reached. */
  readonly #pages: Int32Array;
  #used = PAGE_CELLS;
  #costs: Float64Array;
  #parents: Int32Array;
  #settled: Uint8Array;

  constructor(grid: Grid, starts: Iterable<number>, rules: MoveRules, { estimate, reopen = true }: Guide = {}) {
    this.#costs = spare ? spare.#costs : new Float64Array(FIRST_RECORDS).fill(Infinity);
    this.#parents = spare ? spare.#parents : new Int32Array(FIRST_RECORDS);
    this.#settled = spare ? spare.#settled : new Uint8Array(FIRST_RECORDS);
    spare = undefined;
    this.#grid = grid;
    this.#passable = rules.passable;
    this.#cost = rules.cost;
    this.#estimate = estimate;
    this.#reopen = reopen;
    this.#pages = new Int32Array((grid.size >> PAGE_BITS) + 1);
    for (const start of starts) {
      grid.assertCell(start);
      this.#reach(start, -1, 0);
    }
  }

  /** Settles the most promising cell and returns it, or -1 when there are no more. */
  next(): number {
    for (let cell = this.#open.pop(); cell >= 0; cell = this.#open.pop()) {
      const slot = this.#slot(cell);
      if (this.#settled[slot]) continue;
      this.#settled[slot] = 1;
      this.#expand(cell, this.#costs[slot]);
      return cell;
    }
    return -1;
  }

  costTo(cell: number): number {
    return this.#costs[this.#slot(cell)];
  }

  /** The cells from a start to a settled cell, both included. */
  pathTo(cell: number): number[] {
    const cells = [];
    for (let at = cell; at >= 0; at = this.#parents[this.#slot(at)]) cells.push(at);
    return cells.reverse();
  }

  /** Lets go of the caller's data, and leaves the records to a later search. This one must not be used again. */
  end(): void {
    this.#grid = this.#passable = this.#cost = this.#estimate = undefined;
    if (this.#costs.length <= MAX_SPARE_RECORDS) spare = this;
  }

  #expand(cell: number, soFar: number): void {
    const passable = this.#passable;
    const cost = this.#cost;
    const around = this.#around;
    const count = (this.#grid as Grid).neighboursInto(cell, around);
    for (let n = 0; n < count; n++) {
      const next = around[n];
      const known = this.#costs[this.#slot(next)];
      if (known <= soFar || (passable && !passable(next))) continue;
      const step = cost ? cost(cell, next) : 1;
      if (!(step >= 0))
        throw new RangeError(`a step must cost 0 or more, but from ${cell} to ${next} it costs ${step}`);
      if ((soFar + step) * ROUNDING < known) this.#reach(next, cell, soFar + step);
    }
  }

  #reach(cell: number, parent: number, cost: number): void {
    if (this.#pages[cell >> PAGE_BITS] === 0) this.#addPage(cell >> PAGE_BITS);
    const slot = this.#slot(cell);
    this.#costs[slot] = cost;
    this.#parents[slot] = parent;
    if (this.#settled[slot] && !this.#reopen) return;
    this.#settled[slot] = 0;
    this.#open.push(cell, this.#estimate ? cost + this.#estimate(cell) : cost);
  }

  #slot(cell: number): number {
    return this.#pages[cell >> PAGE_BITS] + (cell & (PAGE_CELLS - 1));
  }

  #addPage(page: number): void {
    if (this.#used === this.#costs.length) {
      const length = Math.min(4 * this.#used, (this.#pages.length + 1) * PAGE_CELLS);
      this.#costs = copied(this.#costs, new Float64Array(length));
      this.#parents = copied(this.#parents, new Int32Array(length));
      this.#settled = copied(this.#settled, new Uint8Array(length));
    }
    this.#pages[page] = this.#used;
    for (let n = 0; n < PAGE_CELLS; n++) {
      this.#costs[this.#used + n] = Infinity;
      this.#settled[this.#used + n] = 0;
    }
    this.#used += PAGE_CELLS;
  }
}

function copied<A extends Float64Array | Int32Array | Uint8Array>(from: A, into: A): A {
  into.set(from);
  return into;
}
