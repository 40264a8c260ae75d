import { describe, expect, test } from "vitest";
import { SimulatedRoom } from "../../../client/net/testing/simulated-room.ts";
import { arena, createMap, World } from "../../index.ts";
import { Random } from "../../sequence/random.ts";

const map = createMap({ x: -700, y: 300, width: 2000, height: 1600, edgeX: "wrap", edgeY: "wrap" });
const PLACES = {
  "mid-map": { x: 300, y: 1100 },
  "the left and right edges": { x: -700, y: 1100 },
  "the top and bottom edges": { x: 300, y: 300 },
  "the corner": { x: -700, y: 300 },
};
const FRAME_MS = 1000 / 60;
const CLOSE_RANGE = 150;

/**
 * A target circles the shooter at full speed, so that it always crosses the line of fire squarely, which is the worst
 * case. It turns back now and then. The shooter points at it as it was last drawn, with no lead.
 */
function duel({ place, range = CLOSE_RANGE, seconds = 40, rewind = true, dodges = false, ...link }) {
  const tally = { shots: 0, hits: 0, acrossSeam: 0, longestRewind: 0 };
  const world = new World({ map, mode: { name: "range", weapon: arena.weapon, hit: () => tally.hits++ } });
  const target = world.addPlayer({ id: "target", name: "Target" });
  const random = new Random(5);
  let side = 1;
  const drive = () => {
    if (random.below(60) === 0) side = -side;
    const { x, y } = map.space.offset(room.me, target);
    const heading = Math.atan2(y, x) + side * (Math.PI / 2 + (Math.hypot(x, y) - range) / range);
    return new Map([["target", { moveX: Math.cos(heading), moveY: Math.sin(heading) }]]);
  };
  const room = new SimulatedRoom(world, { drive, ...link });
  world.spawn(room.me, { x: place.x + 10, y: place.y + 10 });
  world.spawn(target, { x: place.x + 10 + range, y: place.y + 10 });
  if (!rewind) {
    const take = room.queue.take.bind(room.queue);
    room.queue.take = (...given) => ({ ...take(...given), rewind: 0 });
  }

  let controls = {};
  let lastShot = null;
  while (room.nowMs < (seconds + 1) * 1000) {
    const { self, players } = room.frame(controls, FRAME_MS * random.between(0.8, 1.2));
    const drawn = players.find(({ id }) => id === "target");
    if (!self || !drawn) continue;
    const { x, y } = map.space.offset(self, drawn);
    const moveY = dodges ? Math.sign(Math.sin(room.nowMs / 130)) : 0;
    controls = { moveY, aim: Math.atan2(y, x), fire: room.nowMs > 2000 && room.nowMs < seconds * 1000 };
    if (room.me.lastShot === lastShot) continue;
    lastShot = room.me.lastShot;
    tally.shots++;
    tally.longestRewind = Math.max(tally.longestRewind, lastShot.rewind);
    if (Math.hypot(target.x - lastShot.x, target.y - lastShot.y) > 2 * range) tally.acrossSeam++;
  }
  return { ...tally, rate: tally.hits / tally.shots };
}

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
    const { shots, rate } = duel({ ...link, place: PLACES["the corner"], rewind: false });
    expect(shots).toBeGreaterThan(100);
    expect(rate).toBeLessThan(0.25);
  });
});

test("a player on a 600 ms round trip is given 250 ms of rewind, and no more", () => {
  const { longestRewind, rate } = duel({ roundTripMs: 600, jitterMs: 0, place: PLACES["mid-map"], seconds: 15 });
  expect((longestRewind * 1000) / 30).toBeCloseTo(250);
  expect(rate).toBeLessThan(0.25);
});

test("your own shot is drawn within a tick of the click, before the server has heard of it, and only once", () => {
  const world = new World({ map, mode: arena });
  const room = new SimulatedRoom(world, { roundTripMs: 150, jitterMs: 0 });
  while (room.nowMs < 1000) room.frame({});
  const frames = [room.frame({ aim: 0, fire: true }, 12), room.frame({ aim: 0 }, 12), room.frame({ aim: 0 }, 12)];
  expect(frames[2].shots).toMatchObject([{ shooter: "me", vy: 0 }]);
  expect(room.me.lastShot).toBeNull();

  while (room.nowMs < 2000) frames.push(room.frame({ aim: 0 }));
  expect(room.me.lastShot).not.toBeNull();
  expect(frames.flatMap(({ events }) => events).filter(({ type }) => type === "shot")).toHaveLength(1);
});
