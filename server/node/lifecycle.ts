import { setTimeout as sleep } from "node:timers/promises";
import { matchMaker } from "@colyseus/core";
import { setLogger } from "@colyseus/core/Logger";
import { ROOM_NAME } from "../../shared/protocol/room.ts";
import { type Cluster, singleNode } from "../cluster/cluster.ts";
import { startupWarnings } from "../guards/warnings.ts";
import type { Host } from "../host.ts";
import { createApp } from "../http/app.ts";
import { createHttpServer, listen } from "../http/listen.ts";
import { chosenNode } from "../matchmaking/matchmaker.ts";
import { MatchRoom } from "../room/room.ts";
import { Gateway } from "../sockets/gateway.ts";

export interface GameServer {
  /** Where the page is, with the port that was really bound. */
  readonly url: string;
  /** Opens no more rooms, tells the players, lets their matches end within `drainSeconds`, and then closes. */
  drain(): Promise<void>;
  /** Ends every room now, writes out the replays and stops listening. It also cuts a drain short. */
  close(): Promise<void>;
}

async function joinCluster(host: Host): Promise<Cluster> {
  const { redis, publicAddress } = host.settings;
  setLogger(host.log);
  const cluster = redis
    ? await (await import("../cluster/redis-cluster.ts")).RedisCluster.connect(host, redis)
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

/** Joins the cluster and listens. The result stops the node again, gently or at once. */
export async function startNode(host: Host): Promise<GameServer> {
  const { settings, rooms, log } = host;
  const cluster = await joinCluster(host);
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
    await Promise.all([host.replays.flush(), host.results.close(), gateway.close(), leftMatchmaking]);
    http.closeAllConnections();
    await cluster.close();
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
