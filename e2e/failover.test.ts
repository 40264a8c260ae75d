// Matches that outlive their nodes, with real processes, Redis and nginx. These tests mostly wait, so they run together.
// They count ticks. How many seconds each step takes is for bench/failover.bench.ts to say.
import { readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, vi } from "vitest";
import race from "./fixtures/relay-race.js";
import { ROOT } from "./support/cli.ts";
import { complaints, createRoom, joinRoom, listing, metrics, patches, refusal, resume } from "./support/hosting.ts";
import { inRedis, logged, test } from "./support/nodes.ts";
import { describeWith } from "./support/programs.ts";
import { packedRelease, RELEASES, whyAbsent } from "./support/release.ts";

vi.setConfig({ testTimeout: 120_000, maxConcurrency: 4 });

const RACE = ["--mode", join(ROOT, "e2e/fixtures/relay-race.js")];
const SLOWLY = { interval: 100, timeout: 30_000 };
const ROOM_KEYS = "wrapworld:[jlhr]*";

const isBack = (session, times = 1) => session.breaks[times - 1]?.after !== undefined;
const scoreOf = ({ state }, { id }) => state.scores.get(id)?.score;
const lasting = ({ phase, owner, scores, round, result, phaseEndsTick }) => ({
  ...{ phase, owner, scores, round, result },
  phaseEndsTick: phase === "paused" ? undefined : phaseEndsTick,
});

/** Resolves once the room has run for this many more ticks. The default is enough to put all before it in the journal. */
async function ticks(expect, session, count = 45) {
  const until = session.state.tick + count;
  await expect.poll(() => session.state.tick, SLOWLY).toBeGreaterThanOrEqual(until);
}

/** A private match in play, with an owner who has 7 points and a guest who has 20. */
async function playing(expect, site, url, openGuest) {
  const owner = await site.join(url, { name: "Owner", private: true });
  const guest = await site.join(url, { name: "Guest", roomId: owner.roomId, options: { handicap: 20 } }, openGuest);
  owner.send("start");
  await expect.poll(() => owner.state.phase, SLOWLY).toBe("playing");
  owner.send("score", 7);
  await expect.poll(() => scoreOf(guest, owner)).toBe(7);
  await ticks(expect, owner);
  return [owner, guest];
}

/** The node that has the room, and then the others. */
function holderFirst({ nodes }, { roomId }) {
  const has = (node) => logged(node, "room opened").some((line) => line.roomId === roomId);
  return [...nodes.filter(has), ...nodes.filter((node) => !has(node))];
}

async function expectOneResult(expect, site, session) {
  session.send("finish", true);
  await expect.poll(() => site.results, SLOWLY).toHaveLength(1);
  const [{ id, replayId, roomId, players }] = site.results;
  expect([roomId, site.files("replays")]).toEqual([session.roomId, [`${replayId}.replay`]]);
  const { outcome, differsAt, entries } = site.verify(id, [race]);
  expect([outcome.finished, differsAt]).toEqual([true, null]);
  expect(outcome.scores.map(({ id, score }) => [id, score]).sort()).toEqual(
    players.map((it) => [it.id, it.score]).sort(),
  );
  // It can be watched from end to end, with no gap where the nodes changed.
  const shown = entries.filter(([type]) => type === "show").map(([, tick]) => tick);
  expect(shown.length).toBeGreaterThan(60);
  expect(new Set(shown.slice(1).map((tick, at) => tick - shown[at]))).toEqual(new Set([2]));
}

