import { describe, expect, test } from "vitest";
import { Generators } from "./generators.ts";
import { Random } from "./random.ts";
import { Sequence } from "./sequence.ts";

const { aggregate, constant, count, iterate, map, random, repeat, weighted, zip } = Generators;
const coin = [
  ["heads", 1],
  ["tails", 1],
];

describe.each(
  Object.entries({
    constant: () => constant(7),
    count: () => count(),
    repeat: () => repeat("abc"),
    iterate: () => iterate(1, (n) => n * 3),
    random: () => random(5),
    weighted: () => weighted(coin, 5),
    map: () => map(random(1), (n) => n * 10),
    zip: () => zip(count(3), random(2)),
    aggregate: () => aggregate(random(3), (sum, n) => sum + n, 100),
  }),
)("%s", (_, make) => {
  const elements = make().take(12);

  test("has a current element from the start, which only moveNext changes", () => {
    const generator = make();
    for (const element of elements) {
      expect(generator.current).toEqual(element);
      expect(generator.current).toBe(generator.current);
      generator.moveNext();
    }
  });

  test("clones to an independent generator at the first element", () => {
    const generator = make();
    generator.take(5);
    const clone = generator.cloneAndRestart();
    expect(clone.take(3)).toEqual(elements.slice(0, 3));
    expect(generator.take(7)).toEqual(elements.slice(5));
    expect(clone.take(9)).toEqual(elements.slice(3));
  });

  test("is not moved by what is built on it, which starts at its first element and ignores its moves", () => {
    const source = make();
    source.take(2);
    const built = [map(source, (x) => x), aggregate(source, (_, x) => x), map(zip(source, source), ([, x]) => x)];
    source.moveNext();
    for (const generator of built) expect(generator.take(12)).toEqual(elements);
    const [first, second] = source;
    expect([first, second]).toEqual(elements.slice(0, 2));
    expect(source.take(9)).toEqual(elements.slice(3));
  });
});

test("the sources give the elements they are named for", () => {
  expect(constant(undefined).take(2)).toEqual([undefined, undefined]);
  expect(count().take(4)).toEqual([0, 1, 2, 3]);
  expect(count(3).take(7)).toEqual([0, 1, 2, 0, 1, 2, 0]);
  expect(repeat(new Set("ab")).take(5).join("")).toBe("ababa");
  const fibonacci = iterate([0, 1], ([a, b]) => [b, a + b]);
  expect(map(fibonacci, ([a]) => a).take(8)).toEqual([0, 1, 1, 2, 3, 5, 8, 13]);
});

test("repeat keeps its own copy, even of a list that can be read only once", () => {
  const list = [1, 2];
  const generator = repeat(list.values());
  list.push(3);
  expect(generator.cloneAndRestart().take(4)).toEqual([1, 2, 1, 2]);
});

test("random gives the simulation's numbers for a seed, and others for another", () => {
  const reference = new Random(42);
  expect(random(42).take(50)).toEqual(Array.from({ length: 50 }, () => reference.next()));
  expect(random(43).current).not.toBe(random(42).current);
});

test("weighted chooses in proportion, and never an item of weight 0", () => {
  const weights = new Map(Object.entries({ first: 0, a: 1, middle: 0, b: 2.5, c: 6.5, last: 0 }));
  const draws = weighted(weights, 1).take(20_000);
  expect(new Set(draws)).toEqual(new Set("abc"));
  for (const [item, weight] of weights) {
    expect(Math.abs(draws.filter((draw) => draw === item).length / 20_000 - weight / 10)).toBeLessThan(0.015);
  }
});

test("max over 0 1 2 0 1 2 gives 0 1 2 2 2 2", () => {
  expect(aggregate(count(3), Math.max).take(6)).toEqual([0, 1, 2, 2, 2, 2]);
});

test("aggregate folds an initial value into its first element, whatever that value is", () => {
  const join = (result, letter) => `${result}${letter}`;
  expect(aggregate(repeat("ab"), join).take(3)).toEqual(["a", "ab", "aba"]);
  expect(aggregate(repeat("ab"), join, ">").take(3)).toEqual([">a", ">ab", ">aba"]);
  expect(aggregate(repeat("ab"), join, 0).current).toBe("0a");
  expect(aggregate(repeat("ab"), join, undefined).current).toBe("undefineda");
});

test.each([
  [() => aggregate(undefined, Math.max), /aggregate needs a source/],
  [() => aggregate([1, 2], Math.max), /aggregate needs a source/],
  [() => aggregate(count()), /aggregate needs a function, not undefined/],
  [() => map(null, String), /map needs a source/],
  [() => map(count(), null), /map needs a function/],
  [() => zip(), /at least one/],
  [() => zip(count(), undefined), /zip needs a source/],
  [() => iterate(0), /iterate needs a function/],
  [() => repeat(), /needs an iterable/],
  [() => repeat([]), /at least one/],
  [() => repeat(count()), /finite list/],
  [() => count(0), /1 or more/],
  [() => count().take(Infinity), /whole number/],
  [() => random(), /seed/],
  [() => random(0.5), /seed/],
  [() => weighted(coin), /seed/],
  [() => weighted([], 1), /above 0/],
  [() => weighted(["a"], 1), /pairs/],
  [() => weighted([["a", -1]], 1), /0 or more/],
  [() => weighted([["a", Number.NaN]], 1), /finite/],
])("%s is an error", (make, message) => {
  expect(make).toThrow(message);
});

describe("a generator of the user's own", () => {
  class Doubling {
    current = 1;
    moveNext() {
      this.current *= 2;
    }
    cloneAndRestart() {
      return new Doubling();
    }
  }

  test.each([
    ["map", (source) => map(source, String).cloneAndRestart().take(3), ["1", "2", "4"]],
    ["zip", (source) => zip(source, count(), source).take(3).join(" "), "1,0,1 2,1,2 4,2,4"],
    ["aggregate", (source) => aggregate(source, (sum, n) => sum + n).take(3), [1, 3, 7]],
    ["Sequence.from", (source) => Sequence.from(source).take(3), [1, 2, 4]],
    ["a sequence's zip", (source) => Sequence.from("ab").zip(source).collect().join(" "), "a,1 b,2"],
    ["a sequence's diff", (source) => Sequence.counter({ start: 1, stop: 7 }).diff(source).collect(), [3, 5, 6]],
  ])("is read from its start by %s, and is not moved", (_, read, expected) => {
    const source = new Doubling();
    source.moveNext();
    expect(read(source)).toEqual(expected);
    expect(source.current).toBe(2);
  });

  test("is refused where it cannot be cloned, or where a finite list is needed", () => {
    const selfish = { current: 0, moveNext() {}, cloneAndRestart: () => selfish };
    expect(() => map(selfish, String)).toThrow(/must return a new generator/);
    expect(() => map({ current: 0, moveNext() {} }, String)).toThrow(/current, moveNext and cloneAndRestart/);
    expect(() => repeat(new Doubling())).toThrow(/finite list/);
  });
});
