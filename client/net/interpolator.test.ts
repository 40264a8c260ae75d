import { expect, test } from "vitest";
import { Space } from "../../shared/index.ts";
import { Random } from "../../shared/sequence/random.ts";
import { Interpolator } from "../index.ts";

const TORUS = { x: -100, y: 50, width: 400, height: 300, edgeX: "wrap", edgeY: "wrap" };
const FRAME_MS = 1000 / 60;
const wrap = (value, min, size) => min + ((((value - min) % size) + size) % size);
const shortest = (difference, period) => difference - period * Math.round(difference / period);
/** Through the corner, at 250 units a second. */
const flight = (ms) => ({ x: wrap(-100 + 0.2 * ms, -100, 400), y: wrap(50 + 0.15 * ms, 50, 300) });

/** Each frame's positions, when `snapshot(ms)` is sent over a link of 75 ±30 ms by a server with a clock of its own. */
function watch({ space = TORUS, snapshot = (ms) => [["a", flight(ms)]], intervalMs = 50, seconds = 20 }) {
  const interpolator = new Interpolator(space);
  const random = new Random(1);
  const frames = [];
  let [sentMs, arrivalMs] = [0, 75];
  for (let nowMs = 0; nowMs < 1000 * seconds; nowMs += FRAME_MS) {
    while (arrivalMs <= nowMs) {
      interpolator.add(1.7e12 + sentMs, snapshot(sentMs), arrivalMs);
      sentMs += intervalMs;
      arrivalMs = Math.max(arrivalMs, sentMs + 75 + random.between(-30, 30));
    }
    frames.push(interpolator.positions(nowMs));
  }
  return frames;
}

function paces(frames) {
  const path = frames.slice(180).map((positions) => positions.get("a"));
  const step = (a, b) => Math.hypot(shortest(a.x - b.x, 400), shortest(a.y - b.y, 300));
  return path.slice(1).map((place, before) => step(place, path[before]) / (0.25 * FRAME_MS));
}

test.each([5, 10, 20, 60])("%i snapshots a second give an even flight through the corners, inside the map", (rate) => {
  const frames = watch({ space: new Space(TORUS), intervalMs: 1000 / rate });
  expect(Math.max(...paces(frames))).toBeLessThan(1.3);
  expect(paces(frames).filter((pace) => pace < 0.8).length).toBeLessThan(frames.length / 50);
  const places = frames.flatMap((positions) => [...positions.values()]);
  expect(places.every(({ x, y }) => x >= -100 && x < 300 && y >= 50 && y < 350)).toBe(true);
  expect(places.filter(({ jumped }) => jumped)).toHaveLength(1);
});

test("the same flight jumps where the edges are not known to wrap", () => {
  expect(Math.max(...paces(watch({ space: { ...TORUS, edgeX: "clamp", edgeY: "clamp" } })))).toBeGreaterThan(10);
});

test("bodies come and go with the snapshots, and a new life is one jump", () => {
  const snapshot = (ms) => (ms < 500 || ms > 1500 ? [] : [[7, { x: ms < 1000 ? 0 : 90, y: 60, life: +(ms >= 1000) }]]);
  const seen = watch({ snapshot, seconds: 2 }).map((positions) => JSON.stringify([...positions]));
  expect(seen.filter((text, at) => text !== seen[at - 1]).map((text) => JSON.parse(text))).toEqual([
    [],
    [[7, { x: 0, y: 60, jumped: true }]],
    [[7, { x: 0, y: 60, jumped: false }]],
    [[7, { x: 90, y: 60, jumped: true }]],
    [[7, { x: 90, y: 60, jumped: false }]],
    [],
  ]);
});

test("a snapshot that is old is ignored, and one with a bad number is refused whole, by name", () => {
  const interpolator = new Interpolator(TORUS);
  interpolator.add(100, [["a", { x: 1, y: 60 }]], 0);
  interpolator.add(50, [["a", { x: 2, y: 60 }]], 10);
  const bad = Object.entries({ a: { x: 3, y: 60 }, b: { x: 3 } });
  expect(() => interpolator.add(150, bad, 50)).toThrow("the y of b must be a finite number, not undefined");
  expect(() => interpolator.add(undefined, [], 50)).toThrow("timeMs must be a finite number");
  expect([...interpolator.positions(1000)]).toEqual([["a", { x: 1, y: 60, jumped: true }]]);
});