describeWith(["redis", "nginx", "compose"], "a match on two nodes", () => {
  test.concurrent("goes on through a kill, for new and released clients, and leaves one replay and one result", async ({
    expect,
    site: startSite,
  }) => {
    const released = whyAbsent(RELEASES[0]) ? undefined : await import((await packedRelease()).entry("client"));
    const site = await startSite({ nginx: true, flags: [...RACE, "--bots", "2"] });
    const [owner, guest] = await playing(expect, site, site.url, released?.connect);
    const watcher = await site.join(site.url, { roomId: owner.roomId, spectate: true });
    const sessions = [owner, guest, watcher];
    const ids = sessions.map(({ id, roomId }) => [id, roomId]);
    const [dead, heir] = holderFirst(site, owner);

    const spent = owner.reconnectionToken;
    const [journal] = await site.keys("wrapworld:journal:*");
    const stored = JSON.stringify(await inRedis(site.redis, (client) => client.xrange(journal, "-", "+")));
    expect(stored).toContain(owner.id);
    for (const { reconnectionToken } of sessions) expect(stored).not.toContain(reconnectionToken.split(":")[1]);

    await dead.stop("SIGKILL");
    await expect.poll(() => sessions.every((session) => isBack(session)), SLOWLY).toBe(true);
    expect(sessions.map(({ id, roomId }) => [id, roomId])).toEqual(ids);
    for (const { before, after } of sessions.map(({ breaks }) => breaks[0]))
      expect(lasting(after)).toEqual(lasting(before));
    const [{ before }] = owner.breaks;
    const [{ tick }] = logged(heir, "room resumed");
    expect(before.tick - tick).toBeLessThanOrEqual(30);
    // The clock stood still until they came.
    expect(Math.min(...sessions.map(({ breaks }) => breaks[0].after.tick))).toBe(tick);
    expect(await refusal(resume(site.url, spent))).toBe("410 seat-gone");

    owner.send("score", 1);
    await expect.poll(() => scoreOf(guest, owner)).toBe(8);
    await expectOneResult(expect, site, owner);
    await Promise.all(sessions.map((session) => session.leave()));
    await expect.poll(() => site.keys(ROOM_KEYS), SLOWLY).toEqual([]);
    expect([site.results.length, complaints(heir)]).toEqual([1, []]);
  });

  test.concurrent("is handed over on SIGTERM with no tick lost, and with nowhere to go it drains", async ({
    expect,
    site: startSite,
  }) => {
    const site = await startSite({ nginx: true, flags: [...RACE, "--drain-seconds", "600"] });
    const [owner, guest] = await playing(expect, site, site.url);
    const [first, second] = holderFirst(site, owner);
    expect((await first.stop("SIGTERM")).code).toBe(0);
    await expect.poll(() => isBack(owner) && isBack(guest), SLOWLY).toBe(true);
    const [{ before, after }] = owner.breaks;
    expect([lasting(after), before.closing]).toEqual([lasting(before), false]);
    expect(logged(second, "room resumed")[0].tick).toBe(logged(first, "room handed over")[0].tick);

    second.child.kill("SIGTERM");
    await expect.poll(() => owner.state.closing).toBe(true);
    // A node that comes up during the drain takes the room after all.
    const third = await site.start(site.nodes.indexOf(first));
    await expect.poll(() => isBack(owner, 2) && isBack(guest, 2), SLOWLY).toBe(true);
    expect([owner.state.closing, (await second.exited).code]).toEqual([false, 0]);

    third.child.kill("SIGTERM");
    await expect.poll(() => owner.state.closing).toBe(true);
    await expectOneResult(expect, site, owner);
    await expect.poll(() => owner.closeReason, SLOWLY).toBe("server-closing");
    await third.exited;
    expect([await site.keys(ROOM_KEYS), [first, second, third].flatMap(complaints)]).toEqual([[], []]);
  });
});

