import { setTimeout as sleep } from "node:timers/promises";
import { matchMaker } from "@colyseus/core";
import { setLogger } from "@colyseus/core/Logger";
import { ROOM_NAME } from "../../shared/protocol/room.ts";
import { type Cluster, singleNode } from "../cluster/cluster.ts";
import { Failover } from "../cluster/failover.ts";
import { startupWarnings } from "../guards/warnings.ts";
import type { Host } from "../host.ts";
import { createApp } from "../http/app.ts";
import { createHttpServer, listen } from "../http/listen.ts";
import { chosenNode } from "../matchmaking/matchmaker.ts";
import { resumeRoom } from "../room/resume.ts";
import { MatchRoom } from "../room/room.ts";
import { Gateway } from "../sockets/gateway.ts";
import { drainRooms } from "./drain-rooms.ts";

/** How long a closing node waits for its journals to be removed. Those that are not will expire. */
const JOURNALS_WAIT_MS = 1000;

export interface GameServer {
  /** Where the page is, with the port that was really bound. */
  readonly url: string;
  /** Hands its rooms to other nodes, lets the matches of the rest end within `drainSeconds`, and then closes. */
  drain(): Promise<void>;
  /** Ends every room now, writes out the replays and stops listening. It also cuts a drain short. */
  close(): Promise<void>;
}

async function joinCluster(host: Host): Promise<{ cluster: Cluster; failover: Failover | undefined }> {
  const { redis, publicAddress } = host.settings;
  setLogger(host.log);
  const cluster = redis
    ? await (await import("../cluster/redis-cluster.ts")).RedisCluster.connect(host, redis)
    : singleNode(host);
  // The cluster's heartbeat does this job.
  matchMaker.setHealthChecksEnabled(false);
  await matchMaker.setup(cluster.presence, cluster.driver, publicAddress, chosenNode);
  const failover = host.settings.failover
    ? new Failover(host, cluster, (journal, claimed) => resumeRoom(host, journal, claimed))
    : undefined;
  class HostedRoom extends MatchRoom {
    protected readonly host = host;
    protected readonly cluster = cluster;
    protected readonly failover = failover;
  }
  matchMaker.defineRoomType(ROOM_NAME, HostedRoom).on("dispose", (room) => room.retire());
  await matchMaker.accept();
  return { cluster, failover };
}

/** @internal Joins the cluster and listens. The result stops the node again, gently or at once. */
export async function startNode(host: Host): Promise<GameServer> {
  const { settings, rooms, log } = host;
  const { cluster, failover } = await joinCluster(host);
  const http = createHttpServer(host.limits);
  const gateway = new Gateway(host, http);
  let closed: Promise<void> | undefined;
  let drained: Promise<void> | undefined;

  /** Each of these waits on the one before. */
  async function settleMatches(): Promise<void> {
    await host.replays.flush();
    await failover?.commitAll();
    await new Promise(setImmediate);
    await host.results.close();
    const untilMs = performance.now() + JOURNALS_WAIT_MS;
    while (failover && !failover.isSettled && cluster.connected && performance.now() < untilMs) await sleep(10);
    failover?.stop();
  }

  async function close(): Promise<void> {
    host.closing = true;
    http.close();
    // Colyseus's farewells to a Redis that does not answer would each wait for a timeout.
    if (!cluster.connected) await cluster.close();
    const leftMatchmaking = matchMaker.gracefullyShutdown();
    await Promise.all([...rooms.values()].map((room) => room.end("server-closing")));
    await Promise.all([settleMatches(), gateway.close(), leftMatchmaking]);
    http.closeAllConnections();
    await cluster.close();
  }

  async function drain(): Promise<void> {
    log.info({ rooms: rooms.size, drainSeconds: settings.drainSeconds }, "draining");
    host.closing = true;
    await drainRooms(host, cluster, failover, () => closed !== undefined);
    await server.close();
  }

  const server = {
    url: "",
    close: () => (closed ??= close()),
    drain: () => (drained ??= closed ?? drain()),
  };
  try {
    http.on("request", await createApp(host, cluster, () => gateway.countTraffic()));
    await failover?.start();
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
