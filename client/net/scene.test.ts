import { describe, expect, test } from "vitest";
import { arena, createMap, roam, World } from "../../shared/index.ts";
import { Random } from "../../shared/sequence/random.ts";
import { SimulatedRoom } from "./testing/simulated-room.ts";

const WIDTH = 400;
const HEIGHT = 300;
const FRAME_MS = 1000 / 60;
/** Every remote player flies at 240 units a second. */
const TRUE_STEP = 240 * (FRAME_MS / 1000);
const map = createMap({ x: -150, y: 70, width: WIDTH, height: HEIGHT, edgeX: "wrap", edgeY: "wrap" });

const shortest = (difference, period) => Math.min(Math.abs(difference), period - Math.abs(difference));
const stepBetween = (a, b) => Math.hypot(shortest(a.x - b.x, WIDTH), shortest(a.y - b.y, HEIGHT));
const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

/** Turns about once a second, half of the time straight at the corner. */
function pilot(random) {
  let move = { moveX: 1, moveY: 0 };
  return (self) => {
    if (random.below(30) > 0) return move;
    const corner = map.space.offset(self, map.space);
    const angle = random.below(2) ? Math.atan2(corner.y, corner.x) : random.between(0, 2 * Math.PI);
    move = { moveX: Math.cos(angle), moveY: Math.sin(angle) };
    return move;
  };
}

function room(link = {}, others = 16) {
  const world = new World({ map, mode: roam });
  const random = new Random(7);
  const pilots = Array.from({ length: others }, (_, n) => [world.addPlayer({ id: `p${n}`, name: "P" }), pilot(random)]);
  const drive = () => new Map(pilots.map(([player, steer]) => [player.id, steer(player)]));
  return { simulated: new SimulatedRoom(world, { drive, ...link }), controls: pilot(random) };
}

/** Draws frames until `done`, measuring each remote player's drawn steps. */
function fly({ simulated, controls }, done, frameMs = FRAME_MS) {
  const seen = { crossings: 0, corners: 0, longestStep: 0, longestOwnStep: 0, corrections: [], frames: 0 };
  const last = new Map();
  simulated.scene.onCorrection = ({ distance }) => seen.corrections.push(distance);
  for (; !done(seen); seen.frames++) {
    for (const player of simulated.frame(controls, frameMs).players) {
      const before = last.get(player.id) ?? player;
      last.set(player.id, player);
      const key = player.local ? "longestOwnStep" : "longestStep";
      seen[key] = Math.max(seen[key], stepBetween(before, player));
      const axes =
        Number(Math.abs(before.x - player.x) > WIDTH / 2) + Number(Math.abs(before.y - player.y) > HEIGHT / 2);
      if (!player.local && axes > 0) seen.crossings++;
      if (!player.local && axes > 1) seen.corners++;
    }
  }
  return seen;
}

describe("over a 150 ms round trip with ±30 ms of jitter", () => {
  function expectNoSeam(seen) {
    expect(seen.longestStep, "a remote player's longest step").toBeLessThanOrEqual(2 * TRUE_STEP);
    expect(percentile(seen.corrections, 0.99), "the 99th percentile of corrections").toBeLessThan(2);
  }

  test("10,000 crossings show no jump, and the prediction holds", () => {
    const seen = fly(room(), ({ crossings }) => crossings >= 10_000);
    expectNoSeam(seen);
    expect(seen.corners).toBeGreaterThan(500);
    expect(seen.longestOwnStep).toBeLessThanOrEqual(2 * TRUE_STEP);
  });

  test("the same check fails with seam handling off", () => {
    const flight = room();
    flight.simulated.scene.seams = false;
    const seen = fly(flight, ({ frames }) => frames >= 3000);
    expect(() => expectNoSeam(seen)).toThrow(/longest step/);
    expect(seen.longestStep).toBeGreaterThan(10 * TRUE_STEP);
  });

  test("a stall of half a second is caught up with by gliding", () => {
    const flight = room();
    const seen = fly(flight, ({ frames }) => {
      if (frames % 400 === 200) flight.simulated.stall(500);
      return frames >= 4000;
    });
    expect(seen.longestStep).toBeLessThanOrEqual(2 * TRUE_STEP);
    expect(seen.longestOwnStep).toBeLessThanOrEqual(2 * TRUE_STEP);
  });

  test.each([
    ["at 10 frames a second", 10, 1],
    ["at 144 frames a second", 144, 1],
    ["with a server whose clock gains 1 in 2,000", 60, 0.9995],
    ["with a server whose clock loses 1 in 2,000", 60, 1.0005],
  ])("%s there is no jump either, and the prediction holds", (_case, framesPerSecond, pace) => {
    const flight = room({ tickMs: (1000 / 30) * pace }, 3);
    const seen = fly(flight, () => flight.simulated.nowMs > 100_000, 1000 / framesPerSecond);
    expect(Math.max(seen.longestStep, seen.longestOwnStep)).toBeLessThanOrEqual((2 * 240) / framesPerSecond);
    expect(percentile(seen.corrections, 0.99)).toBeLessThan(2);
  });

  test("after the server has lost a second, nobody jumps, and within seven the lag is what it was", () => {
    const flight = room({}, 3);
    const { simulated, controls } = flight;
    const lag = () => {
      const { tick } = simulated.frame(controls);
      return simulated.world.tick - tick + simulated.client.inputs.waiting;
    };
    fly(flight, ({ frames }) => frames >= 300);
    const before = lag();
    simulated.freeze(1000);
    const seen = fly(flight, ({ frames }) => {
      if (frames === 90)
        expect(simulated.client.inputs.waiting, "inputs waiting, half a second after").toBeLessThanOrEqual(3);
      return frames >= 8 * 60;
    });
    expect(Math.max(seen.longestStep, seen.longestOwnStep)).toBeLessThanOrEqual(2 * TRUE_STEP);
    expect(Math.abs(lag() - before)).toBeLessThan(3);
  });
});

