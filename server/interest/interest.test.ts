import { describe, expect, test } from "vitest";
import { Paint } from "../../client/net/paint.ts";
import { SimulatedRoom } from "../../client/net/testing/simulated-room.ts";
import { createMap } from "../../shared/map/game-map.ts";
import { decodeRadar } from "../../shared/protocol/radar.ts";
import { Random } from "../../shared/sequence/random.ts";
import { defineMode } from "../../shared/sim/define-mode.ts";
import { World } from "../../shared/sim/world.ts";
import { apart, expectFaithful, forbidComplaints } from "./testing/checks.ts";
import { SyncedRoom } from "./testing/synced-room.ts";

const mode = defineMode({ name: "open", endless: true, things: { ball: { label: "Ball", color: 0, radius: 40 } } });
const openWorld = (side, edge = "wrap") =>
  new World({ mode, map: createMap({ x: -300, y: 50, width: side, height: side, edgeX: edge, edgeY: edge }) });
const heading = (angle) => ({ moveX: Math.cos(angle), moveY: Math.sin(angle) });
const idsSeen = (client) => [...client.seen.players.keys()].sort();

forbidComplaints();

describe("through boosts, respawns, new rounds, joins and leaves", () => {
  test.each([
    { edge: "wrap", side: 5000, viewRadius: 1100, seed: 1, boosts: false },
    { edge: "wrap", side: 5000, viewRadius: 1100, seed: 2, boosts: true },
    { edge: "clamp", side: 4000, viewRadius: 700, seed: 3, boosts: true },
    { edge: "wrap", side: 1500, viewRadius: 150, seed: 4, boosts: true },
    { edge: "wrap", side: 8000, viewRadius: 700, seed: 5, boosts: true, grows: true },
  ])(
    "a view holds all that may be on screen and nothing far off: %o",
    ({ edge, side, viewRadius, seed, boosts, grows }) => {
      const random = new Random(seed);
      const room = new SyncedRoom(openWorld(side, edge), viewRadius);
      for (let n = 0; n < 6; n++) room.join(`p${n}`);
      for (let n = 6; n < 50; n++) room.add(`p${n}`);
      const spectator = room.join("");
      let hidden = 0;

      for (let patch = 0; patch < 160; patch++) {
        if (patch === 100) {
          const { map, tick, players } = room.world;
          room.world = new World({ map, mode, tick, seed });
          for (const { id, name } of players) room.world.addPlayer({ id, name });
        }
        const { world } = room;
        const chance = (share) => random.next() < share;
        for (const { id } of world.players) if (chance(0.07)) room.inputs.set(id, heading(random.between(0, 7)));
        if (boosts && chance(0.3)) random.pick(world.players).speed = random.pick([8, 12, 24]);
        if (chance(0.5)) world.spawn(random.pick(world.players), world.randomPlace());
        if (chance(0.3)) world.addThing("ball", world.randomPlace()).vx = boosts ? random.pick([0, 20, 127]) : 0;
        if (chance(0.2) && world.things.size > 0) world.removeThing(random.pick([...world.things]));
        for (const client of room.clients) if (client.bytes === 0 && chance(0.4)) client.confirm();
        if (chance(0.1)) room.open(room.add(`late${patch}`).id);
        if (chance(0.1)) room.leave(random.pick(world.players).id);
        if (chance(0.1)) spectator.viewer.watching = random.pick(world.players).id;
        if (grows && chance(0.3))
          random.pick([...world.players, ...world.things]).radius = random.pick([4, 16, 30, 90]);
        // The patch rate changes every second or so.
        room.patch(1, grows && Math.floor(patch / 20) % 2 === 1 ? 1 : 2);

        for (const client of room.clients.filter(({ bytes }) => bytes > 0)) {
          const centre = world.player(client.viewer.watching);
          expectFaithful(room, client);
          expect([...client.seen.own.keys()]).toEqual(client.id ? [client.id] : []);
          if (!centre) continue;
          // The screen's corner, and the 14 ticks by which the client's own player runs ahead.
          const screen = room.state.sightRadius * Math.sqrt(Math.max(1, centre.radius / 16)) + 14 * centre.speed;
          const bodies = [
            ...world.players.map((body) => ({ body, radius: body.radius, held: client.seen.players.has(body.id) })),
            ...[...world.things].map((body) => ({
              body,
              radius: body.radius,
              held: client.seen.things.has(room.keyOf(body)),
            })),
          ].map((each) => ({ ...each, distance: apart(world.space, centre, each.body) }));
          const nextPatch = ({ body }) => 2 * (centre.speed + Math.hypot(body.vx, body.vy));
          expect(bodies.filter((b) => !b.held && b.distance - b.radius < screen + nextPatch(b) - 1e-6)).toEqual([]);
          const tooFar = boosts ? viewRadius + (grows ? 1800 : 1000) : viewRadius * 1.2;
          expect(bodies.filter(({ held, distance }) => held && distance > tooFar)).toEqual([]);
          hidden += bodies.filter(({ held }) => !held).length;
        }
      }
      expect(hidden).toBeGreaterThan(10_000);
    },
  );
});