describeWith(["redis"], "a room on Redis", () => {
  /** The room is on the first node, and its players come by the second. */
  async function onFirstOfTwo(startSite) {
    const site = await startSite({ count: 1, flags: RACE });
    const anchor = await createRoom(site.nodes[0].url, { private: true });
    return { site, anchor, first: site.nodes[0] };
  }

  test.concurrent("that a frozen node has lost is left alone when that node wakes", async ({
    expect,
    site: startSite,
  }) => {
    const { site, anchor, first } = await onFirstOfTwo(startSite);
    const second = await site.start(1);
    const player = await site.join(second.url, { roomId: anchor.roomId });
    anchor.send("start");
    await expect.poll(() => player.state.phase, SLOWLY).toBe("playing");
    await ticks(expect, player);
    first.child.kill("SIGSTOP");
    // This waits in the frozen node's socket, and would end its copy of the match with another score.
    anchor.send("score", 1000);
    anchor.send("finish", true);
    await expect.poll(() => isBack(player), SLOWLY).toBe(true);
    await expectOneResult(expect, site, player);
    const replay = join(site.dataDir, "replays", site.files("replays")[0]);
    const bytes = readFileSync(replay);

    first.child.kill("SIGCONT");
    expect(await anchor.closed).toBe(4010);
    expect(await metrics(first.url)).toMatchObject({ wrapworld_rooms: 0, wrapworld_lost_rooms_total: 1 });
    const late = await resume(first.url, anchor.reconnectionToken);
    expect([late.state.phase, late.state.scores.get(late.sessionId).score]).toEqual(["finished", 0]);
    await first.stop();
    expect([site.results.length, readFileSync(replay).equals(bytes)]).toEqual([1, true]);
    expect([player.breaks.length, [first, second].flatMap(complaints)]).toEqual([1, []]);
  });

  test.concurrent("comes back in every phase, and a dead node's rooms spread over the rest", async ({
    expect,
    site: startSite,
  }) => {
    const site = await startSite({ count: 1, flags: RACE });
    const [{ url }] = site.nodes;
    const phases = ["waiting", "playing", "paused", "finished", "countdown"];
    const rooms = await Promise.all(phases.map(() => createRoom(url, { private: true, options: { handicap: 3 } })));
    const [, , paused, finished, countdown] = rooms;
    const [voter, leaver] = [await joinRoom(url, finished), await joinRoom(url, finished, { name: "Leaver" })];
    const roaming = await createRoom(url, { mode: "roam" });
    for (const room of rooms.slice(1, 4)) room.send("start");
    await Promise.all([site.start(1), site.start(2)]);
    await expect.poll(() => [paused.state.phase, finished.state.phase], SLOWLY).toEqual(["playing", "playing"]);
    paused.send("pause", true);
    // The site hangs, so the result is not yet known to be taken when the node dies.
    site.takesResults = false;
    finished.send("finish", true);
    await expect.poll(() => site.results).toHaveLength(1);
    site.takesResults = true;
    await leaver.leave();
    voter.send("rematch");
    const journalOf = async ({ roomId }) =>
      String(await inRedis(site.redis, (client) => client.xrange(`wrapworld:journal:${roomId}`, "-", "+")));
    await expect.poll(() => journalOf(finished)).toContain(`"votes":["${voter.sessionId}"]`);
    await expect.poll(() => journalOf(paused)).toContain('["pause",true]');
    countdown.send("start");
    await expect.poll(() => countdown.state.phase).toBe("countdown");
    await expect.poll(() => journalOf(countdown)).toContain('["step"');
    const all = [...rooms, roaming];
    const seen = (room) => ({
      ...lasting({ ...room.state.toJSON(), scores: room.state.scores.toJSON() }),
      ...(({ x, y }) => ({ x, y }))(room.state.players.get(room.sessionId)),
    });
    const before = all.map(seen);
    await site.nodes[0].stop("SIGKILL");

    const back = (room) => vi.waitFor(() => resume(site.nodes[1].url, room.reconnectionToken), SLOWLY);
    const again = await Promise.all(all.map(back));
    expect(again.map(seen)).toEqual(before);
    expect(before.map(({ phase }) => phase)).toEqual([...phases, "playing"]);
    expect(site.nodes.slice(1).map((node) => logged(node, "room resumed").length)).toEqual([3, 3]);
    await expect.poll(() => site.results, SLOWLY).toHaveLength(2);
    expect(site.results[1]).toEqual(site.results[0]);

    // The vote from before counts, and the options last into the rematch.
    await back(voter);
    again[3].send("rematch");
    await expect.poll(() => again[3].state.phase).not.toBe("finished");
    await expect.poll(() => again[3].state.scores.size).toBe(2);
    expect(again[3].state.scores.get(finished.sessionId).score).toBe(3);
    again[2].send("pause", false);
    await expect.poll(() => again[2].state.phase).toBe("playing");
    expect(site.nodes.slice(1).flatMap(complaints)).toEqual([]);
  });

  test.concurrent("goes on unprotected while Redis is down, and is protected again when it is back, empty", async ({
    expect,
    site: startSite,
  }) => {
    const { site, anchor, first } = await onFirstOfTwo(startSite);
    const second = await site.start(1);
    const player = await site.join(second.url, { roomId: anchor.roomId });
    const unprotected = async () => (await metrics(first.url)).wrapworld_unprotected_rooms;
    anchor.send("start");

    // A hang outlasts the lease, and the other node must not take the room for that.
    site.redis.signal("SIGSTOP");
    await expect.poll(unprotected, SLOWLY).toBe(1);
    await ticks(expect, player, 90);
    site.redis.signal("SIGCONT");
    await expect.poll(unprotected, SLOWLY).toBe(0);
    await site.redis.stop();
    await expect.poll(unprotected, SLOWLY).toBe(1);
    player.send("score", 5);
    await ticks(expect, player, 10);
    await site.redis.start();
    await expect.poll(unprotected, SLOWLY).toBe(0);
    expect([player.breaks, logged(second, "room resumed")]).toEqual([[], []]);

    await first.stop("SIGKILL");
    await expect.poll(() => isBack(player), SLOWLY).toBe(true);
    expect(scoreOf(player, player)).toBe(5);
    await expectOneResult(expect, site, player);
  });

  test.concurrent("stays with a node that is only cut off from Redis, and has its players", async ({
    expect,
    relay,
    site: startSite,
  }) => {
    const site = await startSite({ count: 0, flags: RACE });
    const link = await relay(site.redis.url);
    const first = await site.start(0, ["--redis", link.url.replace("http", "redis")]);
    const player = await site.join(first.url);
    const second = await site.start(1);
    link.unplug();
    await expect.poll(() => logged(second, "room resumed"), SLOWLY).toHaveLength(1);
    // A newcomer would set the copy going.
    expect([await listing(second.url), await refusal(joinRoom(second.url, player))]).toEqual([[], "503 unavailable"]);
    link.mend();
    await expect.poll(() => logged(second, "another node has taken"), SLOWLY).toHaveLength(1);
    await expect.poll(() => player.state.phase, SLOWLY).toBe("playing");
    await ticks(expect, player);
    await expectOneResult(expect, site, player);
    expect(player.breaks).toEqual([]);
  });

  test.concurrent("ends with a named reason where it cannot be played again, and other rooms go on", async ({
    expect,
    site: startSite,
  }) => {
    const site = await startSite({ count: 1, flags: RACE });
    const [{ url }] = site.nodes;
    const rooms = await Promise.all(
      [{}, { mode: "roam", map: "hive" }, { mode: "roam" }].map((it) => createRoom(url, it)),
    );
    const map = join(site.folder, "hive.json");
    writeFileSync(map, JSON.stringify({ version: 1, width: 900, height: 900, edgeX: "wrap", edgeY: "wrap" }));
    writeFileSync(join(site.folder, "new-version"), "");
    const heir = await site.start(1, ["--map", map]);
    const session = await site.join(heir.url, { roomId: rooms[0].roomId });
    await ticks(expect, session);
    await site.nodes[0].stop("SIGKILL");

    await expect.poll(() => session.closeReason, SLOWLY).toBe("resume-failed");
    const answers = () =>
      Promise.all(rooms.slice(0, 2).map((room) => refusal(resume(heir.url, room.reconnectionToken))));
    await expect.poll(answers, SLOWLY).toEqual(["410 resume-failed", "410 resume-failed"]);
    await vi.waitFor(() => resume(heir.url, rooms[2].reconnectionToken), SLOWLY);
    expect(
      logged(heir, "the room could not be resumed")
        .map(({ cause }) => cause)
        .sort(),
    ).toEqual([
      "it needs map hive, and this node has a different one",
      "it needs version 1 of mode relay-race, and this node has version 2",
    ]);
    expect((await listing(heir.url)).map(({ roomId }) => roomId)).toEqual([rooms[2].roomId]);
    expect(await site.keys("wrapworld:journal:*")).toEqual([`wrapworld:journal:${rooms[2].roomId}`]);
  });

  test.concurrent("that brings down the node that takes it over is ended, and its neighbours are not", async ({
    expect,
    site: startSite,
  }) => {
    const site = await startSite({ count: 1, flags: RACE });
    const [poison, neighbour] = await Promise.all([0, 1].map(() => createRoom(site.nodes[0].url)));
    await expect.poll(() => poison.state.phase, SLOWLY).toBe("playing");
    poison.send("doom", true);
    await patches(poison, 22);
    const second = await site.start(1);
    writeFileSync(join(site.folder, "doom"), "");
    expect((await Promise.all([site.nodes[0].exited, second.exited])).map(({ signal }) => signal)).toEqual([
      "SIGKILL",
      "SIGKILL",
    ]);
    const third = await site.start(2);
    await expect.poll(() => refusal(resume(third.url, poison.reconnectionToken)), SLOWLY).toBe("410 resume-failed");
    await patches(await vi.waitFor(() => resume(third.url, neighbour.reconnectionToken), SLOWLY), 5);
    expect((await metrics(third.url))['wrapworld_resume_failures_total{reason="poison"}']).toBe(1);
  });
});

