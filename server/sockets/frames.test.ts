import { InputEncoder } from "@colyseus/schema/input";
import { Room } from "@colyseus/sdk";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { createMap, World } from "../../shared/index.ts";
import { InputMessage } from "../../shared/protocol/input.ts";
import { step } from "../../shared/sim/step.ts";
import { InputChannel } from "../room/input-channel.ts";
import { RoomInputs } from "../room/inputs.ts";
import { kindOf, splitRing } from "./frames.ts";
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

test.for([
  ["reliable", 19, "input"],
  ["unreliable", 20, "ring"],
])("every %s input that the SDK's encoder can write is taken", ([mode, code, kind]) => {
  const number = fc.oneof(fc.double(), fc.integer(), fc.integer({ min: -200, max: 70_000 }));
  const fields = {
    moveX: number,
    moveY: number,
    aim: number,
    fire: fc.option(fc.boolean(), { nil: undefined }),
    seenTick: number,
    buttons: fc.nat(255),
    tick: number,
  };
  const message = new InputMessage();
  const encoder = new InputEncoder(message, { mode });
  for (const change of fc.sample(fc.record(fields, { requiredKeys: [] }), { seed: 1, numRuns: 2000 })) {
    Object.assign(message, change);
    expect(kindOf(Buffer.of(code, ...encoder.encode())), JSON.stringify(change)).toBe(kind);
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
  ["shortMotion", undefined, "shortMotion"],
  ["shortMotion", 1, "unknown"],
  ["say", { text: "hello" }, "message"],
  ["constructor", undefined, "message"],
  ["", undefined, "unknown"],
  ["x".repeat(40), 1, "message"],
  ["x".repeat(300), undefined, "unknown"],
  [7, undefined, "unknown"],
  [70_000, "text", "unknown"],
])("the message %j with %j is %s", ([type, payload, kind]) => {
  expect(kindOf(sentBySdk((room) => room.send(type, payload)))).toBe(kind);
});

test.for([
  ["Defold's confirmation of a join", [10, 0], "joined"],
  ["Defold's leave", [12, 0], "other"],
  ["a ping in the same form", [18, 0], "other"],
  ["a start with an empty map, from an SDK that needs a payload", [13, 0xa5, ...Buffer.from("start"), 0x80], "other"],
  ["a start with Lua's empty table", [13, 0xa5, ...Buffer.from("start"), 0x90], "other"],
  ["a short name in the long form", [13, 0xd9, 5, ...Buffer.from("start")], "other"],
])("%s is taken", ([, bytes, kind]) => {
  expect(kindOf(Buffer.from(bytes))).toBe(kind);
});

test("the only request is for the map", () => {
  const request = (type) => kindOf(sentBySdk((room) => room.sendRequest(type, undefined, {}, () => {})));
  expect([request("map"), request("start")]).toEqual(["map", "unknown"]);
});

test.for([
  ["a ring of inputs whose negative length rewinds the decoder for ever", [20, 0, 0xff]],
  ["a ring whose input runs past its end", [20, 1, 3, 0x83, 1]],
  ["a ring with half an input", [20, 1, 1, 0x83]],
  ["a join with more than a zero after it", [10, 1]],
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

test("whatever passes as an input is decoded without a throw or a word, and moves nobody faster", () => {
  const printed = ["log", "warn", "error"].map((level) => vi.spyOn(console, level));
  onTestFinished(() => vi.restoreAllMocks());
  const world = new World({
    map: createMap({ width: 900, height: 900, edgeX: "wrap", edgeY: "wrap" }),
    mode: { name: "m", buttons: ["dash"] },
  });
  const player = world.addPlayer({ id: "p", name: "P" });
  const inputs = new RoomInputs({ world });
  const counts = { input: 0, ring: 0 };
  let channel;
  for (const frame of fc.sample(FRAMES, { seed: 2, numRuns: 20_000 })) {
    const kind = kindOf(frame);
    if (kind !== "input" && kind !== "ring") continue;
    // A ring's numbers may leap ahead, after which nothing new is taken.
    if (counts[kind]++ % 50 === 0) {
      channel = new InputChannel();
      inputs.connect("p", { inputs: channel });
    }
    const { firstNumber, inputs: sent = [frame.subarray(1)] } = kind === "ring" ? splitRing(frame) : {};
    for (const [at, fields] of sent.entries()) channel.receive(fields, firstNumber && firstNumber + at);
    step(world, inputs.take(0));
    expect(Math.hypot(player.vx, player.vy)).toBeLessThanOrEqual(8);
    expect(channel.waiting).toBeLessThanOrEqual(30);
  }
  expect(Math.min(counts.input, counts.ring)).toBeGreaterThan(50);
  expect(printed.flatMap((spy) => spy.mock.calls)).toEqual([]);
  expect(WELL_FORMED.filter((frame) => !kindOf(frame))).toEqual([]);
});
