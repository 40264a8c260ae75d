// Fixtures for tests of a running server. Each undoes what it did when its test ends, so tests can run concurrently.
import { once } from "node:events";
import { request } from "node:http";
import { createServer } from "node:net";
import { Client } from "@colyseus/sdk";
import { test as base } from "vitest";
import { WebSocket } from "ws";
import { serve, start } from "./cli.ts";
import { pathOf } from "./programs.ts";
import { tcpProxy } from "./tcp-proxy.ts";

export const ROAM = ["--map", "void", "--mode", "roam", "--bots", "0"];

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A real Redis that keeps nothing on disk. `start` brings it back on the same port after `stop`. */
export async function startRedis(flags = []) {
  const port = await freePort();
  let process;
  const redis = {
    url: `redis://127.0.0.1:${port}`,
    async start() {
      const args = ["--port", `${port}`, "--bind", "127.0.0.1", "--save", "", ...flags];
      process = start(args, { command: [pathOf("redis")] });
      await new Promise((resolve, reject) => {
        process.child.stdout.on("data", () => process.output.stdout.includes("Ready to accept") && resolve());
        process.exited.then(({ stdout }) => reject(new Error(`Redis exited: ${stdout}`)));
      });
    },
    signal: (name) => process.child.kill(name),
    stop() {
      process.child.kill("SIGKILL");
      return process.exited;
    },
  };
  await redis.start();
  return redis;
}

/** Resolves with the room once its first state is in. `room.closed` resolves with the close code. */
export async function entered(joining) {
  const room = await joining;
  room.reconnection.enabled = false;
  room.closed = new Promise((resolve) => room.onLeave(resolve));
  await new Promise((resolve, reject) => {
    room.onStateChange.once(resolve);
    room.closed.then((code) => reject(new Error(`closed with ${code} before the first state`)));
  });
  return room;
}

export const quickPlay = (url, options = {}) => entered(new Client(url).joinOrCreate("match", options));
export const createRoom = (url, options = {}) => entered(new Client(url).create("match", options));
export const joinRoom = (url, { roomId }, options = {}) => entered(new Client(url).joinById(roomId, options));
export const resume = (url, token) => entered(new Client(url).reconnect(token));

/** What a refused join looks like to the SDK: "409 full". */
export const refusal = (joining) =>
  joining.then(
    () => "not refused",
    ({ code, message }) => `${code} ${String(message).split(":")[0]}`,
  );

export const listing = async (url) => (await fetch(`${url}/api/rooms`)).json();
export const statusOf = async (url, options) => {
  const response = await fetch(url, options);
  await response.arrayBuffer();
  return response.status;
};

export const post = (url, path, body = {}, headers = {}) =>
  fetch(`${url}/matchmake/${path}`, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });

/** Like `post`, for tests that ask thousands of times: it costs a fraction of what `fetch` does. */
export const ask = (url, path, body = {}) =>
  new Promise((resolve, reject) => {
    const options = { method: "POST", headers: { "content-type": "application/json" } };
    request(`${url}/matchmake/${path}`, options, (response) => {
      const chunks = [];
      response.on("data", (chunk) => chunks.push(chunk));
      response.on("end", () => resolve({ status: response.statusCode, ...JSON.parse(Buffer.concat(chunks)) }));
    })
      .on("error", reject)
      .end(typeof body === "string" ? body : JSON.stringify(body));
  });

/** The samples of /metrics, by name with labels. */
export async function metrics(url) {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split("\n").filter((line) => /^\w/.test(line));
  return Object.fromEntries(lines.map((line) => line.split(/ (?=\S+$)/)).map(([name, value]) => [name, Number(value)]));
}

/** Lines of the server's log at the level "error", and anything on standard error that is not its log. */
export const complaints = ({ output }) =>
  output.stderr.split("\n").filter((line) => line && !/^{"level":[234]0,/.test(line));

/** Resolves after `count` more patches. */
export function patches(room, count) {
  return new Promise((resolve, reject) => {
    let seen = 0;
    room.onStateChange(() => ++seen === count && resolve());
    room.closed.then((code) => seen < count && reject(new Error(`closed with ${code}`)));
  });
}

/** A seat taken by a bare socket, which sends whatever the test likes. `socket.closed` resolves with the close code. */
export async function bareSocket(url, path, options = {}, { confirm = true } = {}) {
  const seat = await ask(url, path, options);
  if (seat.error) throw new Error(seat.error);
  const query = new URLSearchParams({ sessionId: seat.sessionId, reconnectionToken: options.reconnectionToken ?? "" });
  const socket = new WebSocket(`${url.replace("http", "ws")}/${seat.processId}/${seat.roomId}?${query}`, {
    perMessageDeflate: false,
  });
  socket.closed = new Promise((resolve) => socket.on("close", resolve).on("error", () => {}));
  const [hello] = await once(socket, "message");
  if (confirm) socket.send(Buffer.of(10));
  const token = `${seat.roomId}:${hello.toString("latin1", 2, 2 + hello[1])}`;
  return Object.assign(socket, { sessionId: seat.sessionId, token });
}

/** A fixture that makes things, and ends each when the test is over. */
const making =
  (make, end) =>
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's dependencies from this pattern.
  async ({}, use) => {
    const made = [];
    await use(async (...args) => {
      const thing = await make(...args);
      made.push(thing);
      return thing;
    });
    await Promise.all(made.map(end));
  };

export const test = base.extend({
  host: making(serve, (server) => server.stop("SIGKILL")),
  redis: making(startRedis, (redis) => redis.stop()),
  relay: making(tcpProxy, (relay) => relay.close()),
});
