// Two nodes on a real Redis, and what they survive. These tests mostly wait, so they run together.
import { setTimeout as sleep } from "node:timers/promises";
import { vi } from "vitest";
import {
  complaints,
  createRoom,
  freePort,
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
import { inRedis } from "./support/nodes.ts";
import { describeWith } from "./support/programs.ts";

// Nine nodes start at once, which takes most of a minute on a crowded machine.
vi.setConfig({ testTimeout: 120_000 });

const ids = (rooms) => rooms.map(({ roomId }) => roomId).sort();
const listed = async ({ url }) => ids(await listing(url));
const ready = (nodes) => Promise.all(nodes.map(({ url }) => statusOf(`${url}/readyz`)));
const NO_FAILOVER = ["--failover", "off"];
const SLOWLY = { interval: 100 };

/** Two nodes, each with one player in a room of its own. Whoever is asked, a room goes to the emptier node. */
async function twoNodes(host, redis, flags = [], env = {}) {
  const nodes = await Promise.all(
    [0, 1].map(async () => {
      const port = await freePort();
      return host(
        [...ROAM, "--port", `${port}`, "--public-address", `127.0.0.1:${port}`, "--redis", redis.url, ...flags],
        { env },
      );
    }),
  );
  const made = [await createRoom(nodes[0].url), await createRoom(nodes[0].url)];
  for (const node of nodes) node.room = made.find((room) => room.connection.url.includes(`${new URL(node.url).host}/`));
  return nodes;
}

describeWith(["redis"], "nodes on Redis", () => {
  test.concurrent("with no failover, when one is killed, its rooms leave the listing, and then Redis, and joins succeed", async ({
    expect,
    host,
    redis,
  }) => {
    const store = await redis();
    const [a, b] = await twoNodes(host, store, NO_FAILOVER);
    expect(await listed(b)).toEqual(ids([a.room, b.room]));
    await joinRoom(b.url, a.room);
    await a.stop("SIGKILL");

    await expect.poll(() => listed(b), SLOWLY).toEqual(ids([b.room]));
    expect((await quickPlay(b.url)).roomId).toBe(b.room.roomId);
    await createRoom(b.url);
    await expect.poll(() => refusal(resume(b.url, a.room.reconnectionToken)), { interval: 500 }).toBe("404 room-gone");
    expect(await inRedis(store, (client) => client.hlen("roomcaches"))).toBe(2);
    expect(complaints(b)).toEqual([]);
  });

  test.concurrent("matches outlive a restart of Redis, /readyz tells the truth, and joining recovers", async ({
    expect,
    host,
    redis,
  }) => {
    const store = await redis();
    const nodes = await twoNodes(host, store);
    const [a, b] = nodes;
    const hidden = await createRoom(a.url, { private: true });
    const [leaver, doomed] = [await joinRoom(a.url, a.room), await createRoom(a.url)];
    // Requests are in flight as Redis goes.
    const rush = Array.from({ length: 20 }, (_, n) => statusOf(`${nodes[n % 2].url}/api/rooms`));
    await store.stop();
    expect((await Promise.all(rush)).filter((status) => status !== 200 && status !== 503)).toEqual([]);

    await expect.poll(() => ready(nodes), SLOWLY).toEqual([503, 503]);
    expect(await statusOf(`${a.url}/healthz`)).toBe(200);
    expect(await refusal(quickPlay(a.url))).toBe("503 unavailable");
    await Promise.all([leaver.leave(), doomed.leave()]);
    expect(await refusal(resume(a.url, b.room.reconnectionToken))).toBe("503 unavailable");
    b.room = await resume(b.url, b.room.reconnectionToken);
    await Promise.all([a.room, b.room].map((room) => patches(room, 30)));

    await store.start();
    await expect.poll(() => ready(nodes), SLOWLY).toEqual([200, 200]);
    for (const node of nodes) await expect.poll(() => listed(node), SLOWLY).toEqual(ids([a.room, b.room]));
    expect((await listing(a.url)).map(({ players }) => players)).toEqual([1, 1]);
    await Promise.all([joinRoom(a.url, b.room), joinRoom(b.url, a.room), quickPlay(a.url), createRoom(b.url)]);
    for (const node of nodes) await joinRoom(node.url, hidden);
    expect(nodes.flatMap(complaints)).toEqual([]);
    expect(a.output.stderr.match(/Redis is \w+/g)).toEqual(["Redis is away", "Redis is back"]);
  });

  test.concurrent("with no failover, one that freezes for 5 s is passed over, and afterwards its rooms are listed again", async ({
    expect,
    host,
    redis,
  }) => {
    const [a, b] = await twoNodes(host, await redis(), NO_FAILOVER);
    await joinRoom(a.url, a.room);
    a.child.kill("SIGSTOP");
    const frozen = sleep(5000);
    // The fuller room is tried first, and does not answer.
    expect((await quickPlay(b.url)).roomId).toBe(b.room.roomId);
    await expect.poll(() => listed(b), SLOWLY).toEqual(ids([b.room]));
    expect(await refusal(joinRoom(b.url, a.room))).toBe("503 unavailable");
    await frozen;
    a.child.kill("SIGCONT");

    await expect.poll(() => listed(b), SLOWLY).toEqual(ids([a.room, b.room]));
    await joinRoom(b.url, a.room);
    await patches(a.room, 3);
    expect((await metrics(a.url)).wrapworld_skipped_ticks_total).toBeGreaterThan(140);
    expect([a, b].flatMap(complaints)).toEqual([]);
  });

  test.concurrent("a Redis that hangs fails /readyz, and keeps no room or node from closing", async ({
    expect,
    host,
    redis,
  }) => {
    const store = await redis();
    const node = await host([...ROAM, "--redis", store.url]);
    const room = await quickPlay(node.url);
    const emptied = await createRoom(node.url);
    store.signal("SIGSTOP");
    await emptied.leave();
    expect((await metrics(node.url)).wrapworld_rooms).toBe(1);
    expect(await refusal(quickPlay(node.url))).toBe("503 unavailable");
    await expect.poll(() => ready([node]), SLOWLY).toEqual([503]);
    expect([(await node.stop("SIGINT")).code, await room.closed]).toEqual([0, 4001]);
    expect(complaints(node)).toEqual([]);
  });

  test.concurrent("with no failover, one that drains sends newcomers to the other, and leaves nothing behind", async ({
    expect,
    host,
    redis,
  }) => {
    const store = await redis();
    // A match that someone is playing holds the drain open for as long as the test needs.
    const [a, b] = await twoNodes(host, store, [
      ...NO_FAILOVER,
      ..."--mode arena --bots 1 --drain-seconds 600".split(" "),
    ]);
    await expect.poll(() => a.room.state.phase).not.toBe("waiting");
    a.child.kill("SIGTERM");
    await expect.poll(() => listed(b)).toEqual(ids([b.room]));
    const rooms = await Promise.all([createRoom(a.url), createRoom(b.url), quickPlay(a.url, { name: "Needle" })]);
    expect(rooms.map((room) => new URL(room.connection.url).port)).toEqual(Array(3).fill(new URL(b.url).port));
    await a.room.leave();
    expect((await a.exited).code).toBe(0);
    const [keys, rows] = await inRedis(store, (client) => Promise.all([client.keys("*"), client.hvals("roomcaches")]));
    expect(keys.map((key) => key.split(":")[0]).sort()).toEqual(["roomcaches", "roomcount", "wrapworld"]);
    expect(rows).toHaveLength(3);
    expect(rows.join()).not.toContain("Needle");
  });

  test.concurrent("a quick play while the emptier one is frozen opens one room", async ({ expect, host, redis }) => {
    const [a, b] = await twoNodes(host, await redis());
    await a.room.leave();
    await expect.poll(() => listed(b)).toEqual(ids([b.room]));
    a.child.kill("SIGSTOP");
    const room = await quickPlay(b.url, { map: "hive" });
    a.child.kill("SIGCONT");
    // The request that waited for it comes before this one.
    await expect.poll(() => ready([a]), SLOWLY).toEqual([200]);
    const later = await vi.waitFor(() => createRoom(b.url), { timeout: 20_000 });
    await expect.poll(() => listed(a), SLOWLY).toEqual(ids([b.room, room, later]));
    expect([a, b].flatMap(({ output }) => output.stderr.match(/"map":"hive"/g) ?? [])).toHaveLength(1);
    expect([a, b].flatMap(complaints).filter((line) => !line.includes("create room request timed out"))).toEqual([]);
  });

  test.concurrent("a quick play does not wait for a room that has just closed on the other", async ({
    expect,
    host,
    redis,
  }) => {
    const store = await redis();
    // With so long a timeout, waiting for it fails the test.
    const [a, b] = await twoNodes(host, store, [], { COLYSEUS_PRESENCE_SHORT_TIMEOUT: "600000" });
    await b.room.leave();
    const row = await inRedis(store, (client) => client.hget("roomcaches", a.room.roomId));
    await a.room.leave();
    await expect.poll(() => listed(b)).toEqual([]);
    for (let turn = 0; turn < 5; turn++) {
      // The list as a node would have read it a moment before the room closed.
      await inRedis(store, (client) => client.hset("roomcaches", a.room.roomId, row));
      const room = await quickPlay(b.url);
      expect(room.roomId).not.toBe(a.room.roomId);
      await room.leave();
    }
  });

  test("200 who join at once through both are all seated, in as few rooms as the cap allows", async ({
    expect,
    host,
    redis,
  }) => {
    const nodes = await twoNodes(host, await redis(), ["--view-radius", "100"]);
    const rooms = await Promise.all(Array.from({ length: 200 }, (_, n) => quickPlay(nodes[n % 2].url)));
    const sizes = ids(rooms).reduce((all, id) => all.set(id, (all.get(id) ?? 0) + 1), new Map());
    const players = async () => (await listing(nodes[0].url)).map((room) => room.players);
    await expect.poll(async () => (await players()).reduce((sum, count) => sum + count)).toBe(202);
    expect(Math.max(...(await players()))).toBe(16);
    // 13 rooms would do. Each node may open one more than it fills, for want of knowing the other's plans.
    expect(sizes.size).toBeLessThanOrEqual(15);
    for (const { url } of nodes) expect((await metrics(url)).wrapworld_players).toBeGreaterThan(50);
  });
});
