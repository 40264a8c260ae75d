import { describe, expect, test } from "vitest";
import { arena, World } from "../../shared/index.ts";
import { CLOSE_RANGE, duel, map, PLACES } from "./testing/duel.ts";
import { SimulatedRoom } from "./testing/simulated-room.ts";

describe.each([0, 30])("over a 150 ms round trip with ±%i ms of jitter", (jitterMs) => {
  const link = { roundTripMs: 150, jitterMs };

  test.each([CLOSE_RANGE, 200])(
    "at least 19 in 20 shots from %i units hit, as many across seams as in mid-map",
    (range) => {
      const [middle, ...seams] = Object.values(PLACES).map((place) => duel({ ...link, place, range }));
      expect(middle.shots).toBeGreaterThan(100);
      expect(middle.acrossSeam).toBe(0);
      expect(middle.rate).toBeGreaterThanOrEqual(0.95);
      for (const seam of seams) {
        expect(seam.acrossSeam).toBeGreaterThan(30);
        expect([seam.hits, seam.shots]).toEqual([middle.hits, middle.shots]);
      }
    },
  );

  test("as many hit when the shooter dodges at full speed too", () => {
    const { shots, rate } = duel({ ...link, place: PLACES["the corner"], dodges: true });
    expect(shots).toBeGreaterThan(100);
    expect(rate).toBeGreaterThanOrEqual(0.95);
  });

  test("the same shots miss without rewind", () => {
    const { shots, rate } = duel({ ...link, place: PLACES["the corner"], rewindMs: 0 });
    expect(shots).toBeGreaterThan(100);
    expect(rate).toBeLessThan(0.25);
  });
});

describe.each([30, 15])("at %i patches a second and ±30 ms of jitter", (patchRate) => {
  test.each([150, 200, 250])("9 in 10 shots hit over a %i ms round trip, at a corner as mid-map", (roundTripMs) => {
    const link = { roundTripMs, jitterMs: 30, patchRate, seconds: 20 };
    const [middle, corner] = ["mid-map", "the corner"].map((name) => duel({ ...link, place: PLACES[name] }));
    expect(middle.shots).toBeGreaterThan(50);
    expect(middle.rate).toBeGreaterThanOrEqual(0.9);
    expect([corner.hits, corner.shots]).toEqual([middle.hits, middle.shots]);
  });
});

test("a player on a 600 ms round trip is given 450 ms of rewind, and no more", () => {
  const { longestRewind, rate } = duel({ roundTripMs: 600, jitterMs: 0, place: PLACES["mid-map"], seconds: 15 });
  expect((longestRewind * 1000) / 30).toBeCloseTo(450, -1);
  expect(rate).toBeLessThan(0.25);
});

test("your own shot is drawn within a tick of the click, before the server has heard of it, and only once", () => {
  const world = new World({ map, mode: arena });
  const room = new SimulatedRoom(world, { roundTripMs: 150, jitterMs: 0 });
  while (room.nowMs < 1000) room.frame({});
  const frames = [room.frame({ aim: 0, fire: true }), room.frame({ aim: 0 }), room.frame({ aim: 0 })];
  expect(frames[2].shots).toMatchObject([{ shooter: "me", vy: 0 }]);
  expect(room.me.lastShot).toBeNull();

  while (room.nowMs < 2000) frames.push(room.frame({ aim: 0 }));
  expect(room.me.lastShot).not.toBeNull();
  expect(frames.flatMap(({ events }) => events).filter(({ type }) => type === "shot")).toHaveLength(1);
});
