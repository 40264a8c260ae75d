import { describe, expect, test } from "vitest";
import { Random } from "../shared/sequence/random.ts";
import { Space } from "../shared/space/space.ts";
import { DelayWatch } from "./delay-watch.ts";
import { figuresOf } from "./figures.ts";
import { addHistogram, percentiles, record } from "./histogram.ts";
import { reportHtml } from "./html.ts";
import { MotionWatch } from "./motion-watch.ts";
import { Pilot } from "./pilot.ts";
import { castParts } from "./plan.ts";
import { emptyTally } from "./tally.ts";
import { judge } from "./thresholds.ts";

const space = new Space({ x: -500, y: -500, width: 3000, height: 2000, edgeX: "wrap", edgeY: "wrap" });

test("percentiles of merged histograms are within 1% of the true ones", () => {
  const halves = [[], []];
  for (let ms = 1; ms <= 1000; ms++) record(halves[ms <= 300 ? 0 : 1], ms);
  addHistogram(halves[0], halves[1]);
  const found = percentiles(halves[0]);
  for (const [name, truth] of Object.entries({ p50: 500, p95: 950, p99: 990, max: 1000 }))
    expect(Math.abs(found[name] / truth - 1)).toBeLessThan(0.01);
  expect(percentiles([])).toBeNull();
});

test("the sample is spread over the bots, and has every behaviour", () => {
  const cast = castParts(["wander", "seams"], 4, 40);
  const parts = Array.from({ length: 60 }, () => cast.next().value);
  expect(parts.filter(({ sampled }) => sampled).map(({ number, behaviour }) => `${number} ${behaviour}`)).toEqual([
    "0 wander",
    "10 seams",
    "20 wander",
    "30 seams",
  ]);
  expect(parts.filter(({ behaviour }) => behaviour === "seams")).toHaveLength(30);
});

test.each([
  ["a step over a seam", { x: -496 }, [], { teleports: 0, seamCrossings: 1 }],
  ["a step at twice the speed", { x: 2480 }, [], { teleports: 0, seamCrossings: 0 }],
  ["a boosted step", { x: 2456, speed: 24 }, [], { teleports: 0, seamCrossings: 0 }],
  ["the same step without the boost", { x: 2456, vx: -40 }, [], { teleports: 1, seamCrossings: 0 }],
  ["a jump that the client owns up to", { x: 1000, jumped: true }, [], { teleports: 1, seamCrossings: 0 }],
  ["a respawn", { x: -100, jumped: true }, [{ type: "spawn", player: "a" }], { teleports: 0, seamCrossings: 0 }],
])("in one tick from x = 2496, %s", (_, change, events, expected) => {
  const watch = new MotionWatch(space, () => change.speed ?? 8);
  const counts = { teleports: 0, seamCrossings: 0 };
  const player = { id: "a", x: 2496, y: 0, vx: 8, vy: 0 };
  watch.see({ players: [player], events: [] }, 1000, counts);
  watch.see({ players: [{ ...player, ...change }], events }, 1000 + 1000 / 30, counts);
  expect(counts).toEqual(expected);
});

test("catching up after the generator's own stall is no teleport, but the same step at any other time is", () => {
  const watch = new MotionWatch(space, () => 8);
  const counts = { teleports: 0, seamCrossings: 0 };
  const teleportsAfter = (nowMs, x) => {
    watch.see({ players: [{ id: "a", x, y: 100, vx: 8, vy: 0 }], events: [] }, nowMs, counts);
    return counts.teleports;
  };
  const steps = [
    [5000, 0],
    [5033, 480],
    [7033, 504],
    [7066, 984],
    [7900, 984],
    [8100, 984],
    [8133, 1464],
  ];
  expect(steps.map(([nowMs, x]) => teleportsAfter(nowMs, x))).toEqual([0, 1, 1, 1, 1, 1, 2]);
});

