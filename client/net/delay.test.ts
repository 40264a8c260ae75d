import { describe, expect, test } from "vitest";
import { roam, World } from "../../shared/index.ts";
import { addedDelays, drawnSteps, map } from "./testing/input-delay.ts";
import { SimulatedRoom } from "./testing/simulated-room.ts";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function room(link = {}, mode = roam) {
  const simulated = new SimulatedRoom(new World({ map, mode }), { roundTripMs: 100, jitterMs: 0, ...link });
  while (simulated.nowMs < 3000) simulated.frame();
  return simulated;
}

/** Draws for a while, and returns how many inputs that sent. */
function play(simulated, ms, controls, frameMs) {
  const before = simulated.up.messages;
  for (const untilMs = simulated.nowMs + ms; simulated.nowMs < untilMs; ) simulated.frame(controls(), frameMs);
  return simulated.up.messages - before;
}

test.for([
  [0, false],
  [100, false],
  [100, true],
])(
  "over a %d ms round trip, another sees a turn within 80 ms more (controls as a function: %s)",
  ([roundTripMs, asFunction]) => {
    const delays = addedDelays({ seconds: 20, roundTripMs, jitterMs: 0, asFunction });
    expect(delays.length).toBeGreaterThan(25);
    expect(median(delays)).toBeLessThanOrEqual(80);
  },
);

describe.for([15, 30])("at 250 ms ±30 and %d patches a second", (patchRate) => {
  const link = { seconds: 30, others: 3, roundTripMs: 250, jitterMs: 30, patchRate };

  test("no drawn step is over 1.2 of the true one, and the prediction is exact", () => {
    const { remote, own, corrections } = drawnSteps(link);
    expect(Math.max(remote, own)).toBeLessThanOrEqual(1.2);
    expect(new Set(corrections)).toEqual(new Set([0]));
  });

  test("none is over twice the true one when 2% of packets are lost", () => {
    const { remote, own } = drawnSteps({ ...link, loss: 0.02 });
    expect(remote).toBeGreaterThan(1.2);
    expect(Math.max(remote, own)).toBeLessThanOrEqual(2);
  });
});

test("a change of the patch rate, either way, shows no step over 1.2 of the true one", () => {
  const meanwhile = (simulated) => {
    simulated.patchRate = Math.floor(simulated.nowMs / 2500) % 2 ? 15 : 30;
  };
  const { remote, own } = drawnSteps({ seconds: 20, roundTripMs: 100, jitterMs: 0, meanwhile });
  expect(Math.max(remote, own)).toBeLessThanOrEqual(1.2);
});

describe.for([3, 4.3, 10, 144])("at %d frames a second", (framesPerSecond) => {
  test.for([
    ["an object", { moveX: 1 }],
    ["a function", () => ({ moveX: 1 })],
  ])("a key held in %s gives full speed on every tick", ([, controls]) => {
    const speeds = new Set();
    const simulated = room({ jitterMs: 20 });
    play(simulated, 2000, () => controls, 1000 / framesPerSecond);
    simulated.drive = () => speeds.add(simulated.me.vx) && new Map();
    play(simulated, 5000, () => controls, 1000 / framesPerSecond);
    expect([...speeds]).toEqual([8]);
  });

  test("a function is asked once a tick, and so can stop on a spot", () => {
    const simulated = room();
    const goal = map.space.confine({ x: simulated.me.x + 301, y: simulated.me.y });
    let asked = 0;
    play(simulated, 2000, () => () => ({}), 1000 / framesPerSecond);
    const steer = (self) => ++asked && { moveX: map.space.offset(self, goal).x / 8 };
    play(simulated, 4000, () => steer, 1000 / framesPerSecond);
    expect(simulated.me).toMatchObject({ x: goal.x, vx: 0 });
    expect(Math.abs(asked - 120)).toBeLessThanOrEqual(10);
  });
});

test("a held key costs under 4 inputs a second, a moving aim 10, and a moving aim while firing 30", () => {
  const simulated = room();
  const perSecond = (controls) => Math.round(play(simulated, 8000, controls) / 8);
  expect(perSecond(() => ({ moveX: 1 }))).toBe(4);
  expect(perSecond(() => ({ aim: simulated.nowMs / 500 }))).toBe(10);
  expect(perSecond(() => ({ aim: simulated.nowMs / 500, fire: true }))).toBe(30);
});

test.for([{ moveX: 1 }, { fire: true }, { buttons: { dash: true } }])(
  "%j leaves in the frame that has it",
  (controls) => {
    const simulated = room({}, { name: "dashing", buttons: ["dash"] });
    for (let round = 0; round < 8; round++) {
      play(simulated, 101, () => ({}), 5);
      expect(play(simulated, 1, () => controls, 1)).toBe(1);
    }
  },
);

test("each press of a millisecond is down on the server for exactly one tick", () => {
  let ticksDown = 0;
  const tick = (world) => {
    ticksDown += Number(world.player("me").input.buttons.dash ?? false);
  };
  const simulated = room({ jitterMs: 30 }, { name: "dashing", endless: true, buttons: ["dash"], tick });
  for (let press = 0; press < 40; press++) {
    simulated.frame({ buttons: { dash: true } }, 1);
    play(simulated, 107, () => ({}), 4);
  }
  play(simulated, 500, () => ({}));
  expect(ticksDown).toBe(40);
});

test("a client that draws no more frames stops within half a second", () => {
  const simulated = room({ roundTripMs: 0 });
  play(simulated, 1000, () => ({ moveX: 1 }));
  simulated.frame({ moveY: 1 });
  simulated.wait(300);
  expect(simulated.me.vy).toBe(8);
  simulated.wait(199);
  expect(simulated.me.vy).toBe(0);
});

test("the client's lead follows its link, up and down", () => {
  const simulated = room();
  const leadMs = (oneWayMs) => {
    simulated.up.delay = () => oneWayMs;
    play(simulated, 15_000, () => ({}));
    return simulated.scene.localTick * (1000 / 30) + 1000 / 30 - simulated.serverMs;
  };
  for (const oneWayMs of [50, 200, 10]) {
    const spareMs = leadMs(oneWayMs) - oneWayMs;
    expect(spareMs).toBeGreaterThan(0);
    expect(spareMs).toBeLessThan(10);
  }
});

test("it keeps in step with a room whose clock has outgrown 32 bits of milliseconds", () => {
  const world = new World({ map, mode: roam, tick: Math.floor((2 ** 32 - 4000) / (1000 / 30)) });
  const simulated = new SimulatedRoom(world);
  const corrections = new Set();
  play(simulated, 2000, () => ({}));
  simulated.scene.onCorrection = ({ distance }) => corrections.add(distance);
  play(simulated, 5000, () => ({ moveX: Math.sign(Math.sin(simulated.nowMs / 100)) }));
  expect([...corrections]).toEqual([0]);
});
