import { expect, test } from "vitest";
import { PatchBudget, PatchRate } from "./patch-rate.ts";

const audience = (size, slow = 0) => ({
  size,
  members: Array.from({ length: size }, (_, at) => ({ patchRate: at < slow ? 15 : 30 })),
});

test.for([
  ["a small room of clients that take 30", "auto", audience(16), true],
  ["the same with one that takes 15", "auto", audience(16, 1), false],
  ["a large room", "auto", audience(33), false],
  ["a small room that the host has fixed at 15", 15, audience(2), false],
  ["any room that the host has fixed at 30", 30, audience(100, 100), true],
])("on an idle node, %s", ([, setting, people, fast]) => {
  expect(new PatchRate(setting, people, new PatchBudget(() => 0)).isFast(0)).toBe(fast);
});

test("rooms go fast as far as the node has time, give way when it has none, and do not flap", () => {
  let otherLoad = 0.2;
  // Each fast client costs a thousandth of the node's time.
  const budget = new PatchBudget(() => otherLoad + budget.used / 1000);
  const rooms = Array.from({ length: 100 }, () => ({ rate: new PatchRate("auto", audience(10), budget), changes: 0 }));
  let nowMs = 0;
  const run = (seconds) => {
    for (const untilMs = nowMs + 1000 * seconds; nowMs < untilMs; nowMs += 200) {
      for (const room of rooms) {
        const fast = room.rate.isFast(nowMs);
        room.changes += Number(fast !== (room.fast ?? false));
        room.fast = fast;
      }
    }
    return rooms.filter(({ fast }) => fast).length;
  };
  const fastWhenCalm = run(30);
  expect(fastWhenCalm).toBeGreaterThanOrEqual(25);
  expect(fastWhenCalm).toBeLessThanOrEqual(45);
  expect(Math.max(...rooms.map(({ changes }) => changes))).toBe(1);
  otherLoad = 0.9;
  expect(run(7)).toBe(0);
  otherLoad = 0.2;
  expect(run(30)).toBe(fastWhenCalm);
  for (const { rate } of rooms) rate.release();
  expect(budget.used).toBe(0);
});