test("a tab that comes back into view shows the present, and none of the explosions that it missed", () => {
  const world = new World({ map, mode: arena });
  const gunner = world.addPlayer({ id: "gunner", name: "Gunner" });
  const drive = () => {
    const { x, y } = map.space.offset(gunner, simulated.me);
    return new Map([["gunner", { aim: Math.atan2(y, x), fire: true }]]);
  };
  const simulated = new SimulatedRoom(world, { drive });
  const eventsIn = (frames) => Array.from({ length: frames }, () => simulated.frame().events).flat();
  expect(eventsIn(120).map(({ type }) => type)).toEqual(expect.arrayContaining(["shot", "hurt", "death"]));

  const back = simulated.frame({}, 20_000);
  expect(gunner.score).toBeGreaterThan(3);
  expect(world.tick - back.tick).toBeLessThan(8);
  expect(back.players[0]).toMatchObject({ id: "gunner", jumped: true });
  expect([...back.events, ...eventsIn(1)].length).toBeLessThan(3);
});

test("the delay grows with jitter", () => {
  const [calm, rough] = [0, 60].map((jitterMs) => {
    const flight = room({ jitterMs }, 1);
    fly(flight, ({ frames }) => frames >= 600);
    return flight.simulated.scene.delayMs;
  });
  expect(calm).toBeCloseTo(1000 / 30, 0);
  expect(rough).toBeGreaterThan(calm + 60);
});

test("when patches stop, others fly on for at most three ticks and then wait", () => {
  const world = new World({ map, mode: roam });
  world.addPlayer({ id: "other", name: "Other" });
  const simulated = new SimulatedRoom(world, { jitterMs: 0, drive: () => new Map([["other", { moveX: 1 }]]) });
  for (let frame = 0; frame < 120; frame++) simulated.frame();
  simulated.stall(10_000);
  for (let frame = 0; frame < 120; frame++) simulated.frame();
  const { players, tick } = simulated.decoder.state;
  const record = players.get("other");
  const lastKnown = map.space.confine({ x: record.x + record.vx * (tick - record.since), y: record.y });
  expect(stepBetween(lastKnown, simulated.frame().players[0])).toBe(3 * 8);
});

test("the local player answers its controls at once, a round trip before the server does", () => {
  const { simulated } = room({}, 0);
  const start = simulated.frame().self;
  for (let frame = 0; frame < 3; frame++) simulated.frame({ moveX: 1 });
  expect(stepBetween(start, simulated.frame({ moveX: 1 }).self)).toBeGreaterThan(4);
  expect(simulated.me.vx).toBe(0);
});

test.each(["p0", "me"])("a respawn of %s is one marked jump, never a glide", (id) => {
  const world = new World({ map, mode: roam });
  world.addPlayer({ id: "p0", name: "P" });
  const simulated = new SimulatedRoom(world);
  const draw = () => simulated.frame().players.find((player) => player.id === id);
  const { x, y } = draw();
  for (let frame = 0; frame < 60; frame++) draw();
  const there = map.space.confine({ x: x + 100, y });
  world.spawn(world.player(id), there);
  const drawn = Array.from({ length: 60 }, draw);
  expect([...new Set(drawn.map((player) => player.x))]).toEqual([x, there.x]);
  expect(drawn.filter((player) => player.jumped).map((player) => player.x)).toEqual([there.x]);
});
