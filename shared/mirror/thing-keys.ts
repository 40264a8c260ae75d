/** Longer than a client draws behind the newest patch, so that it never glides from one thing to the next of that key. */
const REST_TICKS = 16;

/**
 * Hands out the keys of `state.things`. Schema's decoder never forgets a key, so they are used again: its memory then
 * follows the things that are alive, and not all that there ever were.
 */
export class ThingKeys {
  /** The tick from which each may be used again, soonest first. */
  readonly #resting = new Map<string, number>();
  #made = 0;

  take(tick: number): string {
    const [oldest] = this.#resting;
    if (!oldest || oldest[1] > tick) return (this.#made++).toString(36);
    this.#resting.delete(oldest[0]);
    return oldest[0];
  }

  release(key: string, tick: number): void {
    this.#resting.set(key, tick + REST_TICKS);
  }
}
