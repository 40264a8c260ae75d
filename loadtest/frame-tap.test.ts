import fc from "fast-check";
import { expect, test } from "vitest";
import { Receiver, Sender } from "ws";
import { FrameTap } from "./frame-tap.ts";

const HEADERS = Buffer.from("HTTP/1.1 101 Switching Protocols\r\n\r\n");
const [BINARY, PING] = [2, 9];

/** Sends the frames in reads of the given sizes, and returns the messages in the order that they come out. */
function pass(frames, sizes) {
  const heard = { messages: [], taken: 0, pings: 0 };
  const ws = new Receiver({ allowSynchronousEvents: true });
  ws.on("message", (data) => heard.messages.push(data.toString("hex"))).on("ping", () => heard.pings++);
  let headerBytes = HEADERS.length;
  const take = (bytes, start, end) => {
    heard.taken++;
    heard.messages.push(bytes.toString("hex", start, end));
  };
  const tap = new FrameTap({ isOpen: true, take }, (bytes) => {
    ws.write(bytes.subarray(headerBytes));
    headerBytes = Math.max(0, headerBytes - bytes.length);
  });
  const stream = Buffer.concat([
    HEADERS,
    ...frames.flatMap(([opcode, data]) => Sender.frame(data, { fin: true, opcode })),
  ]);
  for (let at = 0, read = 0; at < stream.length; read++) {
    const bytes = stream.subarray(at, at + sizes[read % sizes.length]);
    tap.read(Buffer.concat([bytes, Buffer.alloc(16, 0x82)]), bytes.length);
    at += bytes.length;
  }
  return heard;
}

test("every message comes out once and in order, wherever the reads divide the bytes", () => {
  const frame = fc.oneof(
    fc.constant([PING, 3]),
    ...[0, 1, 125, 126, 300].map((length) => fc.constant([BINARY, length])),
  );
  const cases = fc.tuple(
    fc.array(frame, { minLength: 5 }),
    fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 1 }),
  );
  const large = [
    [
      [BINARY, 70_000],
      [BINARY, 5],
    ],
    [60_000],
  ];
  for (const [kinds, sizes] of [large, ...fc.sample(cases, { seed: 1, numRuns: 300 })]) {
    const frames = kinds.map(([opcode, length], at) => [opcode, Buffer.alloc(length, at)]);
    const messages = frames.filter(([opcode]) => opcode === BINARY).map(([, data]) => data.toString("hex"));
    expect(pass(frames, sizes)).toMatchObject({ messages, pings: frames.length - messages.length });
  }
});

test("a patch that comes in a read of its own never reaches ws", () => {
  const frames = [PING, BINARY, BINARY].map((opcode) => [opcode, Buffer.alloc(HEADERS.length - 2)]);
  expect(pass(frames, [HEADERS.length])).toMatchObject({ taken: 2, pings: 1 });
});
