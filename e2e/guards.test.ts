// What a server does with bad input and with too much of it. Everything here is aimed at a server that the test starts.
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { Client } from "@colyseus/sdk";
import fc from "fast-check";
import { describe } from "vitest";
import { WebSocket } from "ws";
import { FRAMES } from "../server/sockets/testing/frames.ts";
import { ROOT } from "./support/cli.ts";
import {
  ask,
  bareSocket,
  complaints,
  createRoom,
  entered,
  joinRoom,
  listing,
  metrics,
  patches,
  post,
  quickPlay,
  ROAM,
  refusal,
  resume,
  statusOf,
  test,
} from "./support/hosting.ts";

const SECRET = "a secret that is only for this test";

function sign(claims, { secret = SECRET, alg = "HS256" } = {}) {
  const body = [{ alg }, claims].map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
  return `${body}.${alg === "none" ? "" : createHmac("sha256", secret).update(body).digest("base64url")}`;
}

const from = (url, address) => new Client(url, { headers: { "x-forwarded-for": address } });
const reasonOf = async (response) => `${response.status} ${(await response.json()).reason}`;

/** Sends bytes on a connection of their own, and gives all that comes back. */
async function exchange(url, bytes) {
  const socket = connect(new URL(url).port, "127.0.0.1").on("error", () => {});
  let answer = "";
  socket.on("data", (data) => {
    answer += data.toString("latin1");
  });
  socket.end(bytes);
  await new Promise((resolve) => socket.on("close", resolve));
  return answer;
}

async function inParallel(items, width, work) {
  const queue = items.values();
  await Promise.all(
    Array.from({ length: width }, async () => {
      for (const item of queue) await work(item);
    }),
  );
}

test("10,000 malformed frames, join options and requests cost a player in the same room nothing", {
  timeout: 180_000,
}, async ({ expect, host }) => {
  const limits = [
    "--joins-per-minute",
    "100000",
    "--max-players",
    "100",
    "--view-radius",
    "100",
    "--log-level",
    "warn",
  ];
  const server = await host([...ROAM, ...limits]);
  const { url } = server;
  const player = await quickPlay(url, { name: "Bystander" });
  const ticks = [player.state.tick];
  player.onStateChange(({ tick }) => ticks.push(tick));
  const here = `joinById/${player.roomId}`;
  const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 7, numRuns });

  // A socket takes frames, each followed by a ping, until one of them gets it closed.
  const frames = sample(FRAMES, 2500).values();
  const codes = new Set();
  await inParallel(Array(8).fill(), 8, async () => {
    let socket;
    for (const frame of frames) {
      socket ??= await bareSocket(url, here);
      const answered = new Promise((resolve) => socket.once("pong", () => resolve()));
      socket.send(frame);
      socket.ping();
      const code = await Promise.race([answered, socket.closed]);
      if (code) codes.add(code);
      if (code || socket.readyState !== WebSocket.OPEN) socket = undefined;
    }
    socket?.close(4000);
  });
  expect([...codes]).toContain(4101);
  expect([...codes].filter((code) => ![1009, 4000, 4101, 4102].includes(code))).toEqual([]);

  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom("__proto__", "../../package.json", "x".repeat(5000)),
  );
  const keys = fc.constantFrom(
    "name",
    "mode",
    "map",
    "spectate",
    "private",
    "reconnectionToken",
    "__proto__",
    "toString",
  );
  const bodies = fc.oneof(fc.dictionary(keys, odd, { minKeys: 1 }), fc.jsonValue({ maxDepth: 1 }), fc.string());
  const paths = fc.constantFrom(
    here,
    "join/match",
    `reconnect/${player.roomId}`,
    "joinById/constructor",
    "query/match",
    "create/__proto__",
    "join/%ff",
  );
  const answers = new Set();
  await inParallel(sample(fc.tuple(paths, bodies), 3000), 8, async ([path, body]) => {
    const { status, reason } = await ask(url, path, body);
    answers.add(`${status} ${reason}`);
  });
  expect([...answers].sort()).toEqual([
    "200 undefined",
    "400 bad-request",
    "404 room-gone",
    "409 full",
    "410 seat-gone",
  ]);

  const junk = fc.oneof(
    fc.string({ unit: "binary", maxLength: 20 }),
    fc.constantFrom("%", "%00", "../../package.json", "constructor", "http://[", "*"),
  );
  const upgrade =
    "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";
  const requests = fc
    .tuple(
      fc.constantFrom("GET", "GET", "POST", "HEAD", "OPTIONS", "BREW"),
      fc.constantFrom(
        "",
        "/",
        "/assets/",
        "/api/replays/",
        "/api/maps/",
        "/matchmake/join/",
        "/x/",
        `/x/${player.roomId}?sessionId=`,
        `/x/${player.roomId}?reconnectionToken=`,
      ),
      junk,
      fc.oneof(
        fc.constantFrom(
          upgrade,
          "Range: bytes=9-1",
          "Content-Length: -1",
          "Content-Type: application/json; charset=x\r\nContent-Length: 1",
        ),
        junk.map((text) => `Origin: ${text}`),
      ),
      junk,
    )
    .map(
      ([method, path, rest, header, body]) =>
        `${method} ${path}${rest} HTTP/1.1\r\nHost: x\r\n${header}\r\n\r\n${body}`,
    );
  const mishandled = [];
  await inParallel(sample(requests, 4500), 8, async (request) => {
    if (/HTTP\/1.1 5|node_modules|"devDependencies"/.test(await exchange(url, request))) mishandled.push(request);
  });
  expect(mishandled).toEqual([]);

  await patches(player, 3);
  expect(new Set(ticks.slice(1).map((tick, n) => tick - ticks[n]))).toEqual(new Set([2]));
  for (const { x, y, vx, vy } of player.state.players.values()) expect(x + y + vx + vy).toSatisfy(Number.isFinite);
  expect(complaints(server)).toEqual([]);
  expect(server.output.stdout.trim().split("\n")).toHaveLength(2);
});

