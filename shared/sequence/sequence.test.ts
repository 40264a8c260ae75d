import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { Generators } from "./generators.ts";
import { Sequence } from "./sequence.ts";

const upTo = (stop) => Sequence.counter({ stop });
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 3, numRuns: 300 });
const fail = () => {
  throw new Error("boom");
};

describe("sources", () => {
  test.each([
    [{ stop: 3 }, [0, 1, 2]],
    [{ start: 2, stop: 9, step: 3 }, [2, 5, 8]],
    [{ start: 3, stop: 0, step: -1 }, [3, 2, 1]],
    [{ start: 3, stop: 3 }, []],
    [{ start: 5, stop: 0 }, []],
  ])("a counter of %o gives %j", (options, numbers) => {
    expect(Sequence.counter(options).collect()).toEqual(numbers);
  });

  test("a fractional step does not drift into an extra item", () => {
    expect(Sequence.counter({ stop: 1, step: 0.1 }).count()).toBe(10);
  });

  test("any iterable will do, and an endless generator is left where it was", () => {
    const generator = Generators.count();
    expect(Sequence.from("ab").collect()).toEqual(["a", "b"]);
    expect(Sequence.from([undefined, null, 0]).count()).toBe(3);
    expect(Sequence.from(generator).skip(1).limit(2).collect()).toEqual([1, 2]);
    expect(generator.current).toBe(0);
  });

  test("a state and a step make a sequence, whose clean-up gets the last state", () => {
    const cleanup = vi.fn();
    const halves = Sequence.unfold(20, (n) => (n > 2 ? { value: `${n}`, state: n >> 1 } : undefined), { cleanup });
    expect([...halves]).toEqual(["20", "10", "5"]);
    expect(cleanup.mock.calls).toEqual([[2]]);
  });
});

test("it follows the iterator protocol, and shows started, exhausted and phase", () => {
  const sequence = Sequence.from("aa");
  const flags = () => [sequence.started, sequence.exhausted, sequence.phase];
  expect(sequence[Symbol.iterator]()).toBe(sequence);
  expect(flags()).toEqual([false, false, false]);
  expect([sequence.next(), flags()]).toEqual([{ done: false, value: "a" }, [true, false, true]]);
  expect([sequence.next(), flags()]).toEqual([{ done: false, value: "a" }, [true, false, false]]);
  for (const _ of [1, 2]) expect([sequence.next(), flags()]).toEqual([{ done: true }, [true, true, false]]);
});

test("take leaves the rest, which count, collect and consume run through", () => {
  const sequence = upTo(5);
  expect([sequence.take(0), sequence.take(2), sequence.count(), sequence.take(1)]).toEqual([[], [0, 1], 3, []]);
  const seen = [];
  const tapped = upTo(3).forEach((n) => void seen.push(n));
  expect(seen).toEqual([]);
  expect(tapped.consume()).toBe(3);
  expect(seen).toEqual([0, 1, 2]);
});

test("reduce uses its default only when there are no items", () => {
  const add = (a, b) => a + b;
  expect(upTo(5).reduce(add, 100)).toBe(10);
  expect(upTo(0).reduce(add, 100)).toBe(100);
  expect(upTo(0).reduce(add, undefined)).toBe(undefined);
  expect(() => upTo(0).reduce(add)).toThrow(/give reduce a default/);
});

test("diff gives apple and melon, and all the rest once the right has ended", () => {
  const diff = (left, right) => Sequence.from(left.split(" ")).diff(right.split(" ")).collect().join(" ");
  expect(diff("apple banana cherry melon", "banana cherry date fig")).toBe("apple melon");
  expect(diff("a b a b", "a")).toBe("b a b");
  expect(diff("a b c", "z b c")).toBe("a b c");
  expect(Sequence.from([Number.NaN, undefined]).diff([Number.NaN]).collect()).toEqual([undefined]);
  expect(
    upTo(4)
      .diff("13", (n, digit) => `${n}` === digit)
      .collect(),
  ).toEqual([0, 2]);
});

/** Each operator, and the same on an array. `other` makes a second source. */
const OPERATORS = {
  map: [(s, n) => s.map((x) => [x, n]), (a, n) => a.map((x) => [x, n])],
  filter: [(s, n) => s.filter((x) => x !== n), (a, n) => a.filter((x) => x !== n)],
  forEach: [(s) => s.forEach(String), (a) => a],
  skip: [(s, n) => s.skip(n), (a, n) => a.slice(n)],
  limit: [(s, n) => s.limit(n), (a, n) => a.slice(0, n)],
  zip: [(s, n, other) => s.zip(other(n)), (a, n) => a.slice(0, n).map((x, i) => [x, i])],
  enumerate: [(s) => s.enumerate(), (a) => [...a.entries()]],
  chunk: [(s, n) => s.chunk(n + 1), (a, n) => a.flatMap((_, i) => (i % (n + 1) ? [] : [a.slice(i, i + n + 1)]))],
  diff: [
    (s, n, other) => s.diff(other(n)),
    (a, n) => {
      let wanted = 0;
      return a.filter((x) => !(wanted < n && x === wanted && ++wanted));
    },
  ],
};
const chains = fc.array(fc.tuple(fc.constantFrom(...Object.keys(OPERATORS)), fc.nat(6)), { maxLength: 5 });

