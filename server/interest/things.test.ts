import { expect, test } from "vitest";
import { createMap } from "../../shared/map/game-map.ts";
import { World } from "../../shared/sim/world.ts";
import { apart, forbidComplaints } from "./testing/checks.ts";
import { SyncedRoom } from "./testing/synced-room.ts";

const look = { label: "", color: 0 };
const things = {
  dot: { ...look, radius: 4 },
  moon: { ...look, radius: 100 },
  goal: { ...look, radius: 9, pointer: true },
};
const mode = { name: "dots", endless: true, things };
const CORNER = { x: 10, y: 10 };

function roomOf(side, dots, area) {
  const world = new World({ mode, map: createMap({ width: side, height: side, edgeX: "wrap", edgeY: "wrap" }) });
  for (let n = 0; n < dots; n++) world.addThing("dot", world.randomPlace(area));
  return new SyncedRoom(world);
}

const sourcesSeen = (room, client) =>
  new Set([...client.seen.things.keys()].map((key) => room.mirror.things.layer.get(key).source));

forbidComplaints();

test("among 5,000 small things, all that is within the sight radius is there, also for a player who has grown", () => {
  const room = roomOf(4400, 5000);
  const { world } = room;
  const client = room.join("me", CORNER);
  const me = world.player("me");
  const near = world.addThing("moon", { x: 10 - 700, y: 10 });
  const huge = Object.assign(world.addThing("moon", { x: 10, y: 10 - 1700 }), { radius: 900 });
  const missing = (sight) => {
    room.patch();
    const seen = sourcesSeen(room, client);
    expect([seen.has(near), seen.has(huge), seen.size < 4000]).toEqual([true, true, true]);
    return [...world.things].filter(
      (thing) => !seen.has(thing) && apart(world.space, me, thing) - thing.radius < sight,
    );
  };
  expect(missing(820)).toEqual([]);
  me.radius = 64;
  expect(missing(2 * 820)).toEqual([]);
});

test("past 4,096 things, a player and a spectator go without the smallest and farthest", () => {
  const room = roomOf(8000, 4300, { x: 100, y: 100, width: 500, height: 500 });
  const { world } = room;
  const [client, spectator] = [room.join("me", CORNER), room.join("")];
  const moon = world.addThing("moon", { x: 1100, y: 10 });
  room.patch(5);
  for (const seen of [sourcesSeen(room, client), sourcesSeen(room, spectator)])
    expect([seen.size, seen.has(moon)]).toEqual([4096, true]);
  const seen = sourcesSeen(room, client);
  const lacking = [...world.things].filter((thing) => !seen.has(thing));
  expect(Math.min(...lacking.map((dot) => apart(world.space, CORNER, dot)))).toBeGreaterThan(650);
});

test("the 16 oldest things that the page points to are sent from anywhere, and through their jumps", () => {
  const room = roomOf(8000, 0);
  const client = room.join("me", CORNER);
  for (let n = 0; n < 8; n++) room.join(`other${n}`, CORNER);
  const goals = Array.from({ length: 18 }, () => room.world.addThing("goal", { x: 4000, y: 4000 }));
  room.patch();
  expect(sourcesSeen(room, client)).toEqual(new Set(goals.slice(0, 16)));
  room.world.removeThing(goals[0]);
  room.patch();
  goals[1].x = 3000;
  room.patch();
  expect(sourcesSeen(room, client)).toEqual(new Set(goals.slice(1, 17)));
  expect(client.seen.things.get(room.keyOf(goals[1]))).toMatchObject({ x: 3000, life: 1 });
});

test("a thing that a mode puts somewhere else widens nobody's view", () => {
  const room = roomOf(8000, 300);
  const client = room.join("me", CORNER);
  const before = sourcesSeen(room, client);
  const far = [...room.world.things].find((dot) => apart(room.world.space, CORNER, dot) > 4000);
  Object.assign(far, { x: 100, y: 100 });
  room.patch();
  expect(sourcesSeen(room, client)).toEqual(new Set([...before, far]));
});
