import { InputDecoder, InputEncoder } from "@colyseus/schema/input";
import { Room } from "@colyseus/sdk";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { InputMessage } from "../../shared/protocol/input.ts";
import { kindOf } from "./frames.ts";
import { FRAMES, WELL_FORMED } from "./testing/frames.ts";

function sentBySdk(act) {
  const room = new Room("match");
  let frame;
  room.connection = {
    isOpen: true,
    send(bytes) {
      frame = Buffer.from(bytes);
    },
  };
  act(room);
  return frame;
}

test("every input that the SDK's encoder can write is an input", () => {
  const number = fc.oneof(fc.double(), fc.integer(), fc.integer({ min: -200, max: 70_000 }));
  const fields = {
    moveX: number,
    moveY: number,
    aim: number,
    fire: fc.option(fc.boolean(), { nil: undefined }),
    seenTick: number,
  };
  const message = new InputMessage();
  const encoder = new InputEncoder(message);
  for (const change of fc.sample(fc.record(fields, { requiredKeys: [] }), { seed: 1, numRuns: 2000 })) {
    Object.assign(message, change);
    expect(kindOf(Buffer.of(19, ...encoder.encode())), JSON.stringify(change)).toBe("input");
  }
});

test.for([
  ["start", undefined, "other"],
  ["rematch", null, "other"],
  ["pause", false, "other"],
  ["watch", "", "other"],
  ["watch", "x".repeat(32), "other"],
  ["watch", "x".repeat(33), "unknown"],
  ["watch", 7, "unknown"],
  ["watch", undefined, "unknown"],
  ["pause", 1, "unknown"],
  ["start", { now: true }, "unknown"],
  ["map", undefined, "unknown"],
  ["constructor", undefined, "unknown"],
  ["", undefined, "unknown"],
  ["x".repeat(40), 1, "unknown"],
  [7, undefined, "unknown"],
  [70_000, "text", "unknown"],
])("the message %j with %j is %s", ([type, payload, kind]) => {
  expect(kindOf(sentBySdk((room) => room.send(type, payload)))).toBe(kind);
});

test("the only request is for the map", () => {
  const request = (type) => kindOf(sentBySdk((room) => room.sendRequest(type, undefined, {}, () => {})));
  expect([request("map"), request("start")]).toEqual(["map", "unknown"]);
});

test.for([
  ["a ring of inputs whose negative length rewinds the decoder for ever", [20, 0, 0xff]],
  ["a block of four billion time stamps", [20 | 0x80, 0xce, 0xff, 0xff, 0xff, 0xff]],
  ["an input for an object that does not exist", [19, 0xff, 9]],
  ["an input that ends inside a number", [19, 0x80, 0, 0]],
  ["an input that repeats a field", [19, 0x83, 1, 0x83, 1]],
  ["a type that claims to be four gigabytes long", [13, 0xdb, 0xff, 0xff, 0xff, 0xff]],
  ["a message without a type", [13]],
  ["a type that runs past the end", [13, 0xa5, 0x73]],
  ["a request without an id", [21]],
  ["a request without a type", [21, 1]],
  ["nothing", []],
])("%s is refused", ([, bytes]) => {
  expect(kindOf(Buffer.from(bytes))).toBeUndefined();
});

test("whatever passes as an input is decoded without a throw or a word", () => {
  const printed = ["log", "warn", "error"].map((level) => vi.spyOn(console, level));
  const decoder = new InputDecoder(new InputMessage());
  const inputs = fc.sample(FRAMES, { seed: 2, numRuns: 20_000 }).filter((frame) => kindOf(frame) === "input");
  for (const frame of inputs) decoder.decode(frame.subarray(1)).clone();
  expect(inputs.length).toBeGreaterThan(500);
  expect(printed.flatMap((spy) => spy.mock.calls)).toEqual([]);
  expect(WELL_FORMED.filter((frame) => !kindOf(frame))).toEqual([]);
});
