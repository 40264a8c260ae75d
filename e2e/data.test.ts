// A mode's messages, options and files, and the host's routes and results, on a real server.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { Client } from "@colyseus/sdk";
import fc from "fast-check";
import { SignJWT } from "jose";
import { PNG } from "pngjs";
import { Webhook } from "standardwebhooks";
import { afterAll, describe } from "vitest";
import { PAYLOADS } from "../server/guards/testing/payloads.ts";
import { ROOT, run, scratch } from "./support/cli.ts";
import {
  ask,
  bareSocket,
  complaints,
  createRoom,
  entered,
  joinRoom,
  listing,
  patches,
  quickPlay,
  resume,
  statusOf,
  test,
} from "./support/hosting.ts";

const SECRET = "a secret that is only for this test";
const USER = "user-7c1f9e";
const folder = scratch();
afterAll(folder.remove);

function file(name, content) {
  writeFileSync(join(folder.path, name), content);
  return join(folder.path, name);
}

const SHIP = PNG.sync.write(new PNG({ width: 2, height: 2 }));
file("ship.png", SHIP);
file("unused.png", SHIP);
file("move.ts", "export default (body: { vx: number }): void => { body.vx = 3; };");
// TypeScript that is more than types, in a folder with no package.json.
const MODE = file(
  "mode.ts",
  `import { z } from ${JSON.stringify(join(ROOT, "node_modules/zod/index.js"))};
  enum Points { forWin = 7 }
  export default {
    name: "talk",
    image: "ship.png",
    movement: { kind: "custom", module: "move.ts" },
    options: z.object({ role: z.enum(["scout", "tank"]), level: z.int().optional() }),
    messages: { say: z.object({ text: z.string() }), win: z.undefined() },
    join(world, player) { player.detail = JSON.stringify(player.options) ?? "none"; },
    message(world, player, type: string, data) {
      if (type === "say") world.info.set(player.name, data.text.slice(0, 20) + data.text.length);
      else player.score += Points.forWin * (player.options.level ?? 1);
    },
    isOver: (world) => world.players.some(({ score }) => score > 0),
  };`,
);
const TALK = ["--map", "void", "--mode", MODE, "--bots", "1"];

async function signedIn(url, claims) {
  const client = new Client(url);
  const token = new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).setExpirationTime("10m");
  client.http.authToken = await token.sign(Buffer.from(SECRET));
  return client;
}

const detailOf = (room) => room.state.scores.get(room.sessionId)?.detail;
const said = (joining) => joining.catch(({ code, message }) => `${code} ${message}`);