test.each([8, 24])("over a slow link, at speed %i, a body is first and last drawn beyond the screen", (speed) => {
  const world = openWorld(4000);
  const random = new Random(speed);
  for (let n = 0; n < 60; n++) world.addPlayer({ id: `p${n}`, name: "", bot: true }).speed = speed;
  // Everyone flies at the local player, which is the worst case.
  const courses = world.players.map(({ id }) => [id, heading(Math.PI + random.between(-0.3, 0.3))]);
  const room = new SimulatedRoom(world, { viewRadius: 1100, drive: () => new Map(courses) });
  room.me.speed = speed;
  let before = new Map();
  const edges = [];
  for (let count = 0; count < 700; count++) {
    const { players, self } = room.frame({ moveX: 1 });
    const now = new Map(players.map((player) => [player.id, apart(world.space, self, player)]));
    if (count > 30) {
      for (const [id, distance] of now) if (!before.has(id)) edges.push(distance);
      for (const [id, distance] of before) if (!now.has(id)) edges.push(distance);
    }
    before = now;
  }
  expect(edges.length).toBeGreaterThan(40);
  expect(Math.min(...edges)).toBeGreaterThan(room.mirror.state.sightRadius + 16);
});

test("a body that paces across the view's edge, over a seam, enters once and stays", () => {
  const room = new SyncedRoom(openWorld(5000));
  const client = room.join("me", { x: 0, y: 500 });
  room.add("pacer", { x: 5000 - 1140, y: 500 });
  const held = [];
  for (let patch = 0; patch < 100; patch++) {
    room.inputs.set("pacer", { moveX: Math.floor(patch / 5) % 2 === 0 ? 1 : -1 });
    room.patch();
    held.push(client.seen.players.has("pacer"));
  }
  expect(held[0]).toBe(false);
  expect(held.filter((now, patch) => patch > 0 && now !== held[patch - 1])).toEqual([true]);
});

test("moving the whole world moves nobody into or out of a view", () => {
  const history = (shiftX, shiftY) => {
    const random = new Random(5);
    const room = new SyncedRoom(openWorld(5000));
    const place = () => ({ x: random.below(5000) + shiftX, y: random.below(5000) + shiftY });
    for (let n = 0; n < 40; n++) n < 10 ? room.join(`p${n}`, place()) : room.add(`p${n}`, place());
    return Array.from({ length: 100 }, () => {
      room.inputs.set(`p${random.below(40)}`, heading(random.between(0, 7)));
      room.world.spawn(random.pick(room.world.players), place());
      room.patch();
      return room.clients.map((client) => idsSeen(client).join());
    });
  };
  const unmoved = history(0, 0);
  expect(new Set(unmoved.flat()).size).toBeGreaterThan(100);
  expect(history(2345.5, -777.25)).toEqual(unmoved);
});

test("a joiner's first state counts the joiner", () => {
  const room = new SyncedRoom(openWorld(5000));
  expect([room.join("a").seen.playerCount, room.join("b").seen.playerCount]).toEqual([1, 2]);
});

