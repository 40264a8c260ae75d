import { expect, test } from "vitest";
import { InputBuffer } from "./input-buffer.ts";
import { InputQueue } from "./input-queue.ts";

/** Runs one tick for each count of arrivals. Inputs are told apart by their aim, which counts from 1. */
function play(arrivals, fields = () => ({}), stalledAt = -1) {
  const buffer = new InputBuffer();
  const queue = new InputQueue(buffer);
  let sent = 0;
  buffer.buttonNames = ["dash"];
  return arrivals.map((count, tick) => {
    for (let n = 0; n < count; n++)
      queue.push({ moveX: 1, moveY: 0, aim: ++sent, fire: false, seenTick: 0, buttons: 0, ...fields(sent) });
    if (tick === stalledAt) queue.skip(30);
    queue.advance(tick);
    return { ...buffer.current, waiting: buffer.waiting.length };
  });
}

const steady = (ticks) => new Array(ticks).fill(1);

test("steady inputs are each used once, in order, one tick after they come", () => {
  expect(play(steady(300)).map(({ aim }) => aim)).toEqual(Array.from({ length: 300 }, (_, tick) => tick));
});

test("an input that is one tick late changes nothing", () => {
  expect(play([1, 1, 1, 0, 2, 1, 0, 2]).map(({ aim }) => aim)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

test("a silent client coasts for four ticks without firing, and then stops", () => {
  const ticks = play([2, 0, 0, 0, 0, 0, 0, 0], () => ({ fire: true }));
  expect(ticks.map(({ moveX }) => moveX)).toEqual([1, 1, 1, 1, 1, 1, 0, 0]);
  expect(ticks.map(({ fire }) => fire)).toEqual([true, true, false, false, false, false, false, false]);
});

test("the burst after a stall adds one tick of delay, which does not last", () => {
  const ticks = play([...steady(10), 0, 0, 0, 0, 0, 6, ...steady(180)]);
  expect(ticks.slice(15, 18).map(({ aim, waiting }) => [aim, waiting])).toEqual([
    [14, 2],
    [15, 2],
    [16, 2],
  ]);
  expect(ticks.at(-1).waiting).toBe(1);
});

test.each([2, 3, 4, 5])(
  "a client that slows to a frame every %i ticks soon has each input used once again",
  (every) => {
    const bursts = Array.from({ length: 600 }, (_, tick) => (tick % every === every - 1 ? every : 0));
    const aims = play([...steady(10), ...bursts]).map(({ aim }) => aim);
    expect(aims.slice(-200)).toEqual(Array.from({ length: 200 }, (_, tick) => aims.at(-200) + tick));
  },
);

test("a shot among the skipped inputs is still fired, as it was aimed", () => {
  const ticks = play([...steady(10), 0, 0, 0, 0, 0, 6, 1], (n) => ({ fire: n === 12, seenTick: 9.5 }));
  expect(ticks.filter(({ fire }) => fire)).toMatchObject([{ aim: 12, rewind: 15 - 9.5 }]);
});

test("a button pressed among the skipped inputs is down for one tick", () => {
  const ticks = play([...steady(10), 0, 0, 0, 0, 0, 6, 1], (n) => ({ buttons: Number(n === 12) }));
  expect(ticks.filter(({ buttons }) => buttons.dash)).toHaveLength(1);
});

test("a buffer that stays fuller than it needs to be shrinks again", () => {
  expect(play([6, ...steady(200)]).at(-1).waiting).toBe(1);
});

test("the inputs of a second that the server dropped add no delay, whenever it stalls and they are read", () => {
  for (let stalledAt = 5; stalledAt < 100; stalledAt++) {
    for (const burst of [[31], [0, 32]]) {
      const ticks = play([...steady(stalledAt), ...burst, 1], undefined, stalledAt);
      expect(ticks.at(-1).waiting, `stalled at ${stalledAt}`).toBe(1);
    }
  }
});

test("900 inputs from a waking tab leave no more than the buffer's size to play", () => {
  const ticks = play([...steady(5), ...new Array(900).fill(0), 900]);
  expect(ticks.at(-1)).toMatchObject({ aim: 904, waiting: 1 });
});