function build(length, chain) {
  const cleanups = [];
  const source = (stop) => {
    cleanups.push(vi.fn());
    return Sequence.from(upTo(stop), { cleanup: cleanups.at(-1) });
  };
  const first = source(length);
  const last = chain.reduce((sequence, [name, n]) => OPERATORS[name][0](sequence, n, source), first);
  return { first, last, runs: () => cleanups.map((cleanup) => cleanup.mock.calls.length) };
}

test("any chain reads nothing until asked, then gives what the same chain gives on an array", () => {
  holds(fc.nat(12), chains, (length, chain) => {
    const { first, last, runs } = build(length, chain);
    expect([first.started, Math.max(...runs())]).toEqual([false, 0]);
    const expected = chain.reduce((array, [name, n]) => OPERATORS[name][1](array, n), [...Array(length).keys()]);
    expect(last.collect()).toEqual(expected);
  });
});

test("limit and take read no item more than they give", () => {
  const read = vi.fn();
  upTo(Infinity).forEach(read).limit(3).consume();
  upTo(Infinity).forEach(read).take(2);
  expect(read.mock.calls.flat()).toEqual([0, 1, 2, 0, 1]);
});

describe("clean-up", () => {
  const swallow = (action) => (sequence) => {
    try {
      action(sequence);
    } catch (error) {
      expect(error.message).toMatch(/boom|needs/);
    }
  };

  test.each(
    Object.entries({
      exhaustion: (s) => s.consume(),
      break: (s) => {
        for (const _ of s) break;
      },
      "a throw in the loop": swallow((s) => {
        for (const _ of s) fail();
      }),
      "a throw in an operator": swallow((s) => s.map(fail).next()),
      "a throw in reduce": swallow((s) => s.reduce(fail, 0)),
      "a bad argument": swallow((s) => s.chunk(0)),
      "disposal before the first item": (s) => s[Symbol.dispose](),
      "the end of a using block": (s) => {
        using held = s;
        held.next();
      },
    }),
  )("runs exactly once on %s, for every source of any chain", (_, end) => {
    holds(fc.nat(12), chains, (length, chain) => {
      const { first, last, runs } = build(length, chain);
      end(last);
      expect(new Set(runs())).toEqual(new Set([1]));
      expect([first.exhausted, last.exhausted, last.next().done]).toEqual([true, true, true]);
      last.return();
      first[Symbol.dispose]();
      expect(new Set(runs())).toEqual(new Set([1]));
    });
  });

  test("runs when the source itself throws, and that error wins over the clean-up's", () => {
    const cleanup = vi.fn(() => {
      throw new Error("later");
    });
    expect(() => Sequence.unfold(0, fail, { cleanup }).enumerate().next()).toThrow("boom");
    expect(cleanup).toHaveBeenCalledTimes(1);
  });

  test("that throws is reported, and the other side of a zip is still closed", () => {
    const right = upTo(5);
    expect(() => Sequence.from([1], { cleanup: fail }).zip(right).return()).toThrow("boom");
    expect(right.exhausted).toBe(true);
  });

  test("closes a foreign iterator that is left early, and not one that has ended", () => {
    const close = vi.fn(() => ({ done: true }));
    const foreign = (done) => ({ [Symbol.iterator]: () => ({ next: () => ({ done, value: 1 }), return: close }) });
    Sequence.from(foreign(true)).consume();
    expect(close).toHaveBeenCalledTimes(0);
    Sequence.from(foreign(false)).limit(2).consume();
    expect(close).toHaveBeenCalledTimes(1);
  });
});

test.each([
  [() => Sequence.from(), /needs an iterable/],
  [() => Sequence.from([], { cleanup: 1 }), /cleanup needs a function/],
  [() => Sequence.unfold(0), /needs a function/],
  [() => Sequence.unfold(0, (n) => n + 1).next(), /returns \{ value, state \}/],
  [() => Sequence.counter(5), /needs \{ stop \}/],
  [() => Sequence.counter({ stop: 1, step: 0 }), /other than 0/],
  [() => Sequence.counter({ start: Number.NaN, stop: 1 }), /finite/],
  [() => upTo(1).map(), /map needs a function/],
  [() => upTo(1).zip(3), /zip needs an iterable/],
  [() => upTo(1).diff([], null), /diff needs a function/],
  [() => upTo(1).skip(-1), /0 or more/],
  [() => upTo(1).take(1.5), /whole number/],
])("%s is an error", (make, message) => {
  expect(make).toThrow(message);
});
