// The server runs in this process, so that what plain SDK clients decode can be held against its own state.
import { matchMaker } from "@colyseus/core";
import { Encoder } from "@colyseus/schema";
import { Client } from "@colyseus/sdk";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { createServer } from "../server/create-server.ts";
import { createMap } from "../shared/map/game-map.ts";
import { scratch } from "./support/cli.ts";

const FIELDS = ["name", "x", "y", "vx", "vy", "since", "aim", "life", "flags", "team", "health", "effects"];
const torus = (name, width, height) => createMap({ name, width, height, edgeX: "wrap", edgeY: "wrap" });
const GHOST_X = 321.12109375;
const stand = () => ({});
const modes = [
  {
    name: "statues",
    endless: true,
    bot: stand,
    setup(world) {
      for (let line = 0; line < 60; line++) world.info.set(`line ${line}`, "words ".repeat(150));
    },
  },
  { name: "traffic", endless: true },
  {
    name: "ghosts",
    endless: true,
    bot: stand,
    spawnPoint: (_, { bot }) => (bot ? { x: GHOST_X, y: 100 } : { x: 100, y: 100 }),
    join: (_, player) => void Object.assign(player.shown, { word: player.bot ? "ectoplasm" : "" }),
    sees: (_, viewer, body) => !body.bot || viewer?.name === "Medium",
  },
  // The bots stand 700 units to the left of the people, across the seam.
  { name: "lookout", endless: true, bot: stand, spawnPoint: (_, { bot }) => ({ x: bot ? 5400.5 : 100, y: 100 }) },
];
const data = scratch();
const complaints = [];
let server;

async function serveWith(options) {
  const settings = { port: 0, dataDir: data.path, logLevel: "silent", maxPlayers: 2000 };
  server = await createServer({ ...settings, modes, ...options });
}

beforeAll(() => {
  for (const level of ["warn", "error"]) vi.spyOn(console, level).mockImplementation((text) => complaints.push(text));
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(data.remove);

async function enter(mode, options) {
  const room = await new Client(server.url).joinOrCreate("match", { name: "Ada", mode, ...options });
  room.reconnection.enabled = false;
  // The state follows the client's answer to its join, so no frame with any of it has come yet.
  room.frames = [];
  room.connection.transport.ws.addEventListener("message", ({ data }) => room.frames.push(Buffer.from(data)));
  await new Promise((resolve) => room.onStateChange.once(resolve));
  return room;
}

function hold(room, fields) {
  const input = room.input();
  Object.assign(input.data, fields);
  const timer = setInterval(() => input.send(), 1000 / 30);
  onTestFinished(() => clearInterval(timer));
}

const serverState = (room) => matchMaker.getLocalRoomById(room.roomId).state;

test("a client decodes the server's state when it is many times the encoder's buffer", async () => {
  await serveWith({ maps: [torus("pocket", 1200, 1000)], bots: 600 });
  onTestFinished(() => server.close());
  const [first, second] = [await enter("statues"), await enter("statues")];
  const lasting = ({ tick, own, ...rest }) => rest;
  expect(JSON.stringify(second.state.info).length).toBeGreaterThan(3 * Encoder.BUFFER_SIZE);
  for (const room of [first, second]) {
    await expect.poll(() => room.state.playerCount).toBe(602);
    await expect.poll(() => lasting(room.state.toJSON())).toEqual(lasting(serverState(room).toJSON()));
    expect(room.state.players.size).toBe(602);
  }
});

test("clients that join one by one, while bodies enter and leave their views, miss no field", async () => {
  await serveWith({ maps: [torus("plain", 3000, 3000)], bots: 150, viewRadius: 600 });
  onTestFinished(() => server.close());
  const seen = { entered: 0, left: 0, incomplete: [] };
  for (let count = 0; count < 20; count++) {
    const room = await enter("traffic");
    let before = new Set(room.state.players.keys());
    room.onStateChange(({ players }) => {
      for (const [id, player] of players) {
        if (FIELDS.some((field) => player[field] === undefined)) seen.incomplete.push(player.toJSON());
        if (!before.delete(id)) seen.entered++;
      }
      seen.left += before.size;
      before = new Set(players.keys());
    });
    hold(room, { moveX: Math.cos(count), moveY: Math.sin(count) });
    if (count % 4 === 3) await room.leave();
  }
  await expect.poll(() => Math.min(seen.entered, seen.left)).toBeGreaterThan(100);
  expect(seen.incomplete).toEqual([]);
});

test("a body that stands still comes into view across a seam with all its fields", async () => {
  await serveWith({ maps: [torus("road", 6000, 1000)], bots: 1, viewRadius: 600 });
  onTestFinished(() => server.close());
  const room = await enter("lookout");
  expect([...room.state.players.keys()]).toEqual([room.sessionId]);
  hold(room, { moveX: -1 });
  await expect.poll(() => room.state.players.size).toBe(2);
  const [id, statue] = [...room.state.players].find(([key]) => key !== room.sessionId);
  expect(statue).toMatchObject({ x: 5400.5, y: 100, vx: 0, vy: 0, health: 100 });
  expect(Object.keys(statue.toJSON())).toEqual(FIELDS);
  expect(statue.toJSON()).toEqual(serverState(room).players.get(id).toJSON());
});

test.each([1200, 6000])(
  "on a map %i wide, what `sees` hides is in no frame of a player or a spectator",
  async (width) => {
    await serveWith({ maps: [torus("manor", width, 1000)], bots: 1, viewRadius: 1100 });
    onTestFinished(() => server.close());
    const rooms = [];
    for (const options of [{ name: "Medium" }, {}, { spectate: true }]) rooms.push(await enter("ghosts", options));
    rooms[2].send("watch", "bot:1");
    const { tick } = rooms[2].state;
    await expect.poll(() => rooms.every(({ state }) => state.tick > tick + 8), { timeout: 10_000 }).toBe(true);
    const secrets = ["ectoplasm", Buffer.from(Float32Array.of(GHOST_X).buffer)];
    const found = rooms.map(({ frames }) => secrets.filter((secret) => Buffer.concat(frames).includes(secret)).length);
    expect(found).toEqual([2, 0, 0]);
  },
);