test("a small map syncs everything, to late and slow joiners too, with no radar and no limit on the camera", () => {
  const room = new SyncedRoom(openWorld(1500));
  for (let n = 0; n < 700; n++) room.add(`p${n}`);
  const first = room.join("first");
  room.add("fleeting");
  const [second, slow] = [room.join(""), room.open("p1")];
  expect(first.seen.players.has("first")).toBe(true);
  room.leave("fleeting");
  room.leave("p5");
  room.inputs.set("p6", { moveX: 1 });
  room.patch(2);
  slow.confirm();
  room.patch();
  for (const client of [first, second, slow]) {
    expect(idsSeen(client)).toEqual(room.world.players.map(({ id }) => id).sort());
    expect(client.seen).toMatchObject({ sightRadius: 0, radar: "" });
    expectFaithful(room, client);
  }
});

describe("when 700 crowd one spot", () => {
  function crowd(spread) {
    const room = new SyncedRoom(openWorld(8000));
    const random = new Random(6);
    // The spot is a corner.
    const place = () => ({ x: -300 + random.between(-spread, spread), y: 50 + random.between(-spread, spread) });
    for (let n = 0; n < 699; n++) room.add(`p${n}`, place());
    room.patch();
    return { room, random, client: room.join("me", place()) };
  }
  const byDistance = ({ world }) =>
    world.players.toSorted(
      (a, b) => apart(world.space, world.player("me"), a) - apart(world.space, world.player("me"), b),
    );

  test("a client gets the nearest 256, and they do not change while nobody moves", () => {
    const { room, client } = crowd(400);
    const nearest = byDistance(room).slice(0, 256);
    for (let patch = 0; patch < 10; patch++, room.patch())
      expect(idsSeen(client)).toEqual(nearest.map(({ id }) => id).sort());
  });

  test("an outsider takes the farthest body's place only once it is under 0.7 of its distance", () => {
    const room = new SyncedRoom(openWorld(8000));
    for (let n = 0; n < 255; n++) room.add(`p${n}`, { x: 2000, y: 1000 });
    const outsider = room.add("outsider", { x: 1000, y: 2050 });
    room.patch();
    const client = room.join("me", { x: 1000, y: 1000 });
    const isHeldAt = (distance) => {
      outsider.y = 1000 + distance;
      room.patch(8);
      return client.seen.players.has("outsider");
    };
    expect([1050, 990, 710, 690].map(isHeldAt)).toEqual([false, false, false, true]);
    expect(client.seen.players.size).toBe(256);
  });

  test("a client has its own player even with all on one point", () => {
    const { room, client } = crowd(0);
    room.patch(10);
    expect(client.seen.players.size).toBe(256);
    expect(client.seen.players.has("me")).toBe(true);
  });

  test("as they mill about, its neighbours are in view and its bytes are bounded", () => {
    const { room, client, random } = crowd(400);
    client.bytes = 0;
    for (let patch = 0; patch < 60; patch++) {
      for (const { id } of room.world.players)
        if (random.below(15) === 0) room.inputs.set(id, heading(random.between(0, 7)));
      room.patch();
      expect(client.seen.players.size).toBe(256);
    }
    expectFaithful(room, client);
    expect(
      byDistance(room)
        .slice(0, 10)
        .filter(({ id }) => !client.seen.players.has(id)),
    ).toEqual([]);
    expect(client.bytes / 4).toBeLessThan(16_000);
  });

  test("a spectator gets 512 of them, a player's neighbours when it follows one, and the leaders either way", () => {
    const { room } = crowd(400);
    const spectator = room.join("");
    room.world.player("p690").score = 9;
    room.leave("p0");
    room.patch(15);
    expect(spectator.seen.players.size).toBe(512);
    expect(spectator.seen.playerCount).toBe(699);
    expect(spectator.seen.scores.get("p690")).toMatchObject({ name: "name of p690", score: 9 });
    spectator.viewer.watching = "me";
    room.patch();
    expect(spectator.seen.players.size).toBe(256);
    expect(spectator.seen.players.has("me")).toBe(true);
    expectFaithful(room, spectator);
  });
});

