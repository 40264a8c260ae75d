import { setTimeout as sleep } from "node:timers/promises";
import { matchMaker } from "@colyseus/core";
import { setLogger } from "@colyseus/core/Logger";
import { pino } from "pino";
import { builtInMapNames, loadMaps } from "../mapfiles/load.ts";
import type { GameMap } from "../shared/map/game-map.ts";
import { BUILT_IN_MODES } from "../shared/modes/built-in.ts";
import { ROOM_NAME } from "../shared/protocol/room.ts";
import { defineMode } from "../shared/sim/define-mode.ts";
import type { Mode } from "../shared/sim/mode.ts";
import { type Cluster, singleNode } from "./cluster/cluster.ts";
import { AddressLimits } from "./guards/limits.ts";
import { startupWarnings } from "./guards/warnings.ts";
import type { Host } from "./host.ts";
import { createApp } from "./http/app.ts";
import { createHttpServer, listen } from "./http/listen.ts";
import { chosenNode } from "./matchmaking/matchmaker.ts";
import { Metrics } from "./metrics.ts";
import { ReplayStore } from "./replays/store.ts";
import { MatchRoom } from "./room/room.ts";
import { resolveSettings, type Settings } from "./settings.ts";
import { Gateway } from "./sockets/gateway.ts";

export interface ServerOptions extends Partial<Settings> {
  /** The modes on offer, the default first. Without it, the built-in ones. */
  modes?: readonly Mode[];
  /** The maps on offer, the default first: maps, built-in names, files or folders. Without it, the built-in ones. */
  maps?: readonly (GameMap | string)[];
}

export interface GameServer {
  /** Where the page is, with the port that was really bound. */
  readonly url: string;
  /** Opens no more rooms, tells the players, lets their matches end within `drainSeconds`, and then closes. */
  drain(): Promise<void>;
  /** Ends every room now, writes out the replays and stops listening. It also cuts a drain short. */
  close(): Promise<void>;
}

function byName<T extends { name: string }>(kind: string, items: readonly T[]): Map<string, T> {
  if (items.length === 0) throw new Error(`a server needs at least one ${kind}`);
  const named = new Map<string, T>();
  for (const item of items) {
    if (named.has(item.name)) throw new Error(`two ${kind}s are called ${item.name}: rename one`);
    named.set(item.name, item);
  }
  return named;
}

function createHost({ modes = BUILT_IN_MODES, maps = builtInMapNames(), ...given }: ServerOptions): Host {
  const settings = resolveSettings(given);
  const log = pino({ level: settings.logLevel }, pino.destination(2));
  const onWarning = (message: string): void => log.warn(message);
  const rooms = new Map<string, MatchRoom>();
  return {
    settings,
    log,
    modes: byName("mode", modes.map(defineMode)),
    maps: byName(
      "map",
      maps.flatMap((map) => (typeof map === "string" ? loadMaps(map, { onWarning }) : map)),
    ),
    replays: new ReplayStore(settings, log),
    metrics: new Metrics(rooms),
    limits: new AddressLimits(settings),
    rooms,
    closing: false,
  };
}

async function joinCluster(host: Host): Promise<Cluster> {
  const { redis, publicAddress } = host.settings;
  setLogger(host.log);
  const cluster = redis
    ? await (await import("./cluster/redis-cluster.ts")).RedisCluster.connect(host, redis)
    : singleNode(host);
  // The cluster's heartbeat does this job.
  matchMaker.setHealthChecksEnabled(false);
  await matchMaker.setup(cluster.presence, cluster.driver, publicAddress, chosenNode);
  class HostedRoom extends MatchRoom {
    protected readonly host = host;
  }
  matchMaker
    .defineRoomType(ROOM_NAME, HostedRoom)
    .on("create", (room) => room.startTicking())
    .on("dispose", (room) => room.retire());
  await matchMaker.accept();
  return cluster;
}

let running = false;

/** Starts a server. Colyseus's matchmaker is global, so a process runs one at a time. */
export async function createServer(options: ServerOptions = {}): Promise<GameServer> {
  if (running) throw new Error("this process already runs a server: close it first, or use another process");
  const host = createHost(options);
  const { settings, rooms, log } = host;
  running = true;
  const cluster = await joinCluster(host).catch((error) => {
    running = false;
    throw error;
  });
  const http = createHttpServer(host.limits);
  const gateway = new Gateway(host, http);
  let closed: Promise<void> | undefined;
  let drained: Promise<void> | undefined;

  async function close(): Promise<void> {
    host.closing = true;
    http.close();
    // Colyseus's farewells to a Redis that does not answer would each wait for a timeout.
    if (!cluster.connected) await cluster.close();
    const leftMatchmaking = matchMaker.gracefullyShutdown();
    await Promise.all([...rooms.values()].map((room) => room.end("server-closing")));
    await Promise.all([host.replays.flush(), gateway.close(), leftMatchmaking]);
    http.closeAllConnections();
    await cluster.close();
    running = false;
  }

  async function drain(): Promise<void> {
    const deadlineMs = performance.now() + settings.drainSeconds * 1000;
    log.info({ rooms: rooms.size, drainSeconds: settings.drainSeconds }, "draining");
    host.closing = true;
    for (const room of rooms.values()) room.drain(deadlineMs);
    void cluster.announce();
    while (rooms.size > 0 && performance.now() < deadlineMs) await sleep(50);
    await server.close();
  }

  const server = {
    url: "",
    close: () => (closed ??= close()),
    drain: () => (drained ??= closed ?? drain()),
  };
  try {
    http.on("request", await createApp(host, cluster, () => gateway.countTraffic()));
    server.url = await listen(http, settings);
  } catch (error) {
    await server.close();
    throw error;
  }
  // Running out of file descriptors, say, must cost only the connection that was being accepted.
  http.on("error", (err) => log.error({ err }, "could not accept a connection"));
  for (const warning of startupWarnings(host)) log.warn(warning);
  await cluster.announce();
  return server;
}
