import { afterEach, expect, test, vi } from "vitest";
import { inSlices } from "./catch-up.ts";

afterEach(() => vi.restoreAllMocks());

test("however many rooms catch up at once, the event loop turns after each 4 ms of work", async () => {
  let nowMs = 0;
  vi.spyOn(performance, "now").mockImplementation(() => nowMs);
  function* work() {
    for (let step = 0; step < 40; step++) yield void nowMs++;
  }
  const turns = [];
  let done = false;
  const watch = () => {
    turns.push(nowMs);
    if (!done) setImmediate(watch);
  };
  watch();
  expect(await Promise.all([1, 2, 3].map(() => inSlices(work(), () => true)))).toEqual([true, true, true]);
  done = true;
  expect([nowMs, Math.max(...turns.slice(1).map((atMs, at) => atMs - turns[at]))]).toEqual([120, 4]);
});
