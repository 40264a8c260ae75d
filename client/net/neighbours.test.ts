import { describe, expect, test } from "vitest";
import { distance, dribble, PITCH, PLACES, percentile, scrum, shootRocks, shove, Trial } from "./testing/trials.ts";

describe.each([
  ["mid-map", 15],
  ["across a corner", 30],
])("%s, at %i patches a second over a 150 ms round trip with ±30 ms of jitter", (name, patchRate) => {
  const options = { place: PLACES[name], patchRate };

  test("a ball that is dribbled alone needs no correction, and is not drawn inside the player", () => {
    const { corrections, ballErrors, overlaps, touches, crossings } = dribble({ ...options, runs: 3 });
    expect([touches > 10, crossings > 0]).toEqual([true, name !== "mid-map"]);
    expect(percentile(corrections, 0.95)).toBeLessThan(4);
    expect(percentile(ballErrors, 0.95)).toBeLessThan(4);
    expect(percentile(overlaps, 0.95)).toBeLessThan(8);
  });

  test("a rival who stands still is pushed along, and always drawn in front", () => {
    const { aheads, pushed } = shove(options);
    expect(pushed).toBeGreaterThan(100);
    expect(Math.min(...aheads)).toBeGreaterThan(30);
  });

  test("19 in 20 shots pointed at a rock as drawn hit it, though it is drawn ahead of the others", () => {
    const { shots, hits, drawnAhead } = shootRocks({ ...options, count: 20 });
    expect(drawnAhead).toBeGreaterThan(shots / 2);
    expect(hits / shots).toBeGreaterThanOrEqual(0.95);
  });

  test("in a scrum, no remote body's drawn step is over twice its true step", () => {
    const { paces } = scrum({ ...options, seconds: 10 });
    expect(percentile(paces, 0.5)).toBeCloseTo(1, 0);
    expect(Math.max(...paces)).toBeLessThanOrEqual(2);
  });
});

test("a rock that passes close is drawn wholly ahead, and a shot pointed at it is judged at that moment", () => {
  const { shots, hits } = shootRocks({ place: PLACES["across a corner"], count: 20, range: 75, speed: 5 });
  expect(hits / shots).toBeGreaterThanOrEqual(0.95);
});

test("a kick shows before the server has made it, and the ball glides back into the others' time", () => {
  const place = PLACES["across a corner"];
  const things = { ball: { ...PITCH.things.ball, drag: 0 } };
  const trial = new Trial({ mode: { things }, place });
  const ball = trial.world.addThing("ball", { x: place.x + 200, y: place.y });
  trial.play(0.5);
  while (trial.last.things[0].vx === 0) trial.play(0.01, () => ({ moveX: 1 }));
  expect(ball.vx).toBe(0);

  let before = trial.last.things[0];
  trial.play(3, ({ things: [now] }) => {
    const pace = distance(before, now) / (now.vx / 2);
    expect(pace).toBeGreaterThan(0.5);
    expect(pace).toBeLessThan(1.5);
    before = now;
    return {};
  });
  expect(distance(before, trial.truthAt(ball, trial.last.tick))).toBeLessThan(0.01);
});

test("a ball that is passed to the player rebounds from it as drawn, without entering it", () => {
  const place = PLACES["across a corner"];
  const trial = new Trial({ mode: PITCH, place });
  const ball = Object.assign(trial.world.addThing("ball", { x: place.x + 500, y: place.y }), { vx: -24 });
  const gaps = [];
  trial.play(2.5, ({ self, things }) => {
    gaps.push(...things.map((drawn) => distance(self, drawn) - self.radius - drawn.radius));
  });
  expect(ball.vx).toBeGreaterThan(0);
  expect(Math.abs(Math.min(...gaps))).toBeLessThan(4);
});