test("the radar shows the living wherever they are, with their number and team", () => {
  const room = new SyncedRoom(openWorld(6400));
  const client = room.join("me", { x: -290, y: 60 });
  for (const id of ["a", "b"]) room.add(id, { x: 3000, y: 3350 }).team = 2;
  for (const team of [1, 2]) room.add(`mixed${team}`, { x: 6090, y: 6440 }).team = team;
  room.world.kill(room.add("dead", { x: 1000, y: 4000 }));
  room.patch();
  expect(client.seen.players.has("a")).toBe(false);
  // 32 by 32 cells of 200 units, from (-300, 50).
  expect(decodeRadar(client.seen.radar, room.world.space)).toEqual({
    blips: [
      { x: -200, y: 150, count: 1, team: 0 },
      { x: 3000, y: 3350, count: 2, team: 2 },
      { x: 6000, y: 6350, count: 2, team: 0 },
    ],
    paint: null,
  });
});

describe.each(["square", "hex-pointy", "hex-flat", "tri-flat", "tri-pointy"])("paint on a %s torus", (kind) => {
  function painted(cellSize) {
    const grid = { kind, columns: 60, rows: 60, cellSize, cells: new Uint8Array(3600) };
    const world = new World({ mode, map: createMap({ edgeX: "wrap", edgeY: "wrap", grid }) });
    const room = new SyncedRoom(world, 600);
    return { world, room, terrain: world.map.terrain, client: room.join("me") };
  }

  test("is right in every cell that touches the screen, however large the chunks", () => {
    const { world, room, terrain, client } = painted(160);
    const random = new Random(7);
    const paint = new Paint(terrain);
    const corners = Array.from({ length: 3600 }, (_, cell) =>
      terrain.polygon(cell).map((at) => world.space.confine(at)),
    );
    room.inputs.set("me", heading(0.6));
    for (let patch = 0; patch < 48; patch++) {
      for (let count = 0; count < 150; count++) world.paintCell(random.below(3600), random.below(16));
      if (patch % 6 === 0) world.spawn(world.player("me"), world.randomPlace());
      room.patch();
      paint.receive(client.seen);
      const onScreen = (at) => apart(world.space, world.player("me"), at) < room.state.sightRadius + 96;
      const stale = corners.filter((points, cell) => paint.cells[cell] !== world.paint[cell] && points.some(onScreen));
      expect(stale).toEqual([]);
    }
    expect(client.seen.paint.size).toBeLessThan(room.state.paint.size / 2);
  });

  test("reaches a whole-map spectator in full, and a player's radar in outline", () => {
    const { world, room, client } = painted(64);
    for (let cell = 0; cell < 1800; cell++) world.paintCell(cell, 10);
    room.patch();
    const paint = new Paint(world.map.terrain);
    paint.receive(room.join("").seen);
    expect(paint.cells).toEqual(world.paint);
    const { columns, rows, teams } = decodeRadar(client.seen.radar, world.space).paint;
    const half = Math.floor(rows / 2) * columns;
    expect([new Set(teams.slice(0, half)), new Set(teams.slice(-half))]).toEqual([new Set([2]), new Set([0])]);
  });
});

test("a record larger than every buffer arrives whole, and a removed one leaves nothing behind", () => {
  const room = new SyncedRoom(openWorld(5000));
  const client = room.join("me");
  room.world.info.set("long", "é".repeat(40_000));
  room.world.announce("ß".repeat(50_000), room.world.player("me"));
  room.patch();
  expect(client.seen.own.get("me").notice).toBe(room.state.own.get("me").notice);
  expect(room.join("late").seen.info.get("long")).toBe(room.state.info.get("long"));

  room.patch();
  const counted = () => Object.keys(room.serializer.encoder.root.refCount).length;
  const before = counted();
  for (let n = 0; n < 20; n++) {
    room.join(`guest${n}`);
    room.patch();
    room.leave(`guest${n}`);
  }
  room.patch();
  expect(counted()).toBe(before);
});
