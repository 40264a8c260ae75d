import { describe, expect, test } from "vitest";
import { Paint } from "../../client/net/paint.ts";
import { createMap } from "../../shared/map/game-map.ts";
import { decodeRadar } from "../../shared/protocol/radar.ts";
import { World } from "../../shared/sim/world.ts";
import { expectFaithful, forbidComplaints } from "./testing/checks.ts";
import { SyncedRoom } from "./testing/synced-room.ts";

/** A cloaked body is seen by its own team alone. Everyone paints where it stands. */
const mode = {
  name: "cloaks",
  endless: true,
  weapon: { speed: 40, radius: 2, range: 600, reloadTicks: 4 },
  things: { mine: { label: "", color: 0, radius: 8, pointer: true } },
  sees: (_world, viewer, body) => !body.shown.cloaked || viewer?.team === body.team,
  tick(world) {
    for (const { x, y, team } of world.players) world.paintCell(Math.floor(y / 40) * 100 + Math.floor(x / 40), team);
  },
};
const grid = { kind: "square", columns: 100, rows: 100, cellSize: 40, cells: new Uint8Array(10_000) };
const map = createMap({ edgeX: "wrap", edgeY: "wrap", grid });

forbidComplaints();

describe.each([
  { kind: "a large map", viewRadius: 1100 },
  { kind: "a small map, whose view is otherwise shared", viewRadius: 5000 },
])("on $kind", ({ viewRadius }) => {
  function setUp(spyAt) {
    const world = new World({ mode, map });
    const room = new SyncedRoom(world, viewRadius);
    const clients = { me: room.join("me", { x: 500, y: 500 }), spy: room.join("spy", spyAt) };
    clients.friend = room.join("friend", { x: 500, y: 1300 });
    const [me, spy, friend] = world.players;
    me.team = 1;
    spy.team = friend.team = 2;
    spy.shown.cloaked = true;
    return { world, room, clients, spy };
  }

  test("a client's bytes are the very same, wherever the hidden bodies are and whatever they do", () => {
    // Each spy keeps to one chunk of paint, as the count of chunks that were ever made shows in later ids.
    const run = ({ at, input, note }) => {
      const { world, room, clients, spy } = setUp(at);
      const mine = Object.assign(world.addThing("mine", at), { team: 2, vx: input.moveX });
      mine.shown.cloaked = true;
      const [survey, follower] = [room.join(""), room.join("")];
      follower.viewer.watching = "spy";
      room.inputs.set("me", { fire: true, aim: 0 });
      for (let patch = 0; patch < 40; patch++) {
        room.inputs.set("spy", patch % 2 ? input : { moveX: -input.moveX, moveY: -input.moveY });
        spy.shown.note = `${note} ${patch}`;
        spy.health = 100 - patch * note.length;
        room.patch(1, 1 + (patch % 2));
        if (patch === 20) clients.late = room.join("");
        if (patch > 0) spy.x = at.x;
      }
      expect(clients.friend.seen.things.size).toBe(1);
      return [clients.me, clients.friend, survey, follower, clients.late].map(({ frames }) => Buffer.concat(frames));
    };
    const first = run({ at: { x: 1100.5, y: 1100.25 }, input: { moveX: 1, moveY: 0, fire: true, aim: 1 }, note: "a" });
    const second = run({ at: { x: 160.75, y: 1750.5 }, input: { moveX: 0.1, moveY: 0.1, aim: 2 }, note: "bb" });
    expect(first.map((bytes, at) => bytes.equals(second[at]))).toEqual([true, false, true, true, true]);
    expect(first.map((bytes) => bytes.includes('"a 30"'))).toEqual([false, true, false, false, false]);
  });

  test("a body comes and goes in the patch in which `sees` changes, and a player always has itself", () => {
    const { world, room, clients, spy } = setUp({ x: 900, y: 900 });
    const held = [true, false, true, false].map((cloaked) => {
      spy.shown.cloaked = cloaked;
      room.patch();
      expectFaithful(room, clients.me);
      return clients.me.seen.players.has("spy");
    });
    expect(held).toEqual([false, true, false, true]);
    world.mode = { ...mode, sees: () => false };
    room.patch();
    expect([...clients.spy.seen.players.keys()]).toEqual(["spy"]);
  });

  test.each([true, false])("a shot tells where it stopped only if its victim is seen (cloaked: %s)", (cloaked) => {
    const { world, room, clients, spy } = setUp({ x: 800, y: 500 });
    spy.shown.cloaked = cloaked;
    room.inputs.set("me", { fire: true, aim: 0 });
    room.patch(10);
    expect(world.player("me").hits).toBeGreaterThan(0);
    const struck = ({ seen }) => seen.players.get("me").struckDistance;
    expect([struck(clients.me), struck(clients.friend)]).toEqual([cloaked ? undefined : 282, 282]);
  });

  test("paint beside a hidden body waits until the body has gone", () => {
    const { world, room, clients, spy } = setUp({ x: 700, y: 900 });
    const paint = new Paint(map.terrain);
    const knownTo = ({ seen }, cell) => {
      room.patch();
      paint.receive(seen);
      return paint.cells[cell];
    };
    spy.shown.cloaked = false;
    expect(knownTo(clients.me, 22 * 100 + 17)).toBe(2);
    spy.shown.cloaked = true;
    spy.x += 40;
    expect([knownTo(clients.me, 22 * 100 + 18), clients.me.seen.paint.has("1616")]).toEqual([0, true]);
    world.spawn(spy, { x: 3000, y: 3000 });
    expect(knownTo(clients.me, 22 * 100 + 18)).toBe(2);
  });

  test("old paint reaches a newcomer whole, so that no hole in it marks a hidden body", () => {
    const { room } = setUp({ x: 700, y: 900 });
    for (let patch = 0; patch < 70; patch++) room.patch();
    const newcomer = room.join("newcomer", { x: 600, y: 900 });
    room.patch();
    expect([newcomer.seen.players.has("spy"), newcomer.seen.paint.has("1616")]).toEqual([false, true]);
  });
});

test("each client's radar has the players that it may see, and no paint", () => {
  const world = new World({ mode, map });
  const room = new SyncedRoom(world);
  const [me, friend] = [room.join("me", { x: 10, y: 10 }), room.join("friend", { x: 1010, y: 10 })];
  room.add("spy", { x: 2010, y: 2010 }).shown.cloaked = true;
  world.player("me").team = 1;
  room.patch();
  const radarOf = ({ seen }) => decodeRadar(seen.radar, world.space);
  expect([radarOf(me).blips.length, radarOf(friend).blips.length, radarOf(me).paint]).toEqual([2, 3, null]);
});