describe("in a minute, a pilot", () => {
  function fly(behaviour, seed = 1) {
    const pilot = new Pilot(behaviour, new Random(seed));
    const flight = { self: { x: 300, y: 200 }, turns: 0, aims: 0, shots: 0, crossings: 0 };
    for (let tick = 0; tick < 1800; tick++) {
      const before = { ...pilot.controls };
      pilot.step(() => ({ space, self: flight.self }));
      const { moveX, moveY, fire } = pilot.controls;
      const moved = { x: flight.self.x + 8 * moveX, y: flight.self.y + 8 * moveY };
      flight.self = space.confine(moved);
      flight.turns += Number(moveX !== before.moveX || moveY !== before.moveY);
      flight.aims += Number(pilot.controls.aim !== before.aim);
      flight.shots += Number(fire);
      flight.crossings += Number(flight.self.x !== moved.x || flight.self.y !== moved.y);
    }
    return flight;
  }

  test("turns once a second, the same way for the same seed", () => {
    expect(fly("wander")).toMatchObject({ turns: 61, shots: 0 });
    expect(fly("wander")).toEqual(fly("wander"));
    expect(fly("wander", 2).self).not.toEqual(fly("wander").self);
  });
  test("that fights fires once a second", () => expect(fly("fight").shots).toBe(61));
  test("that plays as people do changes keys three times a second, and its aim on every tick", () => {
    const { turns, aims, shots } = fly("human");
    expect([Math.round(turns / 60), aims, shots]).toEqual([3, 1800, 0]);
  });
  test("that spins turns on every tick", () => expect(fly("spin").turns).toBe(1800));
  test("that runs seams crosses on most legs", () => expect(fly("seams").crossings).toBeGreaterThan(40));
  test("that crowds ends near the middle", () => {
    const { x, y } = fly("crowd").self;
    expect(Math.hypot(x - 1000, y - 500)).toBeLessThan(400);
  });
});

test.each([
  ["a generator with time to spare", { busyMs: 6000, behindMs: 100 }, "failed"],
  ["a worker that never rests", { busyMs: 9500, behindMs: 0 }, "inconclusive"],
  ["a worker that is starved of the CPU", { busyMs: 3000, behindMs: 900 }, "inconclusive"],
])("20 ticks a second, seen by %s", (_, time, verdict) => {
  const workers = new Map([
    [1, { elapsedMs: 10_000, busyMs: 10, behindMs: 0 }],
    [2, { elapsedMs: 10_000, ...time }],
  ]);
  const figures = figuresOf({ ...emptyTally(), ticks: 200, ticksMs: 10_000, workers });
  expect(judge(figures, { minTickRate: 28, maxDropped: 0 })).toEqual({
    verdict,
    breaches: [{ threshold: "minTickRate", limit: 28, value: 20 }],
  });
});

test("a turn's delay runs until the drawn tick reaches the first patch that has used its input", () => {
  const watch = new DelayWatch();
  watch.turned(1000, 4);
  watch.patched(50, 4);
  expect(watch.drew(50.5, 1050)).toBeUndefined();
  watch.patched(52, 5);
  watch.patched(54, 6);
  expect(watch.drew(51.9, 1100)).toBeUndefined();
  expect(watch.drew(52.6, 1120)).toBeCloseTo(100);
  expect(watch.drew(60, 1400)).toBeUndefined();
});

test("a figure that could not be measured passes no threshold", () => {
  expect(judge(figuresOf(emptyTally()), { maxAckMs: 500 }).verdict).toBe("failed");
});

test("what a server says stays text in the HTML report, even with nothing measured", () => {
  const html = reportHtml({
    ...figuresOf(emptyTally()),
    ...{ players: 1, rooms: 0, seconds: 0, sample: 1, verdict: "failed", breaches: [], timeline: [] },
    url: "http://host/<script>",
    faults: { "failed: <script>alert(1)</script>": 1 },
    settings: { behaviours: ["wander"], workers: 1, thresholds: {} },
  });
  expect(html).toContain("alert(1)");
  expect(html).not.toMatch(/<script|NaN/);
});
