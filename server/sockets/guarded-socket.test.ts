import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { GuardedSocket } from "./guarded-socket.ts";

async function connected() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, WebSocket: GuardedSocket });
  await once(server, "listening");
  const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
  const [[socket]] = await Promise.all([once(server, "connection"), once(client, "open")]);
  const drops = [];
  socket.guard = { drop: (reason) => drops.push(reason), sentLarge() {} };
  onTestFinished(() => {
    vi.useRealTimers();
    client.terminate();
    server.close();
  });
  return { client, socket, drops };
}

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
  for (const _ of [1, 2]) socket.emit("message", Buffer.of(19), true);
  expect([drops, listener.mock.calls.length]).toEqual([["bad-message"], 1]);
});