test("of 200 who ask at once for the same room, its seats are filled and the rest hear that it is full", async ({
  expect,
  host,
}) => {
  const { url } = await host([...ROAM, "--max-players", "50", "--view-radius", "100"]);
  const first = await createRoom(url, { maxPlayers: 1000, maxClients: 1000, bots: 1000 });
  const answers = await Promise.all(Array.from({ length: 200 }, () => refusal(joinRoom(url, first))));
  expect(answers.sort()).toEqual([...Array(151).fill("409 full"), ...Array(49).fill("not refused")]);
  expect(await metrics(url)).toMatchObject({
    wrapworld_players: 50,
    wrapworld_bots: 0,
    'wrapworld_refusals_total{reason="full"}': 151,
  });
});

describe.concurrent("guards", () => {
  test("a socket that floods, says too much or breaks the framing is closed by name, and loses its seat", async ({
    expect,
    host,
  }) => {
    const server = await host(ROAM);
    const { url } = server;
    const player = await quickPlay(url);
    const chat = Buffer.of(13, 0xa4, ...Buffer.from("chat"));
    const times = (count, send) => Array.from({ length: count }, send);
    for (const [code, misbehave] of [
      [4102, (socket) => times(10_000, () => socket.send(Buffer.of(19)))],
      [4102, (socket) => times(1000, () => socket.ping())],
      [4102, (socket) => times(1000, () => socket.send(chat))],
      [4101, (socket) => socket.send(chat.subarray(0, 4))],
      [4101, (socket) => socket.send("text")],
      [1009, (socket) => socket.send(Buffer.alloc(4097))],
    ]) {
      const socket = await bareSocket(url, `joinById/${player.roomId}`);
      misbehave(socket);
      expect(await socket.closed).toBe(code);
      expect(await refusal(resume(url, socket.token))).toBe("410 seat-gone");
    }
    await patches(player, 2);
    expect(await metrics(url)).toMatchObject({
      wrapworld_players: 1,
      'wrapworld_dropped_clients_total{reason="too-many-messages"}': 3,
      'wrapworld_dropped_clients_total{reason="bad-message"}': 3,
    });
    const logged = () => server.output.stderr.split("\n").filter((line) => line.includes("client dropped"));
    await expect.poll(() => logged().map((line) => JSON.parse(line).roomId)).toEqual(Array(6).fill(player.roomId));
  });

  test("each address behind a trusted proxy has its own limits, whatever it claims to be", async ({ expect, host }) => {
    const limits = [
      "--joins-per-minute",
      "6",
      "--rooms-per-minute",
      "3",
      "--rooms-per-address",
      "2",
      "--sockets-per-address",
      "3",
    ];
    const { url } = await host([...ROAM, "--trust-proxy", "loopback", "--max-rooms", "4", ...limits]);
    const said = (joining) => joining.catch(({ code, message }) => `${code} ${message}`);
    const rooms = async () => (await metrics(url)).wrapworld_rooms;

    const maker = from(url, "192.0.2.1");
    const made = [await entered(maker.create("match")), await entered(maker.create("match"))];
    expect(await said(maker.create("match"))).toMatch(/^429 too-many: Too many rooms .* still open/);
    await made[0].leave();
    await expect.poll(rooms).toBe(1);
    await (await entered(maker.create("match"))).leave();
    await expect.poll(rooms).toBe(1);
    expect(await said(maker.create("match"))).toMatch(/^429 too-many: Too many new rooms/);

    const seats = await Promise.all([1, 2, 3].map(() => entered(from(url, "192.0.2.2").joinOrCreate("match"))));
    expect(await said(from(url, "192.0.2.2").joinOrCreate("match"))).toMatch(/^429 too-many: Too many players/);
    await seats[0].leave();

    const knock = (n) => post(url, "joinById/none", {}, { "x-forwarded-for": `10.0.0.${n}, 192.0.2.3` });
    for (let n = 0; n < 6; n++) expect(await reasonOf(await knock(n))).toBe("404 room-gone");
    const refused = await knock(6);
    expect(await reasonOf(refused)).toBe("429 too-many");
    expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);

    for (const n of [4, 5, 6]) await entered(from(url, `192.0.2.${n}`).create("match"));
    expect(await refusal(from(url, "192.0.2.7").create("match"))).toBe("503 server-full");
    await patches(await entered(from(url, "192.0.2.7").joinOrCreate("match")), 2);
  });

  test("seats reserved in advance, and idle connections, do not get round the limit on sockets", async ({
    expect,
    host,
  }) => {
    const { url } = await host([...ROAM, "--sockets-per-address", "2"]);
    const seats = [];
    for (let n = 0; n < 3; n++) seats.push(await (await post(url, "joinOrCreate/match")).json());
    const take = (seat) => entered(new Client(url).consumeSeatReservation(seat));
    const [player] = [await take(seats[0]), await take(seats[1])];
    expect(await refusal(take(seats[2]))).toBe("429 too-many");

    const idle = Array.from({ length: 30 }, () =>
      connect(new URL(url).port, "127.0.0.1")
        .on("error", () => {})
        .resume(),
    );
    await expect.poll(() => idle.filter(({ destroyed }) => !destroyed).length).toBeLessThanOrEqual(2 * 8);
    await patches(player, 2);
  });

  test("a forwarded address from anyone else counts for nothing, and probes are never limited", async ({
    expect,
    host,
  }) => {
    const server = await host([...ROAM, "--requests-per-minute", "3"]);
    const get = (path, n) => statusOf(server.url + path, { headers: { "x-forwarded-for": `192.0.2.${n}` } });
    const statuses = [];
    for (const n of [1, 2, 3, 4]) statuses.push(await get("/api/rooms", n));
    expect([...statuses, await get("/healthz", 5), await get("/readyz", 6)]).toEqual([200, 200, 200, 429, 200, 200]);
    await expect.poll(() => server.output.stderr.match(/--trust-proxy/g)).toHaveLength(1);
  });

  test("by default, a class of 60 behind one address can all play and reload", async ({ expect, host }) => {
    const { url } = await host([...ROAM, "--trust-proxy", "loopback", "--view-radius", "100"]);
    const school = from(url, "192.0.2.1");
    const pupils = await Promise.all(Array.from({ length: 60 }, () => entered(school.joinOrCreate("match"))));
    await Promise.all(pupils.map((pupil) => entered(school.reconnect(pupil.reconnectionToken))));
    expect((await listing(url)).map(({ players }) => players)).toEqual([16, 16, 16, 12]);
  });

  test("with a secret, joining needs a token that it signed, which may fix the name", async ({ expect, host }) => {
    const server = await host([...ROAM, "--log-level", "debug"], { env: { WRAPWORLD_SECRET: SECRET } });
    const { url } = server;
    const exp = Math.floor(Date.now() / 1000) + 600;
    const bearing = (token) => Object.assign(new Client(url).http, { authToken: token }).sdk;
    const good = sign({ exp, name: "Signed" });
    const room = await entered(bearing(good).joinOrCreate("match", { name: "Claimed" }));
    expect(room.state.players.get(room.sessionId).name).toBe("Signed");

    const forged = [sign({ exp }, { secret: `${SECRET}!` }), sign({ exp }, { alg: "none" }), "a.b.c"];
    for (const token of [undefined, sign({ exp: exp - 1200 }), sign({}), ...forged]) {
      expect(await refusal(bearing(token).joinOrCreate("match"))).toBe("401 token-needed");
      expect(await refusal(bearing(token).joinById(room.roomId, { spectate: true }))).toBe("401 token-needed");
    }
    expect((await resume(url, room.reconnectionToken)).sessionId).toBe(room.sessionId);
    expect(await (await fetch(`${url}/api/options`)).json()).toMatchObject({ tokenNeeded: true });
    for (const secret of [SECRET, good, room.reconnectionToken.split(":")[1]]) {
      expect(server.output.stderr).not.toContain(secret);
    }
  });

  test("with a list of origins, other sites' pages can neither ask for a seat nor take one", async ({
    expect,
    host,
  }) => {
    const { url } = await host([...ROAM, "--origins", "https://friend.example, https://Other.example:443/"]);
    const ask = (origin) => post(url, "joinOrCreate/match", {}, { origin });
    for (const origin of ["https://friend.example", "https://other.example", url])
      expect((await ask(origin)).status).toBe(200);
    for (const origin of ["https://friend.example.evil.example", "http://friend.example", "null"]) {
      expect(await reasonOf(await ask(origin))).toBe("403 origin-not-allowed");
    }
    const seat = await (await ask(url)).json();
    const address = `${url.replace("http", "ws")}/${seat.processId}/${seat.roomId}?sessionId=${seat.sessionId}`;
    const [, reason] = await once(new WebSocket(address, { origin: "https://evil.example" }), "close");
    expect(String(reason)).toBe("origin-not-allowed");
    expect((await fetch(url)).headers.get("content-security-policy")).toContain(
      "frame-ancestors 'self' https://friend.example https://other.example",
    );
  });

  test("by default any site may connect, the monitor is off, and options name no file and stay text", async ({
    expect,
    host,
  }) => {
    const server = await host([...ROAM, "--log-level", "debug"]);
    const { url } = server;
    const origin = "https://anywhere.example";
    const preflight = await fetch(`${url}/matchmake/create/match`, { method: "OPTIONS", headers: { origin } });
    expect(Object.fromEntries(preflight.headers)).toMatchObject({
      "access-control-allow-origin": origin,
      "access-control-allow-credentials": "true",
      "access-control-allow-headers": "Authorization, Content-Type",
    });
    expect((await fetch(`${url}/metrics`, { headers: { origin } })).headers.has("access-control-allow-origin")).toBe(
      false,
    );
    expect(await statusOf(`${url}/monitor/`)).toBe(404);
    for (const options of [{ map: "maps/void.json" }, { mode: join(ROOT, "dist/shared/modes/roam.js") }, { name: 7 }]) {
      expect(await refusal(createRoom(url, options))).toBe("400 bad-request");
    }
    const room = await quickPlay(url, { name: '<b>李"}\n{\u001b[2J' });
    expect(room.state.players.get(room.sessionId).name).toBe('<b>李"} {[2J');
    const logged = () =>
      server.output.stderr
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line).player);
    await expect.poll(logged).toContain('<b>李"} {[2J');
  });

  test("the monitor needs its password, and refuses other sites even with it", async ({ expect, host }) => {
    const { url } = await host([...ROAM, "--monitor-password", "open:sesame"]);
    const room = await quickPlay(url, { name: "Watched" });
    const as = (password, more) => ({ headers: { authorization: `Basic ${btoa(`anyone:${password}`)}`, ...more } });
    const inspect = `${url}/monitor/api/room?roomId=${room.roomId}`;
    for (const path of [`${url}/monitor/`, inspect]) {
      expect([
        await statusOf(path),
        await statusOf(path, as("sesame")),
        await statusOf(path, as("open:sesame")),
      ]).toEqual([401, 401, 200]);
    }
    expect((await (await fetch(inspect, as("open:sesame"))).json()).state.players[room.sessionId].name).toBe("Watched");
    expect(await statusOf(inspect, as("open:sesame", { "sec-fetch-site": "cross-site" }))).toBe(403);
    await patches(room, 2);
  });

  test("the page's assets are compressed and cached, and count against a download limit", async ({ expect, host }) => {
    const { url } = await host([...ROAM, "--megabytes-per-minute", "1"]);
    const assets = readdirSync(join(ROOT, "dist/page/assets")).filter((name) => name.endsWith(".js"));
    const [{ name, text }] = assets
      .map((name) => ({ name, text: readFileSync(join(ROOT, "dist/page/assets", name), "utf8") }))
      .sort((a, b) => b.text.length - a.text.length);
    const page = await fetch(url);
    expect(page.headers.get("content-security-policy")).toContain("script-src 'self';");
    expect(page.headers.get("cache-control")).toContain("max-age=0");
    const response = await fetch(`${url}/assets/${name}`);
    expect(await response.text()).toBe(text);
    expect(response.headers.get("cache-control")).toContain("immutable");
    const bytes = Number(response.headers.get("content-length"));
    expect(bytes).toBeLessThan(text.length / 2);
    let served = 1;
    while (served < 1000 && (await statusOf(`${url}/assets/${name}`)) === 200) served++;
    expect(Math.abs(served - 1e6 / bytes)).toBeLessThan(2);
  });

  test("/metrics follows the rooms, the people and their traffic", async ({ expect, host }) => {
    const { url } = await host(["--map", "void", "--mode", "roam", "--bots", "2"]);
    const room = await quickPlay(url);
    await quickPlay(url, { spectate: true });
    const before = await metrics(url);
    const input = room.input();
    for (let sent = 0; sent < 20; sent++) input.send();
    await expect.poll(() => input.lastProcessed).toBe(20);
    const { tick } = room.state;
    await expect.poll(() => room.state.tick).toBeGreaterThan(tick + 10);
    const after = await metrics(url);
    const rise = (name) => after[name] - before[name];
    expect(after).toMatchObject({
      wrapworld_ready: 1,
      wrapworld_rooms: 1,
      wrapworld_players: 1,
      wrapworld_bots: 2,
      wrapworld_spectators: 1,
    });
    const ticks = rise('wrapworld_room_ticks_total{room="1"}');
    expect(ticks).toBeGreaterThan(10);
    expect(
      rise('wrapworld_tick_seconds_count{patch="true"}') + rise('wrapworld_tick_seconds_count{patch="false"}'),
    ).toBe(ticks);
    // A masked frame is at least 7 bytes, and a patch with its timing at least 11.
    expect(rise("wrapworld_received_bytes_total")).toBeGreaterThanOrEqual(20 * 7);
    expect(rise("wrapworld_sent_bytes_total")).toBeGreaterThanOrEqual(ticks * 11);
    expect(after.nodejs_eventloop_lag_p99_seconds).toBeGreaterThan(0);
    const page = readFileSync(join(ROOT, "docs/hosting.md"), "utf8");
    const names = Object.keys(after).map((sample) => sample.replace(/(_bucket|_sum|_count)?({.*)?$/, ""));
    expect(names.filter((name) => name.startsWith("wrapworld_") && !page.includes(`\`${name}`))).toEqual([]);
  });
});
