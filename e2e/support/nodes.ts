// Nodes that a test can kill, freeze and start again, with the data folder and the site for results that they share.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { Redis } from "ioredis";
import { connect } from "../../client/index.ts";
import { readReplay } from "../../shared/replay/read.ts";
import { verifyReplay } from "../../shared/replay/verify.ts";
import { scratch, serve } from "./cli.ts";
import { composeServices, startNginx } from "./deployment.ts";
import { test as base, freePort, startRedis } from "./hosting.ts";

const NAMES = ["node-a", "node-b", "node-c"];
const filesIn = (folder) => {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
};

/** The lines of a node's log that have this message. */
export const logged = ({ output }, message) =>
  output.stderr
    .split("\n")
    .filter((line) => line.includes(`"msg":"${message}`))
    .map((line) => JSON.parse(line));

export async function inRedis({ url }, read) {
  const client = new Redis(url);
  return read(client).finally(() => client.disconnect());
}

/**
 * `count` nodes on one Redis, or with `lone`, one server without it. With `nginx`, the first two are behind the shipped
 * configuration, at `url`. Whatever it starts is added to `stops`.
 */
async function startSite(stops, { count = 2, flags = [], nginx = false, lone = false, env } = {}) {
  const folder = scratch();
  stops.push(folder.remove);
  const dataDir = join(folder.path, "data");
  const redis = lone ? undefined : await startRedis();
  stops.push(() => redis?.stop());
  const site = { folder: folder.path, dataDir, redis, nodes: [], results: [], takesResults: true };
  const receiver = createServer(async (request, response) => {
    site.results.push(await json(request));
    if (site.takesResults) response.end();
  }).listen(0, "127.0.0.1");
  stops.push(() => receiver.close().closeAllConnections());
  await once(receiver, "listening");
  const ports = [];

  /** Starts a node, on the port that it had before. */
  site.start = async (at, more = []) => {
    ports[at] ??= await freePort();
    const address = nginx ? `/${NAMES[at]}` : `127.0.0.1:${ports[at]}`;
    const node = await serve(
      [
        ...["--port", `${ports[at]}`, "--data-dir", dataDir, "--map", "void", "--bots", "0"],
        ...["--result-url", `http://127.0.0.1:${receiver.address().port}`, "--result-secret", "s".repeat(32)],
        ...(lone ? [] : ["--redis", redis.url, "--public-address", address, "--trust-proxy", "loopback"]),
        ...flags,
        ...more,
      ],
      { env: { SITE_FOLDER: folder.path, ...env } },
    );
    stops.push(() => node.stop("SIGKILL"));
    site.nodes[at] = node;
    return node;
  };
  site.startNginx = async () => {
    ports[1] ??= await freePort();
    const { nginx: service } = await composeServices(folder.path, ["docker-compose.yml"], {});
    const upstreams = ports.map((port) => ({ url: `http://127.0.0.1:${port}` }));
    const proxy = await startNginx(service, folder.path, upstreams);
    stops.push(proxy.stop);
    site.url = `http://127.0.0.1:${proxy.port}`;
  };
  /** A session that notes each status that it passes through, and the ticks on either side of each break. */
  site.join = async (url, options = {}, open = connect) => {
    const session = await open(url, options);
    stops.push(() => void session.leave());
    session.breaks = [];
    session.onStatus = (status) => {
      const { state } = session;
      const seen = { ...state.toJSON(), scores: [...state.scores].map(([id, { score }]) => [id, score]).sort() };
      if (status === "reconnecting") session.breaks.push({ before: seen });
      if (status === "connected") session.breaks.at(-1).after = seen;
    };
    return session;
  };
  site.files = (name) => filesIn(join(dataDir, name));
  site.verify = (id, modes) => {
    const replay = readReplay(readFileSync(join(dataDir, "replays", `${id}.replay`)));
    return { ...replay, differsAt: verifyReplay(replay, modes).differsAt };
  };
  site.keys = async (pattern) => (await inRedis(redis, (client) => client.keys(pattern))).sort();

  await Promise.all(Array.from({ length: lone ? 1 : count }, (_, at) => site.start(at)));
  if (nginx) await site.startNginx();
  return site;
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's dependencies from this pattern.
  async site({}, use) {
    const stops = [];
    await use((options) => startSite(stops, options));
    for (const stop of stops.reverse()) await stop();
  },
});
