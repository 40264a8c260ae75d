import { Client } from "@colyseus/sdk";
import { Connection } from "@colyseus/sdk/Connection";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { connect } from "../client/index.ts";
import { serve } from "./support/cli.ts";

const ROAM = ["--mode", "roam", "--map", "void", "--bots", "0"];
let server;
beforeAll(async () => {
  server = await serve(ROAM);
});
afterAll(() => server.stop());

async function plainClient(url, options) {
  const room = await new Client(url).create("match", { name: "Plain", private: true, ...options });
  onTestFinished(() => room.leave());
  await expect.poll(() => room.state.players?.size).toBe(1);
  return room;
}

/** The ticks between each patch and the one before it. */
function watchGaps(room) {
  const gaps = [];
  let last;
  room.onStateChange(({ tick }) => {
    if (last !== undefined) gaps.push(tick - last);
    last = tick;
  });
  return gaps;
}

const ten = (gap) => new Array(10).fill(gap);

describe("the patch rate", () => {
  test("is 30 while everyone in a small room has asked for it, and 15 while someone has not", async () => {
    const asking = await plainClient(server.url, { patchRate: 30 });
    const session = await connect(server.url, { name: "Ada", roomId: asking.roomId });
    onTestFinished(() => session.leave());
    const gaps = watchGaps(asking);
    // A node that a busy machine has slowed down rests for 10 s.
    const settled = () => expect.poll(() => gaps.slice(-10), { timeout: 25_000 });
    await settled().toEqual(ten(1));

    const plain = await new Client(server.url).joinById(asking.roomId, { name: "Old" });
    await expect.poll(() => plain.state.tick % 2).toBe(0);
    const plainGaps = watchGaps(plain);
    await settled().toEqual(ten(2));
    expect(new Set(plainGaps)).toEqual(new Set([2]));
    await plain.leave();
    await settled().toEqual(ten(1));
  });

  test.for([
    [15, { patchRate: 30 }, 2],
    [30, {}, 1],
  ])("can be fixed at %d by the host", async ([rate, options, gap]) => {
    const fixed = await serve([...ROAM, "--patch-rate", String(rate)]);
    onTestFinished(() => fixed.stop());
    const room = await plainClient(fixed.url, options);
    await expect.poll(() => room.state.tick).toBeGreaterThan(4);
    const gaps = watchGaps(room);
    await expect.poll(() => gaps.length).toBeGreaterThan(10);
    expect(new Set(gaps)).toEqual(new Set([gap]));
  });
});

test("one stamped input from a plain SDK client moves its player for 12 ticks, and its receipt says when it came", async () => {
  const room = await plainClient(server.url);
  const self = room.state.players.get(room.sessionId);
  const from = self.x;
  const input = room.input();
  const sentInTick = room.state.tick;
  Object.assign(input.data, { moveX: 1, tick: sentInTick + 2 });
  input.send();
  await expect.poll(() => self.x !== from && self.vx === 0).toBe(true);
  expect((self.x - from + room.state.map.width) % room.state.map.width).toBe(12 * 8);
  expect(input.lastProcessed).toBe(1);
  const arrivalTick = room.clock.lastServerTime() / (1000 / 30);
  expect(arrivalTick).toBeGreaterThan(sentInTick - 1);
  expect(arrivalTick).toBeLessThan(room.state.tick - 11);
});

test("a client in the SDK's unreliable mode plays too", async () => {
  const warned = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warned.mockRestore());
  const room = await plainClient(server.url);
  const input = room.input({ mode: "unreliable" });
  input.data.moveY = 1;
  const timer = setInterval(() => input.send(), 1000 / 30);
  onTestFinished(() => clearInterval(timer));
  await expect.poll(() => room.state.players.get(room.sessionId).vy).toBe(8);
  await expect.poll(() => input.lastProcessed).toBeGreaterThan(5);
  expect(input.lastProcessed).toBeLessThanOrEqual(input.sentCount);
});

test("a join that is confirmed and left with a trailing zero, as the Defold SDK does, is an ordinary one", async () => {
  const { send } = Connection.prototype;
  const padded = vi.spyOn(Connection.prototype, "send").mockImplementation(function (bytes) {
    send.call(this, bytes.length === 1 ? Uint8Array.of(bytes[0], 0) : bytes);
  });
  onTestFinished(() => padded.mockRestore());
  const room = await new Client(server.url).create("match", { private: true });
  await expect.poll(() => room.state.players?.size).toBe(1);
  expect(await room.leave()).toBe(4000);
  expect(padded.mock.calls).toHaveLength(2);
});
