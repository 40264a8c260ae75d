// The kinds of Redis, and of installation, that a host may have: each works, or start-up says why it cannot.
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { vi } from "vitest";
import { ROOT, run, scratch } from "./support/cli.ts";
import { complaints, freePort, listing, metrics, patches, quickPlay, ROAM, statusOf, test } from "./support/hosting.ts";
import { inRedis } from "./support/nodes.ts";
import { describeWith } from "./support/programs.ts";

vi.setConfig({ testTimeout: 120_000, maxConcurrency: 3 });

const hostOf = ({ url }) => new URL(url).host;

/** The one line with which a node refuses to start. */
async function refusalToStart(expect, flags, options) {
  const { code, stderr } = await run(["serve", ...ROAM, "--port", "0", ...flags], options);
  expect([code, stderr.match(/\n/g)?.length], stderr).toEqual([1, 1]);
  return stderr;
}

/** The built package in a project where each of `owners` has been given a copy of its own of `duplicated`. */
function installWithCopies(onTestFinished, duplicated, owners) {
  const { path, remove } = scratch();
  onTestFinished(remove);
  const from = (name) => join(ROOT, "node_modules", name);
  const to = (...names) => join(path, "node_modules", ...names);
  for (const part of ["dist", "maps", "package.json"]) cpSync(join(ROOT, part), join(path, part), { recursive: true });
  mkdirSync(to("@colyseus"), { recursive: true });
  const colyseus = readdirSync(from("@colyseus")).map((name) => `@colyseus/${name}`);
  for (const name of [...readdirSync(from("")).filter((name) => name !== "@colyseus"), ...colyseus]) {
    if (!owners.includes(name)) symlinkSync(from(name), to(name));
  }
  for (const owner of owners) {
    cpSync(from(owner), to(owner), { recursive: true });
    cpSync(from(duplicated), to(owner, "node_modules", duplicated), { recursive: true });
  }
  return { command: [process.execPath, join(path, "dist/cli/main.js")] };
}

describeWith(["redis"], "a node", () => {
  test.concurrent("names what is wrong with its Redis in one line, without the password", async ({ expect, redis }) => {
    const users = ["mute on >hunter2 ~* +@all resetchannels", "reader on >hunter2 ~* &* +@all -@write"];
    const locked = hostOf(
      await redis(["--requirepass", "right", ...users.flatMap((it) => ["--user", ...it.split(" ")])]),
    );
    const folder = scratch();
    const clusterFlags = ["--cluster-enabled", "yes", "--cluster-port", `${await freePort()}`, "--dir", folder.path];
    const sharded = hostOf(await redis(clusterFlags));
    for (const [address, cause] of [
      [`:hunter2@127.0.0.1:${await freePort()}`, /ECONNREFUSED.*start it/],
      [`:hunter2@${locked}`, /WRONGPASS.*correct/],
      [`mute:hunter2@${locked}`, /NOPERM.*allchannels/],
      [`reader:hunter2@${locked}`, /NOPERM.*may write/],
      [`:right@${locked}/99`, /out of range.*such as \/0/],
      [sharded, /cluster mode.*not sharded/],
      [`:hunter2%off@${locked}`, /write each % as %25/],
      [`:hunter2@${locked}/games`, /database's number/],
    ]) {
      const line = await refusalToStart(expect, ["--redis", `redis://${address}`]);
      expect(line).toMatch(cause);
      expect(line).toContain("--redis");
      expect(line).not.toContain("hunter2");
    }
    folder.remove();
  });

  test.concurrent("uses the database and the escaped password that it is given", async ({ expect, host, redis }) => {
    const url = `redis://:50%25off@${hostOf(await redis(["--requirepass", "50%off"]))}`;
    await quickPlay((await host([...ROAM, "--redis", `${url}/3`])).url);
    const sizes = () => Promise.all([0, 3].map((db) => inRedis({ url: `${url}/${db}` }, (client) => client.dbsize())));
    await expect.poll(async () => (await sizes()).map(Math.sign)).toEqual([0, 1]);
  });

  test.concurrent("sends the server's name when it connects over TLS", async ({ expect, onTestFinished }) => {
    const names = [];
    const SNICallback = (name, done) => done(new Error(`there is no certificate for ${names[names.push(name) - 1]}`));
    const server = createTlsServer({ SNICallback }).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    await refusalToStart(expect, ["--redis", `rediss://localhost:${server.address().port}?family=4`]);
    expect(new Set(names)).toEqual(new Set(["localhost"]));
  });

  test.concurrent("follows the primary when the old one becomes a replica and keeps its connections", async ({
    expect,
    host,
    redis,
    relay,
  }) => {
    const [old, promoted] = [await redis(), await redis()];
    const name = await relay(old.url);
    const node = await host([...ROAM, "--redis", `redis://${hostOf(name)}`]);
    const room = await quickPlay(node.url);
    name.redirect(promoted.url);
    await inRedis(old, (client) => client.replicaof("127.0.0.1", new URL(promoted.url).port));

    const channels = (store) => inRedis(store, (client) => client.pubsub("CHANNELS", "p:*"));
    await expect.poll(() => channels(promoted), { interval: 100 }).toHaveLength(1);
    await expect.poll(() => statusOf(`${node.url}/readyz`), { interval: 100 }).toBe(200);
    await expect.poll(() => listing(node.url), { interval: 100 }).toMatchObject([{ roomId: room.roomId }]);
    await expect.poll(() => inRedis(promoted, (client) => client.keys("wrapworld:journal:*"))).toHaveLength(1);
    expect([await channels(old), complaints(node)]).toEqual([[], []]);
  });

  test.concurrent("plays unprotected, and says why, as a user who may not run scripts", async ({
    expect,
    host,
    redis,
  }) => {
    const store = await redis("--user plain on >word ~* &* +@all -@scripting".split(" "));
    const node = await host([...ROAM, "--redis", `redis://plain:word@${hostOf(store)}`]);
    await patches(await quickPlay(node.url), 3);
    await expect.poll(async () => (await metrics(node.url)).wrapworld_unprotected_rooms).toBe(1);
    expect(node.output.stderr).toMatch(/NOPERM.*goes on unprotected/);
  });

  test.concurrent("works when Colyseus's Redis packages have copies of ioredis of their own", async ({
    expect,
    host,
    redis,
    onTestFinished,
  }) => {
    const installed = installWithCopies(onTestFinished, "ioredis", [
      "@colyseus/redis-presence",
      "@colyseus/redis-driver",
    ]);
    const store = await redis();
    const node = await host([...ROAM, "--redis", store.url], installed);
    const { roomId } = await quickPlay(node.url);
    expect(await inRedis(store, (client) => client.hkeys("roomcaches"))).toEqual([roomId]);
    expect([(await node.stop()).code, complaints(node)]).toEqual([0, []]);
  });

  test.concurrent("does not start a monitor that has another copy of Colyseus", async ({ expect, onTestFinished }) => {
    const installed = installWithCopies(onTestFinished, "@colyseus/core", ["@colyseus/monitor"]);
    const line = await refusalToStart(expect, ["--monitor-password", "open sesame"], installed);
    expect(line).toMatch(/another copy of @colyseus\/core.*--monitor-password/);
  });
});
