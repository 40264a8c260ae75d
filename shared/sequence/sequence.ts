import { describe, requireCount, requireFunction, requireIterable } from "./checks.ts";
import { Cursor, END, type Pull } from "./cursor.ts";
import { elementsOf, type GeneratorSource, isGeneratorSource } from "./source.ts";

type Items<T> = Iterable<T> | GeneratorSource<T>;

function iteratorOf<T>(items: Items<T>, owner: string): Iterator<T> {
  if (isGeneratorSource(items) && !(Symbol.iterator in items)) return elementsOf(items as GeneratorSource<T>);
  requireIterable(items, owner);
  return (items as Iterable<T>)[Symbol.iterator]();
}

function pull<T>(items: Iterator<T>): T | typeof END {
  const result = items.next();
  return result.done ? END : result.value;
}

/** A finite, lazy, single-pass run of items. An operator takes over its sources: when it ends, it closes them. */
export class Sequence<T> extends Cursor<T> {
  /** The items of any iterable or generator. An endless one needs `limit`, `take` or `zip`. */
  static from<T>(items: Items<T>, { cleanup = () => {} }: { cleanup?: () => void } = {}): Sequence<T> {
    requireFunction(cleanup, "cleanup");
    return Sequence.#reading(iteratorOf(items, "Sequence.from"), cleanup);
  }