describe.concurrent("a mode's data", () => {
  test("bad options and messages are refused by name, and cost only their sender", async ({ expect, host }) => {
    const server = await host(TALK);
    const { url } = server;
    const badRole = /^400 bad-request: The option options is not valid at role/;
    expect(await said(createRoom(url, { options: { role: "king" } }))).toMatch(badRole);
    expect(await listing(url)).toEqual([]);
    const ada = await quickPlay(url, { name: "Ada", options: { role: "tank" } });
    // It is the room's mode that checks them, not the one that the client names.
    expect(await said(joinRoom(url, ada, { mode: "roam", options: { role: "king" } }))).toMatch(badRole);
    const bo = await joinRoom(url, ada, { name: "Bo" });
    await expect.poll(() => [ada, bo].map(detailOf)).toEqual(['{"role":"tank"}', "none"]);
    await expect.poll(() => ada.state.phase).not.toBe("waiting");

    const errors = { ada: [], bo: [] };
    ada.onError((code, message) => errors.ada.push(`${code} ${message}`));
    bo.onError((code, message) => errors.bo.push(`${code} ${message}`));
    bo.send("say", { text: 5 });
    bo.send("say", { text: "x".repeat(2000) });
    bo.send("shout", {});
    for (let sent = 0; sent < 60; sent++) bo.send("say", { text: "flood" });
    ada.send("say", { text: "語".repeat(250) });
    await expect.poll(() => bo.state.info.toJSON()).toEqual({ Ada: `${"語".repeat(20)}250`, Bo: "flood5" });
    await expect
      .poll(() => errors.bo.slice(0, 4))
      .toEqual([
        expect.stringMatching(/^400 bad-request: The message "say" is not valid at text/),
        '400 bad-request: The message "say" is over 1024 bytes as JSON.',
        '400 bad-request: There is no message "shout". This mode takes say, win.',
        expect.stringMatching(/^429 too-many: The message "say"/),
      ]);
    await patches(bo, 2);
    expect([errors.ada, complaints(server)]).toEqual([[], []]);
  });

  test("1,500 damaged messages and options are each taken or refused, and the room plays on", async ({
    expect,
    host,
  }) => {
    const server = await host([...TALK, "--max-players", "500", "--view-radius", "100", "--log-level", "warn"]);
    const { url } = server;
    const player = await quickPlay(url, { name: "Ada" });
    const here = `joinById/${player.roomId}`;
    const payloads = fc.sample(PAYLOADS, { seed: 3, numRuns: 1200 });
    // Each socket stays within its burst, so that every payload is read.
    while (payloads.length > 0) {
      const socket = await bareSocket(url, here);
      for (const payload of payloads.splice(0, 20)) socket.send(Buffer.of(13, 0xa3, ...Buffer.from("say"), ...payload));
      socket.ping();
      expect(await Promise.race([once(socket, "pong").then(() => "open"), socket.closed])).toBe("open");
      socket.close(4000);
    }
    const keys = fc.constantFrom("role", "level", "__proto__", "constructor");
    const odd = fc.oneof(fc.jsonValue({ maxDepth: 6 }), fc.constantFrom("tank", "x".repeat(1500)));
    const answers = new Set();
    for (const options of fc.sample(fc.oneof(odd, fc.dictionary(keys, odd)), { seed: 3, numRuns: 300 })) {
      const { status, reason } = await ask(url, here, { options });
      answers.add(`${status} ${reason}`);
    }
    expect([...answers].sort()).toEqual(["200 undefined", "400 bad-request"]);
    await expect.poll(() => player.state.phase).not.toBe("waiting");
    player.send("say", { text: "still here" });
    await expect.poll(() => player.state.info.get("Ada")).toBe("still here10");
    expect(complaints(server)).toEqual([]);
  });

  test("the images that it names and its movement are served, and nothing else in its folder", async ({
    expect,
    host,
  }) => {
    const { url } = await host(TALK);
    const image = await fetch(`${url}/api/modes/talk/images/ship.png`);
    expect([image.headers.get("content-type"), Buffer.from(await image.arrayBuffer())]).toEqual(["image/png", SHIP]);
    const headers = { "if-none-match": image.headers.get("etag"), "cache-control": "max-age=0" };
    expect(await statusOf(image.url, { headers })).toBe(304);
    const movement = await fetch(`${url}/api/modes/talk/movement.js`);
    expect(movement.headers.get("content-type")).toMatch(/^text\/javascript/);
    expect(await movement.text()).toMatch(/\(body\) => {\s*body\.vx = 3;/);
    for (const path of [
      "talk/images/unused.png",
      "talk/images/mode.ts",
      "talk/images/..%2fmode.ts",
      "roam/movement.js",
    ]) {
      expect(await statusOf(`${url}/api/modes/${path}`)).toBe(404);
    }
    const room = await quickPlay(url);
    expect(room.state.rules).not.toContain(folder.path);
    await expect.poll(() => room.state.players.get(room.sessionId).vx).toBe(3);
  });

  test("a token's options last, its user comes only in the signed result, and the replay verifies", async ({
    expect,
    host,
    onTestFinished,
  }) => {
    const posts = [];
    const site = createServer(async (request, response) => {
      posts.push([await text(request), request.headers]);
      response.writeHead(posts.length === 1 ? 500 : 204).end();
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void site.close().closeAllConnections());
    await once(site, "listening");
    const resultUrl = `http://127.0.0.1:${site.address().port}/results`;
    const server = await host([...TALK, "--secret", SECRET, "--result-url", resultUrl, "--log-level", "debug"]);
    const { url } = server;

    const client = await signedIn(url, { sub: USER, options: { level: 3 } });
    const first = await entered(client.joinOrCreate("match", { name: "Ada", options: { role: "scout", level: 99 } }));
    await expect.poll(() => first.state.phase).toBe("playing");
    const room = await resume(url, first.reconnectionToken);
    room.send("win");
    await expect.poll(() => posts.length).toBe(2);
    const [result, repeat] = posts.map((post) => new Webhook(SECRET, { format: "raw" }).verify(...post));
    expect(repeat).toEqual(result);
    expect(result).toEqual({
      id: posts[1][1]["webhook-id"],
      roomId: room.roomId,
      mode: "talk",
      result: "Ada wins",
      replayId: expect.any(String),
      players: expect.arrayContaining([
        { id: room.sessionId, name: "Ada", userId: USER, team: 0, score: 21 },
        { id: expect.stringMatching(/^bot:/), name: expect.any(String), team: 0, score: 0 },
      ]),
    });

    const replay = await fetch(`${url}/api/replays/${result.replayId}`);
    const bytes = Buffer.from(await replay.arrayBuffer());
    const routes = ["rooms", "replays", "options"].map(async (path) => (await fetch(`${url}/api/${path}`)).text());
    const published = [gunzipSync(bytes).toString(), JSON.stringify(room.state), ...(await Promise.all(routes))];
    expect(published[0]).toContain("Ada");
    expect(published.filter((text) => text.includes(USER))).toEqual([]);
    const verified = await run(["replay", "verify", file("talk.replay", bytes), "--mode", MODE]);
    expect(verified).toMatchObject({ code: 0, stdout: expect.stringContaining("complete") });

    room.send("rematch");
    await expect.poll(() => room.state.phase).not.toBe("finished");
    expect(detailOf(room)).toBe('{"role":"scout","level":3}');
    expect(posts).toHaveLength(2);
  });
});

const program = (code) => [process.execPath, "--input-type=module", "-e", code, "--"];

describe.concurrent("a host's program", () => {
  test("has routes that leave the game's alone, and an onResult whose faults harm no match", async ({
    expect,
    host,
  }) => {
    const command = program(`
      import express from "express";
      import { createServer } from "wrapworld/server";
      const results = [];
      const server = await createServer({
        port: 0, bots: 1, maps: ["void"], modes: ["arena"], matchSeconds: 0.1, dataDir: process.argv.at(-1),
        async express(app) {
          await null;
          app.get("/results", (request, response) => response.json(results));
          app.get("/broken", async () => { throw new Error("a secret cause"); });
          app.post("/api/echo", express.json(), (request, response) => response.json(request.body));
          app.use("/api", (request, response) => response.sendStatus(401));
        },
        async onResult(result) {
          if (results.push(result) === 1) throw new Error("db down");
          await new Promise(() => {});
        },
      });
      console.log(server.url);`);
    const server = await host([], { command });
    const { url } = server;
    const origin = { headers: { origin: "https://elsewhere.example" } };
    const own = await fetch(`${url}/results`, origin);
    expect([
      await own.json(),
      ...["access-control-allow-origin", "content-security-policy"].map((name) => own.headers.get(name)),
    ]).toEqual([[], null, null]);
    expect((await fetch(url)).headers.get("content-security-policy")).toContain("script-src 'self'");
    expect(await (await fetch(`${url}/broken`)).text()).toBe("Internal Server Error");
    const json = (body) => ({ method: "POST", headers: { "content-type": "application/json" }, body });
    expect([await statusOf(`${url}/api/echo`, json("{}")), await statusOf(`${url}/api/echo`, json("{"))]).toEqual([
      200, 400,
    ]);
    const paths = ["secret", "rooms", "options", "replays", "map-art", "map-picture?map=void"];
    expect(await Promise.all(paths.map((path) => statusOf(`${url}/api/${path}`)))).toEqual([
      401, 200, 200, 200, 204, 200,
    ]);

    const rooms = [await createRoom(url), await createRoom(url)];
    const results = async () => (await fetch(`${url}/results`)).json();
    await expect.poll(results).toHaveLength(2);
    for (const room of rooms) room.send("rematch");
    await expect.poll(results).toHaveLength(4);
    expect(new Set((await results()).map(({ id }) => id)).size).toBe(4);
    const causes = complaints(server).map((line) => JSON.parse(line).err.message);
    expect(causes).toEqual(["a secret cause", "db down"]);
  });

  test("is refused while it runs a Colyseus server, whose rooms play on, and may start after a failure", async ({
    expect,
  }) => {
    const command = program(`
      import { Room, Server } from "@colyseus/core";
      import { Client } from "@colyseus/sdk";
      import { WebSocketTransport } from "@colyseus/ws-transport";
      import { createServer } from "wrapworld/server";
      const options = { port: 0, maps: ["void"], replayMegabytes: 0, failover: false, logLevel: "silent" };
      const attempt = (more) => createServer({ ...options, ...more }).then((it) => it.close().then(() => "started"), (error) => error.message);

      const transport = new WebSocketTransport();
      const other = new Server({ transport, greet: false, gracefullyShutdown: false });
      other.define("echo", class extends Room { onCreate() { this.onMessage("echo", (client, word) => word); } });
      console.log(await attempt());
      await other.listen(0, "127.0.0.1");
      const client = new Client("http://127.0.0.1:" + transport.server.address().port);
      const before = await client.create("echo");
      console.log(await attempt());
      const after = await client.joinById(before.roomId);
      console.log(await before.request("echo", "un"), await after.request("echo", "harmed"));
      await Promise.all([before.leave(), after.leave()]);
      await other.gracefullyShutdown(false);
      console.log(await attempt({ express() { throw new Error("a fault in express"); } }));
      console.log(await attempt());
      process.exit(0);`);
    const { stdout, stderr } = await run([], { command });
    const refused = expect.stringMatching(/^this process already runs a Colyseus server/);
    expect(stdout.trim().split("\n"), stderr).toEqual([refused, refused, "un harmed", "a fault in express", "started"]);
  });
});
