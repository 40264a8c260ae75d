/** How many of the latest changes are remembered. Whoever falls further behind starts afresh. */
const RECENT_CHANGES = 1024;

/**
 * Which cells of a terrain have changed. Caches and routes ask for what is new to them, so a change does no work for
 * those that are never used again, and nobody has to subscribe or unsubscribe.
 */
export class Edits {
  /** The number of changes so far. */
  count = 0;
  readonly everChanged = new Set<number>();
  /** The cells that were solid in the original and have been open since, in the order that they first opened. */
  readonly everOpened: number[] = [];
  readonly #opened = new Set<number>();
  readonly #recent = new Int32Array(RECENT_CHANGES);

  record(cell: number, opensOriginalWall: boolean): void {
    this.#recent[this.count++ % RECENT_CHANGES] = cell;
    this.everChanged.add(cell);
    if (!opensOriginalWall || this.#opened.has(cell)) return;
    this.#opened.add(cell);
    this.everOpened.push(cell);
  }

  /** The cells that have changed since `count` had this value, or null if they are too many to tell. */
  since(count: number): number[] | null {
    if (this.count - count > RECENT_CHANGES) return null;
    return Array.from({ length: this.count - count }, (_, n) => this.#recent[(count + n) % RECENT_CHANGES]);
  }
}
