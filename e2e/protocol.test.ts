// Follows docs/protocol.md with the plain SDK, and imports none of the project's code.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@colyseus/sdk";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { scratch, serve } from "./support/cli.ts";

const MAP = { x: -70_000.5, y: -100, width: 300, height: 200, edgeX: "wrap", edgeY: "clamp" };
const folder = scratch();
let server;

beforeAll(async () => {
  const file = join(folder.path, "tube.json");
  writeFileSync(file, JSON.stringify({ version: 1, ...MAP }));
  server = await serve(["--map", file, "--mode", "roam", "--bots", "0"]);
});

afterAll(async () => {
  await server.stop();
  folder.remove();
});

async function enter(name) {
  const room = await new Client(server.url).joinOrCreate("match", { name });
  onTestFinished(() => room.leave());
  await new Promise((resolve) => room.onStateChange.once(resolve));
  return room;
}

function position(state, id) {
  const { map, tick } = state;
  const player = state.players.get(id);
  const along = (at, velocity, min, size, edge) => {
    const value = at + velocity * (tick - player.since);
    return edge === "wrap" ? min + ((((value - min) % size) + size) % size) : value;
  };
  return {
    tick,
    x: along(player.x, player.vx, map.x, map.width, map.edgeX),
    y: along(player.y, player.vy, map.y, map.height, map.edgeY),
  };
}

/** Sends an input `perTick` times a tick until the test ends or the result is called. */
function hold(room, fields, perTick = 1) {
  const input = room.input();
  Object.assign(input.data, fields);
  const timer = setInterval(() => {
    for (let sent = 0; sent < perTick; sent++) input.send();
  }, 1000 / room.input().tickRate);
  onTestFinished(() => clearInterval(timer));
  return () => clearInterval(timer);
}

function record(room, id, count) {
  const seen = [];
  return new Promise((resolve) => {
    room.onStateChange((state) => seen.length < count && seen.push(position(state, id)) === count && resolve(seen));
  });
}

/** Units a tick to the right between consecutive patches. */
const speeds = (seen) => seen.slice(1).map(({ x, tick }, n) => ((x - seen[n].x + 300) % 300) / (tick - seen[n].tick));

test("the first state has the map, the phase and the player", async () => {
  const room = await enter("Ada");
  expect(room.state.map.toJSON()).toMatchObject(MAP);
  expect(room.state.phase).toBe("playing");
  expect(room.state.players.get(room.sessionId)).toMatchObject({ name: "Ada", vx: 0, vy: 0 });
  expect(room.input().tickRate).toBe(30);
});

test("another client finds a player crossing the seam at exactly 8 units a tick, however fast it sends", async () => {
  const [mover, watcher] = [await enter("Mover"), await enter("Watcher")];
  hold(mover, { moveX: 5 }, 10);
  await expect.poll(() => watcher.state.players.get(mover.sessionId)?.vx).toBe(8);
  const seen = await record(watcher, mover.sessionId, 45);
  expect(Math.max(...speeds(seen))).toBe(8);
  expect(speeds(seen).every((speed) => speed % 4 === 0)).toBe(true);
  expect(seen.some(({ x }, n) => x < seen[n - 1]?.x)).toBe(true);
  expect(seen.every(({ x }) => x >= MAP.x && x < MAP.x + MAP.width)).toBe(true);
  expect(seen.at(-1).tick - seen[0].tick).toBe(44 * 2);
});

test("a long vector is cut to length 1, and a clamped edge keeps the whole body inside", async () => {
  const room = await enter("Diver");
  const me = room.state.players.get(room.sessionId);
  hold(room, { moveX: 3, moveY: 4 });
  await expect.poll(() => position(room.state, room.sessionId).y).toBe(MAP.y + MAP.height - 16);
  await expect.poll(() => Math.abs(me.vx - 4.8) < 1 / 256 && me.vy === 0).toBe(true);
});

test("a client that stops sending comes to rest", async () => {
  const room = await enter("Quiet");
  const me = room.state.players.get(room.sessionId);
  const release = hold(room, { moveX: -1 });
  await expect.poll(() => me.vx).toBe(-8);
  release();
  await expect.poll(() => me.vx).toBe(0);
});

test("NaN and Infinity move nobody", async () => {
  const room = await enter("Odd");
  const { x, y } = position(room.state, room.sessionId);
  hold(room, { moveX: Number.NaN, moveY: Infinity, aim: -Infinity });
  await expect.poll(() => room.input().lastProcessed).toBeGreaterThan(5);
  expect(position(room.state, room.sessionId)).toMatchObject({ x, y });
});
