// Follows docs/protocol.md with the plain SDK, and imports none of the project's code.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client, getStateCallbacks } from "@colyseus/sdk";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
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

async function enter(name, { url = server.url, ...options } = {}) {
  const room = await new Client(url).joinOrCreate("match", { name, ...options });
  room.reconnection.enabled = false;
  onTestFinished(() => room.connection.isOpen && room.leave());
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

test("a client that asks for short motion, and applies it as described, has the positions that another has", async () => {
  const [short, long] = [await enter("Short"), await enter("Long")];
  const halves = (pair = 0, bits = 16) =>
    [pair, pair >>> bits].map((half) => ((half << (32 - bits)) >> (32 - bits)) / 256);
  let turns = 0;
  short.onStateChange((state) => {
    for (const [id, player] of state.players) {
      if ((player.smallTurn ?? player.turn) === undefined) continue;
      const [turnX, turnY] = player.smallTurn === undefined ? halves(player.turn) : halves(player.smallTurn, 8);
      const [driftX, driftY] = halves(player.drift);
      const { x, y } = position(state, id);
      Object.assign(player, { x: x + turnX + driftX, y: y + turnY + driftY, since: state.tick });
      Object.assign(player, { vx: player.vx + turnX, vy: player.vy + turnY });
      Object.assign(player, { smallTurn: undefined, turn: undefined, drift: undefined });
      turns++;
    }
  });
  short.send("shortMotion");
  hold(long, {});
  long.onStateChange(({ tick }) => Object.assign(long.input().data, { moveX: Math.sin(tick), moveY: tick % 3 }));
  const [shortSeen, longSeen] = await Promise.all([short, long].map((room) => record(room, long.sessionId, 30)));
  const atTicksOf = (seen, other) => seen.filter(({ tick }) => other.some((sample) => sample.tick === tick));
  expect(atTicksOf(shortSeen, longSeen)).toEqual(atTicksOf(longSeen, shortSeen));
  expect(Math.min(turns, atTicksOf(shortSeen, longSeen).length)).toBeGreaterThan(5);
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

test("a message that the server does not know is turned down by name, and the client plays on", async () => {
  const room = await enter("Chatty");
  const errors = [];
  room.onError((code, message) => errors.push(`${code} ${message.split(":")[0]}`));
  room.send("chat", { text: "hello" });
  room.send("pause");
  room.sendBytes(7, Uint8Array.of(1, 2));
  await expect(room.request("scores")).rejects.toMatchObject({ code: 400 });
  await room.request("map");
  await expect(room.request("map")).rejects.toThrow(/^bad-request: .* once/);
  expect(errors).toEqual(Array(3).fill("400 bad-request"));
  hold(room, { moveX: 1 });
  await expect.poll(() => room.state.players.get(room.sessionId).vx).toBe(8);
});

test.for([
  [{ spectate: "1" }, false],
  [{ spectate: "true" }, false],
  [{ spectate: "0", mode: "", map: null }, true],
  [{ mode: "roam" }, true],
  [{ map: "tube" }, true],
])("%j joins the same room, and has a seat: %s", async ([options, seated]) => {
  const [first, second] = [await enter("First"), await enter("Second", options)];
  expect([second.roomId, second.state.players.has(second.sessionId)]).toEqual([first.roomId, seated]);
});

test("every collection is in the first state, even for a spectator of an empty room", async () => {
  const { state } = await enter("Alone", { spectate: true, map: "void" });
  expect(state.toJSON()).toMatchObject({ players: {}, own: {}, things: {}, paint: {}, scores: {}, info: {} });
});

test("callbacks follow players into and out of view, and through the SDK's own reconnection", async () => {
  const file = join(folder.path, "field.json");
  writeFileSync(file, JSON.stringify({ version: 1, width: 1200, height: 1200, edgeX: "wrap", edgeY: "wrap" }));
  const busy = await serve([
    "--map",
    file,
    "--mode",
    "roam",
    "--bots",
    "150",
    "--max-players",
    "200",
    "--view-radius",
    "50",
  ]);
  onTestFinished(() => busy.stop());
  const printed = ["warn", "error"].map((level) => vi.spyOn(console, level));
  vi.spyOn(console, "info").mockImplementation(() => {});
  onTestFinished(() => vi.restoreAllMocks());

  const room = await enter("Listener", { url: busy.url });
  const $ = getStateCallbacks(room);
  const known = new Map();
  const faults = [];
  let removed = 0;
  $(room.state).players.onAdd((player, id) => {
    if (known.has(id)) faults.push(`${id} was added twice`);
    known.set(id, player.x);
    $(player).listen("x", (x) => known.set(id, x));
  });
  $(room.state).players.onRemove((_, id) => {
    if (!known.delete(id)) faults.push(`${id} was removed twice`);
    removed++;
  });
  room.onStateChange(({ players }) => {
    if (players.size !== known.size) faults.push(`${known.size} known of ${players.size}`);
    for (const [id, { x }] of players) if (known.get(id) !== x) faults.push(`${id} is at ${x}, not ${known.get(id)}`);
  });
  hold(room, { moveX: 1 });
  await expect.poll(() => removed).toBeGreaterThan(10);

  Object.assign(room.reconnection, { enabled: true, minUptime: 0, minDelay: 500 });
  await new Promise((resolve) => {
    room.onReconnect(resolve);
    room.connection.close();
  });
  removed = 0;
  await expect.poll(() => removed > 10 && room.state.players.get(room.sessionId).vx).toBe(8);
  expect(faults).toEqual([]);
  expect(printed.flatMap((spy) => spy.mock.calls)).toEqual([]);
});
