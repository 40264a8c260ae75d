import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { GuardedSocket } from "./guarded-socket.ts";

async function connected() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, WebSocket: GuardedSocket });
  await once(server, "listening");
  const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
  const [[socket, request]] = await Promise.all([once(server, "connection"), once(client, "open")]);
  const drops = [];
  socket.tcp = request.socket;
  socket.guard = { drop: (reason) => drops.push(reason), sentLarge() {}, input: vi.fn(), message: vi.fn() };
  onTestFinished(() => {
    vi.useRealTimers();
    client.terminate();
    server.close();
  });
  return { client, socket, drops };
}

test("messages of every length class arrive whole and in order", async () => {
  const { client, socket } = await connected();
  const messages = [0, 1, 125, 126, 65_535, 65_536, 3].map((length) => randomBytes(length));
  const received = [];
  client.on("message", (data, binary) => received.push(binary && data.toString("hex")));
  for (const message of messages) socket.send(message);
  await expect.poll(() => received).toEqual(messages.map((message) => message.toString("hex")));
});

test("a message is copied as it is sent, whatever its length", async () => {
  const { client, socket } = await connected();
  const received = [];
  client.on("message", (data) => received.push([data[0], data.at(-1)]));
  for (const bytes of [Buffer.alloc(20_000_000, 1), Buffer.alloc(10, 1)]) {
    socket.send(bytes);
    bytes.fill(2);
  }
  await expect.poll(() => received.flat()).toEqual([1, 1, 1, 1]);
});

test("inputs, and the mode's messages once the join is done, go to the guard and never to Colyseus", async () => {
  const { socket } = await connected();
  const decoded = [];
  const say = [13, 0xa3, ...Buffer.from("say"), 0xc3];
  socket.on("message", (frame) => decoded.push([...frame]));
  for (const frame of [[19], say, [10], [19, 0x83, 1], say, [20, 7, 0, 2, 0x83, 0]])
    socket.emit("message", Buffer.from(frame), true);
  expect(decoded).toEqual([[10]]);
  expect(socket.guard.message.mock.calls).toEqual([["say", Buffer.of(0xc3)]]);
  expect(socket.guard.input.mock.calls).toEqual([
    [Buffer.of()],
    [Buffer.of(0x83, 1)],
    [Buffer.of(), 7],
    [Buffer.of(0x83, 0), 8],
  ]);
});

test("a client that stops reading is dropped with about a megabyte queued", async () => {
  const { client, socket, drops } = await connected();
  client.pause();
  for (let sent = 0; sent < 10_000 && drops.length === 0; sent++) socket.send(new Uint8Array(10_000));
  expect(drops).toEqual(["not-reading"]);
  expect(socket.bufferedAmount).toBeLessThan(1_100_000);
});

test("one huge message, such as a map, does not count against a slow reader", async () => {
  const { client, socket, drops } = await connected();
  client.pause();
  socket.send(new Uint8Array(30_000_000));
  socket.send(new Uint8Array(100));
  expect(socket.bufferedAmount).toBeGreaterThan(1_100_000);
  expect(drops).toEqual([]);
});

test.for([
  [300, []],
  [499, []],
  [600, ["too-many-messages"]],
])("%d inputs a second for a minute, arriving in lumps of 4 s, give %j", async ([rate, expected]) => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const { socket, drops } = await connected();
  for (let lump = 0; lump < 15; lump++) {
    vi.advanceTimersByTime(4000);
    for (let sent = 0; sent < rate * 4; sent++) socket.emit("message", Buffer.of(19), true);
  }
  expect(drops).toEqual(expected);
});

test("an exception in a listener costs only the socket, which is heard no more", async () => {
  const { socket, drops } = await connected();
  const listener = vi.fn(() => {
    throw new Error("a fault in a decoder");
  });
  socket.on("message", listener);
  for (const _ of [1, 2]) socket.emit("message", Buffer.of(18), true);
  expect([drops, listener.mock.calls.length]).toEqual([["bad-message"], 1]);
});
