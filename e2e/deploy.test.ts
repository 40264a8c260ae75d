// The deployment of docker-compose.yml, without an engine: Redis, two nodes and nginx with the shipped configuration.
import { once } from "node:events";
import { createServer, get } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { launchBrowser } from "./support/browser.ts";
import { run, scratch, serve } from "./support/cli.ts";
import { composeServices, startDns, startNginx } from "./support/deployment.ts";
import {
  complaints,
  createRoom,
  joinRoom,
  listing,
  patches,
  quickPlay,
  resume,
  startRedis,
  statusOf,
} from "./support/hosting.ts";
import { describeWith, pathOf } from "./support/programs.ts";

describeWith(["compose", "redis", "nginx", "openssl", "chromium"], "the deployment", () => {
  const folder = scratch();
  const running = [];
  const kept = async (starting) => running[running.push(await starting) - 1];
  let services;
  let nodes;
  /** nginx as it comes, and nginx with TLS under a path prefix. */
  let plain;
  let secure;

  beforeAll(async () => {
    const settings = { WRAPWORLD_MAP: "void", WRAPWORLD_MATCH_SECONDS: "1", WRAPWORLD_BOTS: "1" };
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=127.0.0.1";
    const output = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", "fullchain.pem", "-keyout", "privkey.pem"];
    const [stock, withTls, redis] = await Promise.all([
      composeServices(folder.path, ["docker-compose.yml"], settings),
      composeServices(folder.path, ["docker-compose.yml", "deploy/compose.tls.yml"], {
        CERTS_DIR: folder.path,
        PATH_PREFIX: "/games/wrap",
      }),
      kept(startRedis()),
      run([...request.split(" "), ...output], { command: [pathOf("openssl")], cwd: folder.path }),
    ]);
    services = stock;
    const local = { WRAPWORLD_REDIS: redis.url, WRAPWORLD_TRUST_PROXY: "loopback" };
    const node = (name) =>
      kept(serve(["--data-dir", join(folder.path, "data")], { env: { ...services[name].environment, ...local } }));
    nodes = await Promise.all([node("node-a"), node("node-b")]);
    plain = await kept(startNginx(services.nginx, folder.path, nodes));
    plain.url = `http://127.0.0.1:${plain.port}`;
    secure = await kept(startNginx(withTls.nginx, folder.path, nodes, { CERTS: folder.path }));
    secure.url = `https://127.0.0.1:${secure.port}/games/wrap`;
  });

  afterAll(async () => {
    for (const part of running.reverse()) await part.stop();
    folder.remove();
  });

  const nodeOf = (room) => /\/(node-.)\//.exec(room.connection.url)[1];

  test("publishes only nginx's port, and gives both nodes the same volume", () => {
    const having = (pattern) =>
      Object.keys(services)
        .filter((name) => pattern.test(services[name].text))
        .sort();
    expect(having(/ports:/)).toEqual(["nginx"]);
    expect(having(/replays/)).toEqual(["node-a", "node-b"]);
    expect(having(/healthcheck:|build:/)).toEqual(["nginx", "node-a", "node-b", "redis"]);
  });

  test("has the nodes depend on nginx, so that Compose stops them first", () => {
    const needs = (name) => /depends_on:\n((?: {6}.*\n)+)/.exec(services[name].text)?.[1].match(/(?<=^ {6})[\w-]+/gm);
    expect(["nginx", "node-a", "node-b"].map((name) => needs(name)?.sort())).toEqual([
      undefined,
      ["nginx", "redis"],
      ["nginx", "redis"],
    ]);
  });

  test("starts nginx before the nodes have names, and finds them once they do", async () => {
    const dns = await kept(startDns());
    const named = { RESOLVER: dns.address };
    for (const [at, key] of ["NODE_A", "NODE_B"].entries()) named[key] = `node-${at}:${new URL(nodes[at].url).port}`;
    // This resolves once nginx is healthy. A name is known only from the second time that it is asked for.
    const { port } = await kept(startNginx(services.nginx, folder.path, nodes, named));
    const room = await vi.waitFor(() => createRoom(`http://127.0.0.1:${port}`, { mode: "roam" }), { timeout: 20_000 });
    await room.leave();
    expect(dns.refused).not.toHaveLength(0);
    await expect.poll(() => listing(plain.url)).toEqual([]);
  });

  test("tells the nodes a client's own address, whatever the client claims", async () => {
    const heard = [];
    const echo = createServer((request, response) =>
      response.end(String(heard.push(request.headers["x-forwarded-for"]))),
    );
    await once(echo.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void echo.close().closeAllConnections());
    const standIn = { url: `http://127.0.0.1:${echo.address().port}` };
    const { port } = await kept(startNginx(services.nginx, folder.path, [standIn, standIn]));
    for (const path of ["/api/rooms", "/node-a/process/room"]) {
      await statusOf(`http://127.0.0.1:${port}${path}`, { headers: { "x-forwarded-for": "claimed" } });
    }
    expect(heard.slice(-2)).toEqual(["127.0.0.1", "127.0.0.1"]);
  });

  test("keeps /metrics private, however it is spelled", async () => {
    const statusAt = (port, path) =>
      new Promise((resolve) =>
        get({ host: "127.0.0.1", port, path, agent: false }, (answer) => resolve(answer.resume().statusCode)),
      );
    expect(await statusAt(new URL(nodes[0].url).port, "/Metrics/")).toBe(200);
    for (const path of [
      "/metrics",
      "/Metrics/",
      "/node-a/metrics",
      "//metrics",
      "/%6detrics",
      "/x/../metrics",
      "/metrics?a",
      "/metrics\\#",
    ]) {
      expect(await statusAt(plain.port, path), path).toBe(404);
    }
  });

  test("finds rooms, seats and replays whichever node answers, and logs no token", async () => {
    const rooms = [await createRoom(plain.url), await createRoom(plain.url)];
    expect(rooms.map(nodeOf).sort()).toEqual(["node-a", "node-b"]);
    for (const { url } of nodes) expect(await listing(url)).toHaveLength(2);
    const guests = [];
    // nginx takes the nodes in turn, so each room is asked for through both.
    for (const room of [rooms[0], rooms[0], rooms[1], rooms[1]]) guests.push(await joinRoom(plain.url, room));
    for (const [n, guest] of guests.entries()) {
      guests[n] = await resume(plain.url, guest.reconnectionToken);
      expect([guests[n].sessionId, nodeOf(guests[n])]).toEqual([guest.sessionId, nodeOf(rooms[Math.floor(n / 2)])]);
    }

    const replays = async ({ url }) => (await (await fetch(`${url}/api/replays`)).json()).map(({ id }) => id);
    for (const node of nodes) await expect.poll(() => replays(node), { interval: 250 }).toHaveLength(2);
    for (const id of await replays(plain)) {
      const files = await Promise.all(
        [...nodes, plain].map(async ({ url }) =>
          Buffer.from(await (await fetch(`${url}/api/replays/${id}`)).arrayBuffer()),
        ),
      );
      expect(files[0].length).toBeGreaterThan(100);
      expect(files).toEqual(Array(3).fill(files[0]));
    }
    await Promise.all([...rooms, ...guests].map((room) => room.leave()));
    await expect.poll(() => plain.log().match(/ 101 /g)).toHaveLength(10);
    expect(plain.log()).not.toMatch(/sessionId|Token/);
  });

  test("plays the page behind TLS under a path prefix: lobby, invitation, reload and replay", async () => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const context = await browser.newContext({ ignoreHTTPSErrors: true, viewport: { width: 480, height: 360 } });
    const page = await context.newPage();
    const faults = [];
    const addresses = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => addresses.push(request.url()));
    page.on("websocket", (socket) => addresses.push(socket.url().replace("wss", "https")));
    const drawn = () => page.evaluate(() => window.wrapworld?.drawn().map(({ id }) => id) ?? []);

    const friend = await createRoom(plain.url, { mode: "roam", private: true });
    onTestFinished(() => friend.leave());
    await page.goto(`${secure.url}?room=${friend.roomId}&debug=1&camera=map`);
    await page.getByRole("textbox").fill("Invited");
    await page.keyboard.press("Enter");
    const invited = () => [...friend.state.scores].filter(([, { name }]) => name === "Invited").map(([id]) => id);
    await expect.poll(invited).toHaveLength(1);
    const [id] = invited();
    await expect.poll(drawn).toContain(id);
    await page.reload();
    await expect.poll(drawn).toContain(id);
    expect(invited()).toEqual([id]);

    const player = await createRoom(plain.url);
    const replays = async () => (await fetch(`${plain.url}/api/replays`)).json();
    await expect.poll(replays, { interval: 250 }).not.toHaveLength(0);
    await player.leave();
    await page.goto(`${secure.url}/?replay=${(await replays())[0].id}&debug=1&camera=map`);
    await expect.poll(drawn).not.toHaveLength(0);

    expect(faults).toEqual([]);
    expect(addresses.filter((url) => url.includes("/node-"))).toHaveLength(2);
    expect(addresses.filter((url) => url.startsWith("http") && !url.startsWith(secure.url))).toEqual([]);
  });

  test("spreads 200 bots over both nodes, with no drops and no teleports", { timeout: 120_000 }, async () => {
    const flags = "--players 200 --ramp-rate 50 --duration 3 --mode roam --min-tick-rate 0 --json".split(" ");
    const logBefore = plain.log().length;
    const { stdout, stderr } = await run(["loadtest", plain.url, ...flags]);
    expect(JSON.parse(stdout || "null"), stderr + stdout).toMatchObject({
      joined: 200,
      failed: 0,
      dropped: 0,
      teleports: 0,
    });
    const sockets = (node) =>
      plain
        .log()
        .slice(logBefore)
        .match(new RegExp(`"/${node}/.*" 101 `, "g"))?.length ?? 0;
    await expect.poll(() => sockets("node-a") + sockets("node-b")).toBe(200);
    expect(Math.min(sockets("node-a"), sockets("node-b"))).toBeGreaterThan(70);
    expect(nodes.flatMap(complaints)).toEqual([]);
  });

  test("goes on with one node when the other is killed", async () => {
    await nodes[0].stop("SIGKILL");
    for (let n = 0; n < 4; n++) {
      expect(await statusOf(plain.url)).toBe(200);
      const room = await (n % 2 ? quickPlay : createRoom)(plain.url, { mode: "roam" });
      await patches(room, 1);
      expect(nodeOf(room)).toBe("node-b");
    }
  });
});
