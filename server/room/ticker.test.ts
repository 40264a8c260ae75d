import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { startTicker } from "./ticker.ts";

let stalledMs;

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
  const startMs = Date.now();
  stalledMs = 0;
  vi.spyOn(performance, "now").mockImplementation(() => Date.now() - startMs + stalledMs);
});

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function record(serial) {
  const ticks = [];
  startTicker(serial, (_lateMs, skipped) => ticks.push({ atMs: performance.now(), skipped }));
  return ticks;
}

test("ten minutes of ticks each fall within a millisecond of a 30 Hz grid", () => {
  const ticks = record(1);
  vi.advanceTimersByTime(600_000);
  expect(ticks.length).toBeGreaterThan(17_997);
  expect(Math.max(...ticks.map(({ atMs }, n) => Math.abs(atMs - ticks[0].atMs - (n * 1000) / 30)))).toBeLessThan(1);
});

test.for([
  [200, 0],
  [400, 12],
  [5000, 150],
])("after a stall of %d ms, %d ticks are given up and the rest are run", ([ms, skipped]) => {
  const ticks = record(2);
  vi.advanceTimersByTime(1000);
  stalledMs = ms;
  vi.advanceTimersByTime(9000 - ms);
  const total = ticks.reduce((sum, tick) => sum + tick.skipped, 0);
  expect(Math.abs(total - skipped)).toBeLessThanOrEqual(2);
  expect(ticks.length + total).toBe(10 * 30);
});

test("the patches of 50 rooms made at once are spread out, even after a stall", () => {
  const rooms = Array.from({ length: 50 }, (_, n) => record(n + 1));
  vi.advanceTimersByTime(1000);
  stalledMs = 1234;
  vi.advanceTimersByTime(1000);
  const times = rooms.map((ticks) => ticks.filter((_, n) => n % 2 === 1).at(-1).atMs);
  // An even spread puts 3.75 rooms in any 5 ms.
  expect(
    Math.max(...times.map((from) => times.filter((at) => at >= from && at < from + 5).length)),
  ).toBeLessThanOrEqual(6);
});

test("a ticker that is stopped during a tick ticks no more", () => {
  const tick = vi.fn(() => stop());
  const stop = startTicker(3, tick);
  vi.advanceTimersByTime(1000);
  expect(tick).toHaveBeenCalledOnce();
});
