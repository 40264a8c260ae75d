// How a room treats the people in it, over real sockets. These tests mostly wait, so they run together, longest first.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@colyseus/sdk";
import { afterAll, beforeAll, describe, vi } from "vitest";
import { connect } from "../client/index.ts";
import { scratch, serve } from "./support/cli.ts";
import {
  bareSocket,
  complaints,
  createRoom,
  joinRoom,
  listing,
  metrics,
  patches,
  quickPlay,
  ROAM,
  refusal,
  resume,
  statusOf,
  test,
} from "./support/hosting.ts";

const [BOT, AWAY] = [2, 4];
const BRIEF = `export default {
  name: "brief",
  isOver: (world) => world.players.some(({ input }) => input.fire),
  prepareMap(map) {
    if (map.name === "hive") throw new Error("no hexes here");
    return map;
  },
  join(world, player) {
    if (player.name === "Breaker") throw new Error("no breakers here");
    player.score = player.name.length;
  },
};`;
const folder = scratch();
let server;
let url;

beforeAll(async () => {
  const mode = join(folder.path, "brief.mjs");
  writeFileSync(mode, BRIEF);
  const seats = ["--max-players", "3", "--max-spectators", "2", "--bots", "2"];
  server = await serve(["--map", "void", "--mode", mode, "--view-radius", "100000", ...seats]);
  url = server.url;
});

afterAll(async () => {
  await server.stop();
  folder.remove();
});

const roam = { mode: "roam" };
const people = ({ state }) => [...state.players.values()].filter(({ flags }) => !(flags & BOT)).map(({ name }) => name);
const bots = ({ state }) => [...state.players.values()].filter(({ flags }) => flags & BOT).length;
const isAway = ({ state }, { sessionId }) => Boolean(state.players.get(sessionId).flags & AWAY);
const listed = async ({ roomId }) => (await listing(url)).find((room) => room.roomId === roomId);

function recordPhases(room) {
  const seen = [room.state.phase];
  room.onStateChange(({ phase }) => phase !== seen.at(-1) && seen.push(phase));
  return seen;
}

/** Resolves once the state of the first room shows the effect of everything that these clients have sent. */
async function heard(...rooms) {
  for (const room of rooms.toReversed()) await new Promise((resolve) => room.ping(resolve));
  await patches(rooms[0], 2);
}

/** A match of this file's mode lasts until someone fires, however slow the machine. */
function finish(room) {
  room.input().data.fire = true;
  room.input().send();
}

