import { expect, test } from "vitest";
import { CueReader } from "./cues.ts";

const rules = { things: { ball: { shape: "ball" }, rock: { shape: "rock" } } };
const emitted = (name, data, skipped = false) =>
  new CueReader(rules).read({ things: [], events: [{ type: "mode", name, data }], skipped }, 0);

/** The frames, at 60 a second, in which a thing with these speeds is heard. */
function kicksAt(speeds, changes = {}) {
  const reader = new CueReader(rules);
  const thing = { id: "1", kind: "ball", x: 0, y: 0, vy: 0, radius: 14, ...changes };
  return speeds.flatMap((vx, at) => reader.read({ things: [{ ...thing, vx }], events: [] }, at * 17).map(() => at));
}

test("a kick is heard once though it is spread over frames, and a rebound is heard again", () => {
  expect(kicksAt([0, 0, 6, 12, 18, 18, 18, 18, 18, 18, 18, -12, -12])).toEqual([2, 11]);
});

test("a ball that only slows or is put back, and a rock, make no sound", () => {
  expect(kicksAt(Array.from({ length: 90 }, (_, frame) => 20 * 0.97 ** (frame / 2)))).toEqual([]);
  expect(kicksAt([15, 15, 0])).toEqual([]);
  expect(kicksAt([0, 15], { jumped: true })).toEqual([]);
  expect(kicksAt([0, 15], { kind: "rock" })).toEqual([]);
});

test("a burst needs only a place, and its size is bounded", () => {
  expect(emitted("burst", { x: 1, y: 2 })).toEqual([{ type: "burst", x: 1, y: 2, radius: 24, color: 0xffffff }]);
  expect(emitted("burst", { x: 1, y: 2, radius: 1e12, color: 5 })).toMatchObject([{ radius: 400, color: 5 }]);
});

test.each([[null], [undefined], ["text"], [7], [{ x: "1", y: 2 }], [{ x: 1 }]])(
  "a burst of %j is passed over",
  (data) => {
    expect(emitted("burst", data)).toEqual([]);
  },
);

test("a cheer from the time that a tab was hidden is not played", () => {
  expect(emitted("cheer", { team: 2 })).toEqual([{ type: "cheer", team: 2 }]);
  expect(emitted("cheer", { team: 2 }, true)).toEqual([]);
});
