import type { Terrain } from "../../toolkit.ts";
import type { Board } from "./board.ts";

/** What a team holds, in cells. */
export interface Holding {
  area: number;
  line: number;
}

/** A count rests after this many steps, so that a large one is spread over ticks. */
const STEPS_PER_SLICE = 10_000;
/** The bit of `seen` for areas. Each axis of lines has one above it. */
const IN_AREA = 1;

/** The cell after `cell` on a line, or before it when `way` is -1; -1 beyond a clamped edge. */
type Axis = (cell: number, way: number) => number;

/** The directions in which cells lie side to side in a straight line. Triangles have none. */
function axesOf({ kind, grid, options }: Terrain): Axis[] {
  const across: Axis = (cell, way) => grid.cell(grid.columnOf(cell) + way, grid.rowOf(cell));
  const down: Axis = (cell, way) => grid.cell(grid.columnOf(cell), grid.rowOf(cell) + way);
  if (kind === "square") return [across, down];
  if (!kind.startsWith("hex")) return [];
  const pointy = kind === "hex-pointy";
  const shiftedParity = grid.stagger === "odd" ? 1 : 0;
  const slants = [1, -1].map((lean): Axis => {
    // Half a cell sideways is a whole index or none, as the row or column that it leaves is shifted or not.
    const aside = (line: number, way: number): number => (lean * way + ((line & 1) === shiftedParity ? 1 : -1)) / 2;
    return (cell, way) => {
      const column = grid.columnOf(cell);
      const row = grid.rowOf(cell);
      return pointy
        ? grid.cell(column + aside(row, way), row + way)
        : grid.cell(column + way, row + aside(column, way));
    };
  });
  // Diamonds in one row meet only at their corners.
  return options.sideLength === 0 ? slants : [pointy ? across : down, ...slants];
}

/** Measures each team's biggest area and longest line, and fades the paint outside those areas. */
export class Census {
  readonly #board: Board;
  readonly #teams: number;
  readonly #axes: Axis[];
  readonly #seen: Uint8Array;
  #count: Generator<void, Holding[]> | null = null;
  #steps = 0;

  constructor(board: Board, teams: number) {
    this.#board = board;
    this.#teams = teams;
    this.#axes = axesOf(board.terrain);
    this.#seen = new Uint8Array(board.grid.size);
  }

  get underWay(): boolean {
    return this.#count !== null;
  }

  /** Does a slice of a count, and returns the holdings by team if that ends it. Cells may change between slices. */
  advance(): Holding[] | undefined {
    this.#count ??= this.#run();
    const { done, value } = this.#count.next();
    if (!done) return undefined;
    this.#count = null;
    return value;
  }

  /** Counts from the start without a rest, so that the result is exact. */
  countNow(): Holding[] {
    this.#count = null;
    let holdings: Holding[] | undefined;
    while (!holdings) holdings = this.advance();
    return holdings;
  }

  *#run(): Generator<void, Holding[]> {
    const holdings = Array.from({ length: this.#teams + 1 }, () => ({ area: 0, line: 0 }));
    const { painted } = this.#board;
    this.#steps = 0;
    for (let at = 0; at < painted.length; at++) {
      this.#seen[painted[at]] = 0;
      if (at % 16 === 0 && this.#endsSlice()) yield;
    }
    yield* this.#measureAreas(holdings);
    for (const [index, axis] of this.#axes.entries()) yield* this.#measureLines(holdings, axis, IN_AREA << (index + 1));
    return holdings;
  }

  *#measureAreas(holdings: Holding[]): Generator<void> {
    const board = this.#board;
    const seen = this.#seen;
    const around = new Int32Array(6);
    // Each area is one stretch of `order`.
    const order: number[] = [];
    const biggestFrom = holdings.map(() => 0);
    for (const start of board.painted) {
      if (this.#endsSlice()) yield;
      if (seen[start] & IN_AREA) continue;
      const team = board.ownerOf(start);
      const from = order.push(start) - 1;
      seen[start] |= IN_AREA;
      for (let at = from; at < order.length; at++) {
        if (this.#endsSlice()) yield;
        for (let n = board.grid.neighboursInto(order[at], around) - 1; n >= 0; n--) {
          if (seen[around[n]] & IN_AREA || board.ownerOf(around[n]) !== team) continue;
          seen[around[n]] |= IN_AREA;
          order.push(around[n]);
        }
      }
      if (order.length - from <= holdings[team].area) continue;
      holdings[team].area = order.length - from;
      biggestFrom[team] = from;
    }
    for (let at = 0; at < order.length; at++) {
      if (this.#endsSlice()) yield;
      const team = board.ownerOf(order[at]);
      board.setCounts(order[at], at >= biggestFrom[team] && at < biggestFrom[team] + holdings[team].area);
    }
  }

  /** A line that circles the world ends where it meets its own start. */
  *#measureLines(holdings: Holding[], axis: Axis, bit: number): Generator<void> {
    const board = this.#board;
    const seen = this.#seen;
    for (const start of board.painted) {
      if (this.#endsSlice()) yield;
      if (seen[start] & bit) continue;
      const team = board.ownerOf(start);
      let length = 1;
      seen[start] |= bit;
      for (let way = -1; way <= 1; way += 2) {
        for (let cell = axis(start, way); cell >= 0; cell = axis(cell, way)) {
          if (seen[cell] & bit || board.ownerOf(cell) !== team) break;
          seen[cell] |= bit;
          length++;
          if (this.#endsSlice()) yield;
        }
      }
      holdings[team].line = Math.max(holdings[team].line, length);
    }
  }

  #endsSlice(): boolean {
    return ++this.#steps % STEPS_PER_SLICE === 0;
  }
}
