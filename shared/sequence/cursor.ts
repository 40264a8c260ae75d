/// <reference lib="esnext.disposable" preserve="true" />

/** What a `Pull` gives when there are no more items. */
export const END: unique symbol = Symbol("end");
export type Pull<T> = () => T | typeof END;

/** Where an engine lacks `Symbol.dispose`, compilers that lower `using` look for the registered symbol. */
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/**
 * An iterator whose clean-up runs exactly once. It is not a generator function, because one of those skips its
 * `finally` when it is closed before its first item.
 */
export class Cursor<T> implements IterableIterator<T> {
  readonly #pull: Pull<T>;
  readonly #cleanups: readonly (() => unknown)[];
  #started = false;
  #exhausted = false;
  #phase = false;

  protected constructor(pull: Pull<T>, cleanups: readonly (() => unknown)[]) {
    this.#pull = pull;
    this.#cleanups = cleanups;
  }

  /** Whether an item has been asked for. */
  get started(): boolean {
    return this.#started;
  }

  /** Whether it has ended, by running out, by a throw or by being closed. */
  get exhausted(): boolean {
    return this.#exhausted;
  }

  /** False at first; flips with each item, which tells a new item from an equal one before it. */
  get phase(): boolean {
    return this.#phase;
  }

  next(): IteratorResult<T, undefined> {
    if (this.#exhausted) return { done: true, value: undefined };
    this.#started = true;
    let value: T | typeof END;
    try {
      value = this.#pull();
    } catch (error) {
      this.fail(error);
    }
    if (value === END) return this.return();
    this.#phase = !this.#phase;
    return { done: false, value };
  }

  /** Ends it early, as `break` does. */
  return(): IteratorResult<T, undefined> {
    const errors = this.#close();
    if (errors.length > 0) throw errors[0];
    return { done: true, value: undefined };
  }

  /** @internal Ends it and throws `error`, which wins over any error from the clean-up, as it does in a `for...of`. */
  protected fail(error: unknown): never {
    this.#close();
    throw error;
  }

  [Symbol.iterator](): this {
    return this;
  }

  [DISPOSE](): void {
    this.return();
  }

  /** Runs every clean-up, even after one fails, and gives what they threw. */
  #close(): unknown[] {
    const errors: unknown[] = [];
    if (this.#exhausted) return errors;
    this.#exhausted = true;
    for (const cleanup of this.#cleanups) {
      try {
        cleanup();
      } catch (error) {
        errors.push(error);
      }
    }
    return errors;
  }
}
