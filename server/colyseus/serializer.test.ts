import { describe, expect, test } from "vitest";
import { createMap } from "../../shared/map/game-map.ts";
import { CellReader } from "../../shared/protocol/cells.ts";
import { readEvents } from "../../shared/protocol/events.ts";
import { readMover } from "../../shared/protocol/movers.ts";
import { readShown } from "../../shared/protocol/shown.ts";
import { Random } from "../../shared/sequence/random.ts";
import { rulesOf } from "../../shared/sim/define-mode.ts";
import { loadMovement } from "../../shared/sim/load-movement.ts";
import { blankMover } from "../../shared/sim/mover.ts";
import { World } from "../../shared/sim/world.ts";
import { expectFaithful, forbidComplaints } from "../interest/testing/checks.ts";
import { SyncedRoom } from "../interest/testing/synced-room.ts";

const things = { ball: { label: "", color: 0, radius: 20, solid: true, bounce: 0.9, drag: 0.01 } };
const plain = { name: "plain", endless: true, things };
const open = (side, edge = "wrap") =>
  createMap({ x: -300, y: 50, width: side, height: side, edgeX: edge, edgeY: edge });
const roomOf = (mode = plain, map = open(1500)) => new SyncedRoom(new World({ mode, map }));
const bytesOf = (client, action) => {
  const before = client.bytes;
  action();
  return client.bytes - before;
};

forbidComplaints();

const HOP = `export default (body, input, touching) => {
  body.memory[3] = (body.memory[3] + 0.25) % 9;
  body.vx = input.moveX * (input.buttons.hop ? 20 : 5);
  body.vy = touching.below ? -9 : body.vy + 0.5;
}`;

test.each([
  { movement: { kind: "direct" }, solid: false, edge: "wrap" },
  { movement: { kind: "thrust", acceleration: 0.55, drag: 0.02 }, solid: true, edge: "wrap" },
  { movement: { kind: "forward", turnRate: 0.2 }, solid: false, edge: "clamp" },
  {
    movement: { kind: "custom", module: `data:text/javascript,${encodeURIComponent(HOP)}` },
    solid: true,
    edge: "clamp",
  },
])("under $movement.kind movement, at either rate and in either form, clients know each body exactly", async (how) => {
  const mode = { ...plain, movement: how.movement, solid: how.solid, buttons: ["hop"] };
  await loadMovement(mode);
  const room = new SyncedRoom(new World({ mode, map: open(900, how.edge) }), how.solid ? 5000 : 300);
  const { world } = room;
  const random = new Random(4);
  const [long, short] = [room.join("long"), room.join("short")];
  for (let n = 0; n < 8; n++) room.add(`p${n}`);
  world.addThing("ball", world.randomPlace()).vx = 9;
  const exact = ({ x, y, vx, vy, pushX, pushY, heading, speed, radius, mass, memory, touchBits, alive }) => {
    const touching = how.movement.kind === "custom" && touchBits;
    return JSON.stringify([x, y, vx, vy, pushX, pushY, heading, speed, radius, mass, memory, touching, alive]);
  };
  for (let patch = 0; patch < 120; patch++) {
    short.view.shortMotion = patch >= 5;
    const someone = random.pick(world.players);
    const move = { moveX: random.between(-1, 1), moveY: random.between(-1, 1) };
    room.inputs.set(someone.id, { ...move, buttons: { hop: patch % 3 === 0 } });
    if (patch % 4 === 0) world.push(someone, { x: move.moveY * 90, y: 7 });
    if (patch % 7 === 0) Object.assign(someone, { radius: 10 + (patch % 3) * 6, mass: 1 + (patch % 2) / 3 });
    if (patch % 9 === 0) world.spawn(someone, world.randomPlace());
    room.patch(1, 1 + random.below(2));
    for (const client of [long, short]) {
      expectFaithful(room, client);
      for (const player of world.players) {
        const mover = blankMover();
        const known = readMover(client.seen, world.space, rulesOf(mode), player.id, mover);
        expect(known).toBe(how.solid || player.id === client.id);
        if (known) expect(exact(mover)).toBe(exact(player));
        if (known && how.solid) expect(Math.abs(mover.input.moveX - player.input.moveX)).toBeLessThan(0.04);
      }
    }
  }
  expect(short.bytes).toBeLessThan(0.9 * long.bytes);
});

test("a sync that was never sent costs a client with short motion nothing", () => {
  const room = roomOf({ ...plain, movement: { kind: "thrust", acceleration: 0.1 } });
  const client = room.join("me");
  client.view.shortMotion = true;
  room.inputs.set("me", { moveX: 1 });
  room.patch(3);
  const { applyPatches } = room.serializer;
  room.serializer.applyPatches = () => {};
  room.patch();
  room.serializer.applyPatches = applyPatches;
  room.patch(2);
  expectFaithful(room, client);
});

describe("a client that reconnects with its old decoder", () => {
  function crowd(takeovers, ids) {
    const world = new World({ mode: plain, map: open(3000), seed: 1 + takeovers });
    const room = new SyncedRoom(world, 600, takeovers);
    for (const [n, id] of ids.entries()) {
      room.add(id).shown.id = id;
      world.addThing("ball", world.randomPlace());
      room.inputs.set(id, { moveX: Math.cos(n), moveY: Math.sin(n) });
    }
    return room;
  }
  const ids = Array.from({ length: 80 }, (_, n) => `p${n}`);

  test.each(["the same server", "another server"])("has just the state of %s, and keeps no more", (server) => {
    let room = crowd(0, ids);
    const before = room.open("p0").confirm();
    const self = before.seen.players.get("p0");
    room.patch(40);
    room.drop(before);
    if (server === "another server") room = crowd(1, ids.toReversed());
    room.patch(20);
    const client = room.open("p0", before.decoder).confirm();
    const fresh = room.open("p0").confirm();
    expect(client.seen.toJSON()).toEqual(fresh.seen.toJSON());
    expect(client.decoder.root.refs.size).toBe(fresh.decoder.root.refs.size);
    expect(client.seen.players.get("p0") === self).toBe(server === "the same server");
    room.drop(fresh);
    room.drop(client);
    const last = room.open("p0", client.decoder).confirm();
    room.patch(40);
    expectFaithful(room, last);
    expect(last.seen.players.size).toBe(last.view.sights[0].entries.length);
  });
});

