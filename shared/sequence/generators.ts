import { describe, requireCount, requireFunction, requireIterable } from "./checks.ts";
import { EndlessGenerator, type Restart } from "./endless-generator.ts";
import { Random } from "./random.ts";
import { elementsOf, type GeneratorSource, isGeneratorSource } from "./source.ts";

/** Runs over a private copy of `source`, from its first element. */
function runsOf<T>(source: GeneratorSource<T>, owner: string): Restart<T> {
  if (!isGeneratorSource(source)) {
    throw new TypeError(`${owner} needs a source with current, moveNext and cloneAndRestart, not ${describe(source)}`);
  }
  return () => {
    const elements = source instanceof EndlessGenerator ? source[Symbol.iterator]() : elementsOf(source);
    return () => elements.next().value;
  };
}

/** `value`, for ever. */
function constant<T>(value: T): EndlessGenerator<T> {
  return new EndlessGenerator(() => () => value);
}

/** `first`, `step(first)`, `step(step(first))`... `step` must return a new value and leave its argument alone. */
function iterate<T>(first: T, step: (previous: T) => T): EndlessGenerator<T> {
  requireFunction(step, "iterate");
  return aggregate(constant(first), (previous: T) => step(previous));
}

/** 0, 1, 2..., beginning again at 0 in place of `limit`. */
function count(limit = Number.POSITIVE_INFINITY): EndlessGenerator<number> {
  requireCount(limit, "count", { min: 1, endless: true });
  return iterate(0, (previous) => (previous + 1) % limit);
}

/** A finite list, over and over. The list is copied. */
function repeat<T>(items: Iterable<T>): EndlessGenerator<T> {
  if (isGeneratorSource(items)) throw new TypeError("repeat needs a finite list: use the generator's take");
  requireIterable(items, "repeat");
  const list = [...items];
  if (list.length === 0) throw new RangeError("repeat needs at least one item");
  return map(count(list.length), (index) => list[index]);
}

/** Uniform numbers in `[0, 1)`. A seed gives the same ones in every engine. */
function random(seed: number): EndlessGenerator<number> {
  if (!Number.isInteger(seed)) throw new RangeError(`a seed is a whole number, not ${describe(seed)}`);
  return new EndlessGenerator(() => {
    const source = new Random(seed);
    return () => source.next();
  });
}

/** Seeded choices among `[item, weight]` pairs (a `Map` will do), each as likely as its share of the weight. */
function weighted<T>(choices: Iterable<readonly [item: T, weight: number]>, seed: number): EndlessGenerator<T> {
  requireIterable(choices, "weighted");
  const items: T[] = [];
  const ends: number[] = [];
  let total = 0;
  for (const choice of choices) {
    if (!Array.isArray(choice)) throw new TypeError(`weighted needs [item, weight] pairs, not ${describe(choice)}`);
    const [item, weight] = choice;
    if (!(Number.isFinite(weight) && weight >= 0)) {
      throw new RangeError(`a weight is a finite number, 0 or more, not ${describe(weight)}`);
    }
    if (weight === 0) continue;
    total += weight;
    items.push(item);
    ends.push(total);
  }
  if (total === 0 || !Number.isFinite(total)) {
    throw new RangeError(`weighted needs weights that add up to a finite number above 0, not ${total}`);
  }
  return map(random(seed), (fraction) => {
    let low = 0;
    let high = items.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (fraction * total < ends[middle]) high = middle;
      else low = middle + 1;
    }
    return items[low];
  });
}

/** Each element of `source`, transformed. */
function map<T, U>(source: GeneratorSource<T>, transform: (element: T) => U): EndlessGenerator<U> {
  const restart = runsOf(source, "map");
  requireFunction(transform, "map");
  return new EndlessGenerator(() => {
    const produce = restart();
    return () => transform(produce());
  });
}

/** Arrays of one element from each source. */
function zip<T extends unknown[]>(...sources: { [K in keyof T]: GeneratorSource<T[K]> }): EndlessGenerator<T> {
  if (sources.length === 0) throw new TypeError("zip needs at least one source");
  const restarts = sources.map((source) => runsOf(source, "zip"));
  return new EndlessGenerator(() => {
    const producers = restarts.map((restart) => restart());
    return () => producers.map((produce) => produce()) as T;
  });
}

/** The running fold. It begins with `fold(initial, first)`, or with the first element if there is no `initial`. */
function aggregate<T, R = T>(
  source: GeneratorSource<T>,
  fold: (result: R, element: T) => R,
  ...initial: [initial?: R]
): EndlessGenerator<R> {
  const restart = runsOf(source, "aggregate");
  requireFunction(fold, "aggregate");
  return new EndlessGenerator(() => {
    const produce = restart();
    let hasResult = initial.length > 0;
    let result = initial[0] as R;
    return () => {
      result = hasResult ? fold(result, produce()) : (produce() as unknown as R);
      hasResult = true;
      return result;
    };
  });
}

/** Makes endless, restartable generators. One built from others begins at their first elements and never moves them. */
export const Generators = Object.freeze({ constant, count, repeat, iterate, random, weighted, map, zip, aggregate });