describe.concurrent("a room", () => {
  test("gives a tab that slept until it was dropped the same player, and plays none of its old input", async ({
    expect,
    relay,
  }) => {
    const network = await relay(url);
    const watcher = await createRoom(url, { ...roam, name: "Watcher" });
    const sleeper = await joinRoom(network.url, watcher, { name: "Sleeper" });
    await patches(watcher, 2);
    const resting = sleeper.state.players.get(sleeper.sessionId).toJSON();
    network.freeze();
    const input = sleeper.input();
    input.data.moveX = 1;
    for (let sent = 0; sent < 900; sent++) input.send();
    await expect.poll(() => isAway(watcher, sleeper)).toBe(true);

    network.mend();
    const awake = await resume(url, sleeper.reconnectionToken);
    await patches(awake, 10);
    expect(awake.sessionId).toBe(sleeper.sessionId);
    expect(awake.state.players.get(awake.sessionId).toJSON()).toMatchObject({ name: "Sleeper", x: resting.x, vx: 0 });
    expect(isAway(watcher, sleeper)).toBe(false);
  });

  test("drops a client that stops reading or never confirms its join, and nobody else", async ({ expect, host }) => {
    const { url } = await host(ROAM);
    const bystander = await quickPlay(url);
    const steps = new Set();
    let last = bystander.state.tick;
    bystander.onStateChange(({ tick }) => {
      steps.add(tick - last);
      last = tick;
    });
    const deaf = await bareSocket(url, `joinById/${bystander.roomId}`);
    deaf.pause();
    const talking = setInterval(() => deaf.send(Buffer.of(19)), 33);
    const mute = await bareSocket(url, `joinById/${bystander.roomId}`, {}, { confirm: false });
    const dropped = async () => (await metrics(url))['wrapworld_dropped_clients_total{reason="not-reading"}'];
    await expect.poll(dropped, { interval: 500 }).toBe(2);
    clearInterval(talking);
    await patches(bystander, 2);
    expect(isAway(bystander, deaf)).toBe(true);
    expect(bystander.state.players.has(mute.sessionId)).toBe(false);
    expect([...steps]).toEqual([2]);
  });

  test("that is private waits for its owner, pauses for its owner, and plays again when all vote", async ({
    expect,
  }) => {
    const owner = await createRoom(url, { name: "Owner", private: true });
    const guest = await joinRoom(url, owner, { name: "Guest" });
    const phases = recordPhases(guest);
    expect(guest.state).toMatchObject({ owner: owner.sessionId, private: true });
    guest.send("start");
    await heard(guest);
    expect(phases).toEqual(["waiting"]);

    owner.send("start");
    await expect.poll(() => guest.state.phase).toBe("playing");
    guest.send("pause", true);
    await heard(guest);
    expect(guest.state.phase).toBe("playing");
    owner.send("pause", true);
    await expect.poll(() => guest.state.phase).toBe("paused");
    const ticksLeft = () => guest.state.phaseEndsTick - guest.state.tick;
    const frozen = ticksLeft();
    guest.send("pause", false);
    await heard(guest);
    expect([guest.state.phase, ticksLeft()]).toEqual(["paused", frozen]);
    owner.send("pause", false);
    await expect.poll(() => guest.state.phase).toBe("playing");

    finish(owner);
    await expect.poll(() => guest.state.phase).toBe("finished");
    const watcher = await joinRoom(url, owner, { spectate: true });
    expect(watcher.state.scores.get(owner.sessionId)).toMatchObject({ name: "Owner", score: 5 });
    expect(watcher.state.result).toBe(guest.state.result);
    for (const voter of [guest, guest, watcher]) voter.send("rematch");
    await heard(guest, watcher);
    expect(guest.state).toMatchObject({ phase: "finished", rematchVotes: 1 });
    owner.send("rematch");
    await expect
      .poll(() => phases.slice(0, 7))
      .toEqual(["waiting", "countdown", "playing", "paused", "playing", "finished", "countdown"]);
  });

  test("that is public starts by itself, obeys nobody, and shows a late joiner the match so far", async ({
    expect,
  }) => {
    const first = await createRoom(url, { name: "First" });
    await expect.poll(() => first.state.phase).toBe("playing");
    const phases = recordPhases(first);
    first.send("pause", true);
    await heard(first);
    const late = await joinRoom(url, first, { name: "Late" });
    expect(late.state).toMatchObject({ phase: "playing", owner: "", phaseEndsTick: first.state.phaseEndsTick });
    expect(late.state.scores.get(first.sessionId).score).toBe(5);
    finish(late);
    await expect.poll(async () => (await listed(first)).phase).toBe("finished");
    await expect.poll(() => phases.slice(0, 2)).toEqual(["playing", "finished"]);
  });

  test("has bots give their seats to people and take them back, and seats no spectator", async ({ expect }) => {
    const one = await createRoom(url, { ...roam, name: "One" });
    // A first state shows the others as of the last patch.
    await patches(one, 1);
    const watcher = await joinRoom(url, one, { spectate: true, name: "Watcher" });
    expect([people(watcher), bots(watcher)]).toEqual([["One"], 2]);
    await joinRoom(url, one, { name: "Two" });
    await expect.poll(() => bots(watcher)).toBe(1);
    const three = await joinRoom(url, one, { name: "Three" });
    await expect.poll(() => [people(watcher).sort(), bots(watcher)]).toEqual([["One", "Three", "Two"], 0]);

    expect(await refusal(joinRoom(url, one))).toBe("409 full");
    await joinRoom(url, one, { spectate: true });
    expect(await refusal(joinRoom(url, one, { spectate: true }))).toBe("409 full");
    expect(await listed(one)).toEqual({
      roomId: one.roomId,
      mode: "roam",
      map: "void",
      phase: "playing",
      players: 3,
      bots: 0,
      spectators: 2,
      maxPlayers: 3,
    });
    await three.leave();
    await expect.poll(() => bots(watcher)).toBe(1);
    await expect.poll(() => watcher.state.spectatorCount).toBe(2);
  });

  test("that is private is neither listed nor quick-joined, and goes with its last member", async ({
    expect,
    host,
  }) => {
    const { url } = await host(ROAM);
    const hidden = await createRoom(url, { private: true });
    expect(await listing(url)).toEqual([]);
    for (const options of [{}, { private: true }, { spectate: true }, { roomId: hidden.roomId }]) {
      expect(await refusal(new Client(url).join("match", options))).toBe("404 room-gone");
    }
    expect((await quickPlay(url)).roomId).not.toBe(hidden.roomId);
    expect(await (await fetch(`${url}/metrics`)).text()).not.toContain(hidden.roomId);
    await hidden.leave();
    await expect.poll(async () => (await metrics(url)).wrapworld_rooms).toBe(1);
    expect(await refusal(joinRoom(url, hidden))).toBe("404 room-gone");
  });

  test("is made anew for quick play that asks for privacy", async ({ expect }) => {
    const rooms = [await quickPlay(url, { private: true }), await quickPlay(url, { private: true })];
    expect(rooms.map(({ state }) => [state.private, state.owner])).toEqual(rooms.map((it) => [true, it.sessionId]));
  });

  test("keeps its owner through a short drop, and passes to the longest-seated player when the owner leaves", async ({
    expect,
  }) => {
    const owner = await createRoom(url, { private: true });
    const watcher = await joinRoom(url, owner, { spectate: true });
    const heir = await joinRoom(url, owner);
    await joinRoom(url, owner);
    await expect.poll(() => people(watcher)).toHaveLength(3);
    await owner.leave(false);
    await expect.poll(() => isAway(watcher, owner)).toBe(true);
    expect(watcher.state.owner).toBe(owner.sessionId);
    await (await resume(url, owner.reconnectionToken)).leave();
    await expect.poll(() => watcher.state.owner).toBe(heir.sessionId);
    heir.send("start");
    await expect.poll(() => watcher.state.phase).toBe("playing");
  });

  test("is owned by a connected player whenever there is one, so that a pause can be ended", async ({ expect }) => {
    const owner = await createRoom(url, { private: true });
    const [absent, present] = [await joinRoom(url, owner), await joinRoom(url, owner)];
    owner.send("start");
    owner.send("pause", true);
    await absent.leave(false);
    await expect.poll(() => present.state.phase === "paused" && isAway(present, absent)).toBe(true);
    await owner.leave();
    await expect.poll(() => present.state.owner).toBe(present.sessionId);

    // An owner who only drops is waited for a little, and no longer.
    const back = await resume(url, absent.reconnectionToken);
    await present.leave(false);
    await expect.poll(() => back.state.owner).toBe(back.sessionId);
    back.send("pause", false);
    await expect.poll(() => back.state.phase).toBe("playing");
  });

  test("gives up the seat of a player whom the monitor disconnects, and says why", async ({ expect, host }) => {
    const { url } = await host([...ROAM, "--monitor-password", "open sesame"]);
    const bystander = await quickPlay(url);
    const session = await connect(url, { name: "Unwanted" });
    const call = { roomId: session.roomId, method: "_forceClientDisconnect", args: JSON.stringify([session.id]) };
    const headers = { authorization: `Basic ${btoa(":open sesame")}` };
    await expect.poll(() => people(bystander)).toContain("Unwanted");
    expect(await statusOf(`${url}/monitor/api/room/call?${new URLSearchParams(call)}`, { headers })).toBe(200);
    await expect.poll(() => session.closeReason).toBe("kicked");
    await expect.poll(() => people(bystander)).not.toContain("Unwanted");
    expect(await refusal(resume(url, session.reconnectionToken))).toBe("410 seat-gone");
  });

  test("gives a player its seat and score while its old socket is half open, once for each token", async ({
    expect,
    relay,
  }) => {
    const network = await relay(url);
    const before = await createRoom(network.url, { name: "Reloader" });
    await expect.poll(() => before.state.phase).not.toBe("waiting");
    network.freeze();
    const after = await resume(url, before.reconnectionToken);
    expect(after.sessionId).toBe(before.sessionId);
    expect(after.state.own.get(after.sessionId).score).toBe(8);
    expect(people(after)).toEqual(["Reloader"]);
    expect(await refusal(resume(url, before.reconnectionToken))).toBe("410 seat-gone");

    // The old socket's end, when it comes, is not the new one's.
    network.close();
    await patches(after, 5);
    expect(isAway(after, after)).toBe(false);
  });

  test("keeps a seat through reconnections that fail before their new token is confirmed", async ({ expect }) => {
    const room = await createRoom(url, roam);
    const [roomId, reconnectionToken] = room.reconnectionToken.split(":");
    const attempt = () => bareSocket(url, `reconnect/${roomId}`, { reconnectionToken }, { confirm: false });
    const soon = (action) => vi.waitFor(action, { timeout: 20_000, interval: 250 });
    (await attempt()).terminate();
    const halfOpen = await soon(attempt);
    // That socket might be another tab's, so it is given a moment to confirm.
    expect(await refusal(resume(url, room.reconnectionToken))).toBe("503 unavailable");
    const back = await soon(() => resume(url, room.reconnectionToken));
    expect(back.sessionId).toBe(room.sessionId);
    for (const spent of [room.reconnectionToken, halfOpen.token]) {
      expect(await refusal(resume(url, spent))).toBe("410 seat-gone");
    }
    // Here the new token arrives, and its confirmation is what gets lost.
    const next = { reconnectionToken: back.reconnectionToken.split(":")[1] };
    const unconfirmed = await bareSocket(url, `reconnect/${roomId}`, next, { confirm: false });
    expect((await resume(url, unconfirmed.token)).sessionId).toBe(room.sessionId);
  });

  test("takes back a plain SDK client that retries by itself past a half-open socket", async ({ expect, relay }) => {
    const network = await relay(url);
    const room = await createRoom(network.url, roam);
    Object.assign(room.reconnection, { enabled: true, minUptime: 0 });
    const back = new Promise((resolve) => room.onReconnect(resolve));
    network.cutNearEnd();
    await back;
    await patches(room, 3);
    expect(isAway(room, room)).toBe(false);
    await room.leave();
  });

  test("whose mode throws closes with a logged cause, and no other room does", async ({ expect }) => {
    const [doomed, spared] = [await createRoom(url), await createRoom(url)];
    await new Client(url).joinById(doomed.roomId, { name: "Breaker" });
    expect(await doomed.closed).toBe(4100);
    await patches(spared, 3);
    await expect.poll(() => complaints(server)).toHaveLength(1);
    expect(JSON.parse(complaints(server)[0])).toMatchObject({
      roomId: doomed.roomId,
      mode: "brief",
      err: { message: "no breakers here" },
    });
    expect(await listed(doomed)).toBeUndefined();
    expect(await refusal(quickPlay(url, { map: "hive" }))).toBe("500 mode-failed");
    await expect.poll(() => complaints(server)[1]).toContain("no hexes here");
  });
});