test("when 20 things are replaced in each patch, a decoder's keys follow those that are alive", () => {
  const room = roomOf();
  const { world } = room;
  const [sdk, library] = [room.join("sdk"), room.join("library")];
  library.view.shortMotion = true;
  const lastSeen = new Map();
  for (let patch = 0; patch < 120; patch++) {
    for (const thing of [...world.things]) world.removeThing(thing);
    for (let n = 0; n < 20; n++) world.addThing("ball", { x: n * 60, y: 900 });
    room.patch();
    // A key rests for half a second before it names another thing.
    for (const key of sdk.seen.things.keys()) expect(world.tick - (lastSeen.get(key) ?? -99)).toBeGreaterThan(15);
    for (const key of sdk.seen.things.keys()) lastSeen.set(key, world.tick);
  }
  const keys = ({ seen }) => Object.keys(seen.things.journal.indexByKey).length;
  expect([keys(sdk), keys(library), sdk.seen.things.size]).toEqual([180, 20, 20]);
});

test("`shown` sends the keys that changed and no others, and a latecomer gets them all", () => {
  const room = roomOf();
  const client = room.join("me");
  const ball = room.world.addThing("ball", { x: 0, y: 900 });
  const quiet = () => bytesOf(client, () => room.patch());
  Object.assign(ball.shown, { motto: "x".repeat(60), count: 1, lit: true, text: "1" });
  room.patch(2);
  const idle = quiet();
  const read = ({ seen }) => readShown(seen.things.get(room.keyOf(ball)));
  const first = read(client);
  expect(first).toEqual(ball.shown);
  ball.shown.count = 1;
  expect([quiet(), read(client) === first]).toEqual([idle, true]);
  ball.shown.count = 2.5;
  expect(quiet() - idle).toBe(10);
  ball.shown.lit = undefined;
  delete ball.shown.motto;
  room.patch();
  expect([read(client), read(room.join("late"))]).toEqual(Array(2).fill({ count: 2.5, text: "1" }));
  ball.shown = {};
  room.patch();
  expect(read(client)).toEqual({});
});

test("events come once, in order, and one for a player is in nobody else's bytes", () => {
  const room = roomOf({ ...plain, join: (world, player) => world.emit("welcome", player.id, player) });
  const { world } = room;
  const other = room.join("other");
  const me = room.open(room.add("me").id);
  const heard = ({ seen, id }) => readEvents(seen, id).map(({ name, data }) => `${name} ${data}`);
  room.patch(2);
  me.confirm();
  room.patch();
  expect(heard(me)).toEqual(["welcome me"]);
  for (let round = 0; round < 2; round++) {
    for (const [n, to] of [undefined, "me", "me", undefined, "me"].entries())
      world.emit(to ? "secret" : "all", n, world.player(to));
    room.patch();
    expect(heard(me)).toEqual(["all 0", "secret 1", "secret 2", "all 3", "secret 4"]);
    expect([heard(other), heard(room.join(""))]).toEqual([["all 0", "all 3"], []]);
  }
  room.patch();
  expect(heard(me)).toEqual([]);
  expect(Buffer.concat(other.frames).includes("secret")).toBe(false);
});

test("changed cells reach everyone, at a cost that follows the changes and not the map or the match's length", () => {
  const grid = { kind: "square", columns: 500, rows: 500, cellSize: 40, cells: new Uint8Array(250_000) };
  const map = createMap({ edgeX: "wrap", edgeY: "wrap", grid });
  const room = roomOf(plain, map);
  const random = new Random(2);
  const follow = (client) => {
    const [reader, cells] = [new CellReader(), new Map()];
    const set = (cell, value) => (value === 0 ? cells.delete(cell) : cells.set(cell, value));
    return () => {
      reader.read(client.seen, { reset: () => cells.clear(), set });
      return cells;
    };
  };
  const client = room.join("me", { x: 100, y: 100 });
  const known = follow(client);
  const truth = new Map();
  const emptyState = room.join("").bytes;
  room.patch();
  const bytes = bytesOf(client, () => {
    for (let patch = 0; patch < 200; patch++) {
      for (let count = 0; count < 5; count++) {
        const [cell, value] = [200_000 + random.below(50), random.below(3)];
        room.world.setCell(cell, value);
        if (value === 0) truth.delete(cell);
        else truth.set(cell, value);
      }
      room.patch();
      expect(known()).toEqual(truth);
    }
  });
  expect(bytes / 1000).toBeLessThan(10);
  const late = room.join("");
  expect(follow(late)()).toEqual(truth);
  expect(late.bytes - emptyState).toBeLessThan(12 * (2 * truth.size + 256));
  room.world = new World({ mode: plain, map, tick: room.world.tick });
  room.world.setCell(7, 1);
  room.world.addPlayer({ id: "me", name: "" });
  room.patch();
  expect(known()).toEqual(new Map([[7, 1]]));
});