  static #reading<T>(iterator: Iterator<T>, cleanup = () => {}): Sequence<T> {
    // By the iterator protocol, one that has ended or thrown is not closed.
    let open = true;
    const read = (): T | typeof END => {
      open = false;
      const item = pull(iterator);
      open = item !== END;
      return item;
    };
    return new Sequence<T>(read, [() => open && iterator.return?.(), cleanup]);
  }

  /** `step` turns a state into an item and the next state, or into nothing at the end. `cleanup` gets the last state. */
  static unfold<S, T>(
    initial: S,
    step: (state: S) => { value: T; state: S } | null | undefined,
    { cleanup = () => {} }: { cleanup?: (state: S) => void } = {},
  ): Sequence<T> {
    requireFunction(step, "Sequence.unfold");
    requireFunction(cleanup, "cleanup");
    let state = initial;
    const read = (): T | typeof END => {
      const result = step(state);
      if (result === undefined || result === null) return END;
      if (typeof result !== "object" || !("value" in result && "state" in result)) {
        throw new TypeError(`a step returns { value, state }, or undefined at the end, not ${describe(result)}`);
      }
      state = result.state;
      return result.value;
    };
    return new Sequence<T>(read, [() => cleanup(state)]);
  }

  /** From `start` up to but not including `stop`; downward if `step` is negative. */
  static counter({ start = 0, stop, step = 1 }: { start?: number; stop: number; step?: number }): Sequence<number> {
    if (!Number.isFinite(start)) throw new RangeError(`start must be a finite number, not ${describe(start)}`);
    if (typeof stop !== "number" || Number.isNaN(stop)) {
      throw new RangeError(`a counter needs { stop } to be a number, not ${describe(stop)}`);
    }
    if (!Number.isFinite(step) || step === 0) {
      throw new RangeError(`step must be a finite number other than 0, not ${describe(step)}`);
    }
    let index = 0;
    return new Sequence<number>(() => {
      // Multiplying keeps a fractional step from drifting.
      const value = start + index++ * step;
      return (step > 0 ? value < stop : value > stop) ? value : END;
    }, []);
  }

  /** Runs to the end, and gives the number of items that were left. */
  count(): number {
    let count = 0;
    while (!this.next().done) count++;
    return count;
  }

  /** Runs to the end, and gives the items that were left. */
  collect(): T[] {
    return [...this];
  }

  /** Runs to the end, for the effects, and gives the number of items that passed. */
  consume(): number {
    return this.count();
  }

  /** Up to `count` items. The sequence stays open for the rest. */
  take(count: number): T[] {
    this.#guard(() => requireCount(count, "take", { endless: true }));
    const items: T[] = [];
    while (items.length < count) {
      const item = pull(this);
      if (item === END) break;
      items.push(item);
    }
    return items;
  }

  /** Folds from the first item. `ifEmpty` is no initial value: it is the result only when there are no items. */
  reduce<D = never>(fold: (result: T, item: T) => T, ...ifEmpty: [ifEmpty?: D]): T | D {
    this.#guard(() => requireFunction(fold, "reduce"));
    const first = pull(this);
    if (first === END) {
      if (ifEmpty.length === 0) throw new TypeError("the sequence is empty: give reduce a default for that case");
      return ifEmpty[0] as D;
    }
    let result: T = first;
    for (const item of this) result = fold(result, item);
    return result;
  }

  map<U>(transform: (item: T) => U): Sequence<U> {
    this.#guard(() => requireFunction(transform, "map"));
    return this.#derive<U>(() => {
      const item = pull(this);
      return item === END ? END : transform(item);
    });
  }

  filter(keep: (item: T) => unknown): Sequence<T> {
    this.#guard(() => requireFunction(keep, "filter"));
    return this.#derive<T>(() => {
      let item = pull(this);
      while (item !== END && !keep(item)) item = pull(this);
      return item;
    });
  }

  /** A tap: `visit` runs as each item passes, and not at all until something reads the result. */
  forEach(visit: (item: T) => unknown): Sequence<T> {
    this.#guard(() => requireFunction(visit, "forEach"));
    return this.map((item) => {
      visit(item);
      return item;
    });
  }

  skip(count: number): Sequence<T> {
    this.#guard(() => requireCount(count, "skip", { endless: true }));
    let seen = 0;
    return this.filter(() => seen++ >= count);
  }

  /** Ends after `count` items, without reading another. */
  limit(count: number): Sequence<T> {
    this.#guard(() => requireCount(count, "limit", { endless: true }));
    let given = 0;
    return this.#derive<T>(() => (given++ < count ? pull(this) : END));
  }

  /** Pairs of items, until either side ends. */
  zip<U>(other: Items<U>): Sequence<[T, U]> {
    const right = this.#join(other, "zip");
    return this.#derive<[T, U]>(() => {
      const first = pull(this);
      if (first === END) return END;
      const second = pull(right);
      return second === END ? END : [first, second];
    }, right);
  }

  /** `[index, item]` pairs, from 0. */
  enumerate(): Sequence<[number, T]> {
    let index = 0;
    return this.map((item) => [index++, item]);
  }

  /** Arrays of `size` items; the last may be short. */
  chunk(size: number): Sequence<T[]> {
    this.#guard(() => requireCount(size, "chunk", { min: 1 }));
    return this.#derive<T[]>(() => {
      const items = this.take(size);
      return items.length > 0 ? items : END;
    });
  }

  /** The items that do not match `other`'s current item. `other` moves on only at a match; once it ends, all pass. */
  diff<U = T>(other: Items<U>, matches: (item: T, otherItem: U) => boolean = sameValueZero): Sequence<T> {
    const right = this.#join(other, "diff");
    let held: { item: U | typeof END } | undefined;
    const differs = (item: T): boolean => {
      held ??= { item: pull(right) };
      if (held.item === END || !matches(item, held.item)) return true;
      held = undefined;
      return false;
    };
    const left = this.filter(differs);
    const result = left.#derive<T>(() => pull(left), right);
    result.#guard(() => requireFunction(matches, "diff"));
    return result;
  }

  #derive<U>(read: Pull<U>, other?: Sequence<unknown>): Sequence<U> {
    return new Sequence<U>(read, [() => this.return(), () => other?.return()]);
  }

  #join<U>(other: Items<U>, owner: string): Sequence<U> {
    return this.#guard(() => Sequence.#reading(iteratorOf(other, owner)));
  }

  /** A bad argument in the middle of a chain leaves the caller nothing to close, so it closes this. */
  #guard<R>(action: () => R): R {
    try {
      return action();
    } catch (error) {
      return this.fail(error);
    }
  }
}

/** As `Set` and `includes` compare: NaN matches itself, and 0 matches -0. */
function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}
