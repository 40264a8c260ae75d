import FlatQueue from "flatqueue";

/** Sums of the same costs in another order differ by rounding, which must not tell them apart. */
export const ROUNDING = 1 + 2e-13;

function ties(a: number, b: number): boolean {
  return a <= b * ROUNDING && b <= a * ROUNDING;
}

/**
 * The cells that a search has yet to settle, least priority first. On a grid most share one of two priorities, and
 * those go on stacks and skip the heap. Taking the newest of equals crosses open ground instead of flooding it.
 */
export class Frontier {
  #now: number[] = [];
  #nowPriority = Number.NaN;
  #later: number[] = [];
  #laterPriority = Number.NaN;
  readonly #rest = new FlatQueue<number>();

  push(cell: number, priority: number): void {
    if (ties(priority, this.#nowPriority)) {
      this.#now.push(cell);
      return;
    }
    if (this.#later.length === 0) this.#laterPriority = priority;
    if (priority === this.#laterPriority) this.#later.push(cell);
    else this.#rest.push(cell, priority);
  }

  /** -1 when there are none. */
  pop(): number {
    return this.#now.length > 0 ? (this.#now.pop() as number) : this.#popNextPriority();
  }

  #popNextPriority(): number {
    const least = this.#rest.peekValue() ?? Infinity;
    if (this.#later.length === 0 || least < this.#laterPriority) {
      this.#nowPriority = least;
      return this.#rest.pop() ?? -1;
    }
    const empty = this.#now;
    this.#now = this.#later;
    this.#later = empty;
    this.#nowPriority = this.#laterPriority;
    return this.#now.pop() as number;
  }
}