describe("a lone server", () => {
  test.concurrent("that is killed and started again goes on with its matches, for the SDK's own retries too", async ({
    expect,
    site: startSite,
  }) => {
    const site = await startSite({ lone: true, flags: RACE });
    const [{ url }] = site.nodes;
    const [owner, guest] = await playing(expect, site, url);
    const plain = await joinRoom(url, owner, { name: "Plain" });
    Object.assign(plain.reconnection, { enabled: true, minUptime: 0, maxDelay: 1000, maxRetries: 40 });
    await ticks(expect, owner, 15);
    await site.nodes[0].stop("SIGKILL");
    const restarted = await site.start(0);
    await expect.poll(() => isBack(owner) && isBack(guest), SLOWLY).toBe(true);
    const [{ before, after }] = owner.breaks;
    expect(lasting(after)).toEqual(lasting(before));
    expect(before.tick - after.tick).toBeLessThanOrEqual(30);
    owner.send("score", 1);
    await expect.poll(() => scoreOf(plain, owner), SLOWLY).toBe(8);
    expect([...plain.state.players.values()].map(({ name }) => name).sort()).toEqual(["Guest", "Owner", "Plain"]);

    await expectOneResult(expect, site, owner);
    await Promise.all([owner, guest, plain].map((client) => client.leave()));
    await expect.poll(() => site.files("journals")).toEqual([]);
    expect(complaints(restarted)).toEqual([]);
  });

  test.concurrent("that comes back too late for its players still reports their result", async ({
    expect,
    site: startSite,
  }) => {
    const site = await startSite({ lone: true, flags: RACE });
    const room = await createRoom(site.nodes[0].url);
    await expect.poll(() => room.state.phase, SLOWLY).toBe("playing");
    site.takesResults = false;
    room.send("finish", true);
    await expect.poll(() => site.results, SLOWLY).toHaveLength(1);
    await site.nodes[0].stop("SIGKILL");
    site.takesResults = true;
    const longAgo = new Date(Date.now() - 3_600_000);
    for (const file of site.files("journals")) utimesSync(join(site.dataDir, "journals", file), longAgo, longAgo);
    const restarted = await site.start(0);
    await expect.poll(() => site.files("journals"), SLOWLY).toEqual([]);
    expect([site.results, logged(restarted, "room opened")]).toEqual([Array(2).fill(site.results[0]), []]);
  });

  test.concurrent("ends a match whose rules have changed, and keeps what was recorded of it", async ({
    expect,
    site: startSite,
  }) => {
    const site = await startSite({ lone: true, flags: RACE });
    const [owner] = await playing(expect, site, site.nodes[0].url);
    await site.nodes[0].stop("SIGKILL");
    writeFileSync(join(site.folder, "new-rules"), "");
    const restarted = await site.start(0);
    await expect.poll(() => owner.closeReason, SLOWLY).toBe("resume-failed");
    expect(logged(restarted, "the room could not be resumed")).toMatchObject([
      { reason: "hash", cause: expect.stringMatching(/^mode relay-race plays tick \d+ differently/) },
    ]);
    const [file] = site.files("replays");
    expect([site.verify(file.replace(".replay", ""), [race]).differsAt, site.files("journals")]).toEqual([null, []]);
  });

  test.concurrent("plays on unprotected while its disk fails, and keeps no journal when told not to", async ({
    expect,
    site: startSite,
  }) => {
    const site = await startSite({ lone: true, flags: ["--mode", "roam"] });
    const [{ url }] = site.nodes;
    const unprotected = async () => (await metrics(url)).wrapworld_unprotected_rooms;
    writeFileSync(site.dataDir, "a file where the folder should be");
    const room = await createRoom(url);
    await expect.poll(unprotected, SLOWLY).toBe(1);
    await patches(room, 5);
    rmSync(site.dataDir);
    await expect.poll(unprotected, SLOWLY).toBe(0);
    expect(site.files("journals")).toHaveLength(1);

    await site.nodes[0].stop();
    await site.start(0, ["--failover", "off"]);
    await patches(await createRoom(url), 15);
    expect(site.files("journals")).toEqual([]);
  });
});
