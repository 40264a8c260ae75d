// The server runs in this process, so that the test can move its clock.
import { afterEach, expect, test, vi } from "vitest";
import { createServer } from "../server/index.ts";
import { createRoom, joinRoom, refusal, resume } from "./support/hosting.ts";

const AWAY = 4;
let server;

afterEach(async () => {
  await server.close();
  vi.useRealTimers();
});

test("a room holds a dropped player's seat for 30 s, and then gives it up", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"], shouldAdvanceTime: true });
  const dataless = { replayMegabytes: 0, logLevel: "silent" };
  server = await createServer({ port: 0, maps: ["void"], bots: 0, ...dataless });
  const stayer = await createRoom(server.url, { mode: "roam" });
  const goner = await joinRoom(server.url, stayer);
  const seat = () => stayer.state.players.get(goner.sessionId);
  await goner.leave(false);
  await expect.poll(() => seat().flags & AWAY).toBe(AWAY);

  const droppedAtTick = stayer.state.tick;
  let lastHeldAtTick;
  stayer.onStateChange(({ tick }) => {
    if (seat()) lastHeldAtTick = tick;
  });
  await vi.advanceTimersByTimeAsync(31_000);
  await expect.poll(seat).toBeUndefined();
  expect((lastHeldAtTick - droppedAtTick) / 30).toBeCloseTo(30, 0);
  expect(await refusal(resume(server.url, goner.reconnectionToken))).toBe("410 seat-gone");
});
