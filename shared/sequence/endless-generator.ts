import { requireCount } from "./checks.ts";

/** Begins a run of elements: each call of the result gives the next one. Runs share no state. */
export type Restart<T> = () => () => T;

/** An endless, restartable run of elements. Make one with `Generators`. */
export class EndlessGenerator<T> implements Iterable<T> {
  readonly #restart: Restart<T>;
  readonly #produce: () => T;
  #current: T;

  /** @internal */
  constructor(restart: Restart<T>) {
    this.#restart = restart;
    this.#produce = restart();
    this.#current = this.#produce();
  }

  /** Valid from construction, and the same until `moveNext`. */
  get current(): T {
    return this.#current;
  }

  moveNext(): void {
    this.#current = this.#produce();
  }

  /** Gives `current`, then moves on. */
  next(): T {
    const element = this.#current;
    this.moveNext();
    return element;
  }

  /** The next `count` elements, beginning with `current`; moves past them. */
  take(count: number): T[] {
    requireCount(count, "take");
    return Array.from({ length: count }, () => this.next());
  }

  /** An independent generator with the same elements, at its first. */
  cloneAndRestart(): EndlessGenerator<T> {
    return new EndlessGenerator(this.#restart);
  }

  /** Iterates from the first element, as an array does, and leaves this generator where it is. */
  [Symbol.iterator](): Iterator<T> {
    const produce = this.#restart();
    return { next: () => ({ done: false, value: produce() }) };
  }
}
