import { InputDecoder, InputEncoder } from "@colyseus/schema/input";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputMessage } from "../../shared/protocol/input.ts";
import { idleSentInput, readInputFields, writeInputFields } from "../../shared/protocol/input-fields.ts";
import { InputChannel } from "./input-channel.ts";
import { RoomInputs } from "./inputs.ts";

const TICK_MS = 1000 / 30;

/** One client of a room that has run 100 ticks. */
function connected() {
  const world = { tick: 100, mode: { buttons: ["dash", "jump"] } };
  const time = { nowMs: 0 };
  const inputs = new RoomInputs({ world }, () => time.nowMs);
  const channel = new InputChannel();
  const message = new InputMessage();
  const encoder = new InputEncoder(message);
  inputs.connect("me", { inputs: channel });
  const send = (fields) => {
    Object.assign(message, fields);
    channel.receive(encoder.encode());
  };
  const run = (ticks) =>
    Array.from({ length: ticks }, () => {
      const input = inputs.take(time.nowMs).get("me");
      return { ...input, tick: ++world.tick };
    });
  return { channel, inputs, time, send, run };
}

const ticksWhere = (steps, holds) => steps.filter(holds).map(({ tick }) => tick);
const span = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

describe("a stamped input", () => {
  test("is used from its own tick until the next one's", () => {
    const { send, run } = connected();
    send({ tick: 103, moveX: 1 });
    send({ tick: 107, moveX: 0 });
    expect(ticksWhere(run(20), ({ moveX }) => moveX)).toEqual(span(103, 106));
  });

  test("is held for 400 ms, and then everything but the aim is let go", () => {
    const { send, run } = connected();
    send({ tick: 101, moveX: 1, aim: 2, fire: true, buttons: 2 });
    const steps = run(30);
    expect(ticksWhere(steps, ({ moveX, fire, buttons }) => moveX && fire && buttons.jump)).toEqual(span(101, 112));
    expect(steps.slice(12)).toMatchObject(new Array(18).fill({ moveX: 0, fire: false, aim: 2 }));
    expect(steps.at(-1).buttons).toEqual({});
  });

  test("keeps no silent client moving for half a second, however far ahead it was stamped", () => {
    for (const ahead of [2, 8, 14, 15, 16, 1e9, Number.POSITIVE_INFINITY]) {
      const { send, run } = connected();
      for (const tick of [101, 100 + ahead]) send({ tick, moveX: 1 });
      expect(Math.max(...ticksWhere(run(60), ({ moveX }) => moveX)) - 100, `${ahead} ahead`).toBeLessThan(15);
    }
  });

  test("that is late, or absurdly early, is used on the next tick and never on a past one", () => {
    for (const tick of [1, 100, 5000]) {
      const { send, run } = connected();
      send({ tick, moveX: 1 });
      expect(ticksWhere(run(20), ({ moveX }) => moveX)).toEqual(span(101, 112));
    }
  });

  test("that is overtaken within a tick still has its presses, for one tick, and its shot keeps its aim", () => {
    const { send, run } = connected();
    send({ tick: 95, fire: true, aim: 1, seenTick: 90, buttons: 1 });
    send({ tick: 96, fire: false, aim: 2, buttons: 2 });
    expect(run(2)).toEqual([
      { tick: 101, moveX: 0, moveY: 0, fire: true, aim: 1, rewind: 10, buttons: { dash: true, jump: true } },
      expect.objectContaining({ fire: false, aim: 2, buttons: { jump: true } }),
    ]);
  });

  test("overrules those sent before it for later ticks", () => {
    const { send, run } = connected();
    send({ tick: 108, moveX: 1 });
    send({ tick: 103, moveX: -1 });
    expect(run(10).map(({ moveX }) => moveX)).toEqual([0, 0, ...new Array(8).fill(-1)]);
  });

  test("gets one receipt, when it is used, which says when it arrived", () => {
    const { channel, time, send, run } = connected();
    run(1);
    time.nowMs = 10;
    send({ tick: 103 });
    const receipts = span(102, 105).map(() => run(1) && structuredClone(channel.takeReceipt(777)));
    expect(receipts).toEqual([undefined, { ack: 1, clockMs: Math.round(101 * TICK_MS + 10) }, undefined, undefined]);
  });
});

test("a client with no stamps is told the room's clock and its count in every patch, and may change its form", () => {
  const { channel, send, run } = connected();
  for (const aim of [1, 2]) send({ aim });
  run(1);
  expect([{ ...channel.takeReceipt(5) }, channel.takeReceipt(6)]).toEqual([
    { ack: 1, clockMs: 5 },
    { ack: 1, clockMs: 6 },
  ]);
  send({ tick: 102, moveY: 1 });
  expect(ticksWhere(run(8), ({ moveY }) => moveY)).toEqual(span(102, 109));
  send({ tick: 0, moveY: -1 });
  expect(ticksWhere(run(8), ({ moveY }) => moveY < 0)).toEqual(span(110, 114));
});

test("an input that a ring repeats is used once", () => {
  const { channel } = connected();
  for (const number of [1, 1, 2, 1, 2, 3]) channel.receive(Buffer.of(), number);
  expect(channel.waiting).toBe(3);
});

test("a player whose connection is down has no input", () => {
  const { inputs, send } = connected();
  send({ tick: 101, moveX: 1 });
  inputs.disconnect("me");
  expect(inputs.take(0).size).toBe(0);
});

test("an input's fields are read and written as Schema's own decoder and encoder have them", () => {
  const float = fc.float({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const count = fc.nat(2 ** 31).map((sixteenths) => sixteenths / 16);
  const fields = {
    moveX: float,
    moveY: float,
    aim: float,
    fire: fc.boolean(),
    seenTick: count,
    buttons: fc.nat(255),
    tick: fc.nat(),
  };
  const message = new InputMessage();
  const [encoder, decoder] = [new InputEncoder(message), new InputDecoder(new InputMessage())];
  const [read, written, bytes] = [idleSentInput(), idleSentInput(), Buffer.alloc(64)];
  for (const change of fc.sample(fc.record(fields, { requiredKeys: [] }), { seed: 1, numRuns: 500 })) {
    Object.assign(message, change);
    readInputFields(encoder.encode(), read);
    expect(read).toEqual(message.toJSON());
    const end = writeInputFields({ ...read }, written, bytes, 0);
    expect(decoder.decode(bytes.subarray(0, end)).toJSON()).toEqual(message.toJSON());
  }
});
