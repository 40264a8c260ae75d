import { matchMaker } from "@colyseus/core";
import { Redis } from "ioredis";
import { FaultTolerantDriver, FaultTolerantPresence } from "../colyseus/redis-parts.ts";
import { rowOf } from "../colyseus/room-internals.ts";
import { Refusal } from "../guards/refusal.ts";
import type { Host } from "../host.ts";
import { type Cluster, type NodeStatus, type RoomRow, type Survey, statusOf } from "./cluster.ts";

const BEAT_MS = 1000;
/** A node whose last heartbeat is older than this is frozen or cut off, and its rooms are not offered. */
const ALIVE_MS = 3000;
/** After this many beats without it, a node's rooms are taken to be gone. If it returns it lists them again. */
const SWEEP_BEATS = 10;
/** After Redis comes back, the time that every node needs to notice and list its rooms again. */
const SETTLE_MS = 3000;
const RETRY_MS = 300;
const TIMEOUT_MS = 2000;

const statusKey = (processId: string): string => `wrapworld:node:${processId}`;

/**
 * Nodes that share Colyseus's Redis presence and driver. Colyseus notices a dead node only when a join fails on it,
 * and never restores what Redis lost, so each node also has a heartbeat, which keeps the list of rooms true.
 */
export class RedisCluster implements Cluster {
  readonly presence: FaultTolerantPresence;
  readonly driver: FaultTolerantDriver;
  readonly #host: Host;
  readonly #redis: Redis;
  #missedBeats = new Map<string, number>();
  #answering = true;
  #settledAtMs = 0;
  #warnedOfAddress = false;
  #timer: NodeJS.Timeout | undefined;

  private constructor(host: Host, url: string) {
    this.#host = host;
    // Commands fail at once while Redis is away: queued, they would pile up and keep refusals waiting.
    this.#redis = new Redis(url, {
      lazyConnect: true,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResubscribe: false,
      connectTimeout: 2 * TIMEOUT_MS,
      commandTimeout: TIMEOUT_MS,
      disconnectTimeout: 100,
      // A connection to a machine that vanished never closes by itself.
      socketTimeout: 2 * TIMEOUT_MS,
      retryStrategy: () => RETRY_MS,
    });
    this.presence = new FaultTolerantPresence(this.#redis);
    this.driver = new FaultTolerantDriver(this.#redis);
  }

  static async connect(host: Host, url: string): Promise<RedisCluster> {
    const cluster = new RedisCluster(host, url);
    const links = cluster.#links;
    let cause: Error | undefined;
    for (const link of links) {
      // The presence would log every retry; the heartbeat logs the loss once.
      link.removeAllListeners("error").on("error", (error) => {
        cause ??= error;
      });
    }
    try {
      await Promise.all(links.map((link) => link.connect()));
      await cluster.#redis.ping();
    } catch (error) {
      for (const link of links) link.disconnect();
      const { message, code } = (cause ?? error) as NodeJS.ErrnoException;
      throw new Error(`cannot use Redis at ${new URL(url).host} (${message || code}): start it, or correct --redis`);
    }
    cluster.#redis.on("ready", () => {
      cluster.#settledAtMs = performance.now() + SETTLE_MS;
      void cluster.#beat();
    });
    return cluster;
  }

  get connected(): boolean {
    return this.#answering && this.#links.every((link) => link.status === "ready");
  }

  survey(): Promise<Survey> {
    return this.#read(async () => {
      const [nodes, rows] = await Promise.all([this.#nodes(), this.#rows()]);
      return { nodes, rooms: rows.filter((row) => nodes.has(row.processId)) };
    });
  }

  find(roomId: string): Promise<RoomRow | undefined> {
    return this.#read(async () => {
      const [nodes, row] = await Promise.all([this.#nodes(), this.driver.findOne({ roomId })]);
      // "No such room" is final for a client, so it is not said of a room that may be about to reappear.
      const nodeIsSilent = row && !nodes.has(row.processId);
      const mayBeListedAgain = !row && performance.now() < this.#settledAtMs;
      if (nodeIsSilent || mayBeListedAgain) throw new Refusal("unavailable");
      return row as RoomRow | undefined;
    });
  }

  async announce(): Promise<void> {
    this.#timer ??= setInterval(() => void this.#beat(), BEAT_MS);
    await this.#beat();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    if (this.connected) await this.#redis.del(statusKey(matchMaker.processId)).catch(() => {});
    for (const link of this.#links) link.disconnect();
  }

  get #links(): Redis[] {
    return [this.#redis, this.presence.subscriber];
  }

  async #read<T>(read: () => Promise<T>): Promise<T> {
    if (!this.connected) throw new Refusal("unavailable");
    return read().catch(() => Promise.reject(new Refusal("unavailable")));
  }

  #rows(): Promise<RoomRow[]> {
    return this.driver.query({}) as Promise<RoomRow[]>;
  }

  /** A killed node's subscription ends at once, and a frozen one's status expires. */
  async #nodes(): Promise<Map<string, NodeStatus>> {
    const ids = await this.presence.listeningProcesses();
    const statuses = ids.length > 0 ? await this.#redis.mget(ids.map(statusKey)) : [];
    const nodes = new Map<string, NodeStatus>();
    for (const [at, status] of statuses.entries()) if (status) nodes.set(ids[at], JSON.parse(status));
    return nodes;
  }

  async #beat(): Promise<void> {
    if (!this.#timer) return;
    const { log, settings } = this.#host;
    try {
      await this.#redis.set(statusKey(matchMaker.processId), JSON.stringify(statusOf(this.#host)), "PX", ALIVE_MS);
      const [nodes, rows] = await Promise.all([this.#nodes(), this.#rows(), this.presence.subscriber.ping()]);
      if (!this.#timer) return;
      await Promise.all([this.#relist(rows), this.#sweep(rows, nodes)]);
      if (!this.#answering) log.info("Redis is back");
      this.#answering = true;
      if (nodes.size > 1 && settings.publicAddress === undefined && !this.#warnedOfAddress) {
        this.#warnedOfAddress = true;
        log.warn("clients of the other nodes cannot reach this one's rooms: set --public-address");
      }
    } catch (error) {
      const cause = (error as Error).message;
      if (this.#answering && this.#timer) log.warn({ cause }, "Redis is away: matches go on, but nobody can join");
      this.#answering = false;
    }
  }

  /** Makes this node's rows match its rooms. */
  async #relist(rows: RoomRow[]): Promise<void> {
    const stored = new Map(
      rows.filter((row) => row.processId === matchMaker.processId).map((row) => [row.roomId, row]),
    );
    const writes: Promise<boolean>[] = [];
    for (const [roomId, room] of this.#host.rooms) {
      const current = JSON.stringify(stored.get(roomId)?.metadata) === JSON.stringify(room.metadata);
      if (!current) writes.push(this.driver.persist(rowOf(room)));
      stored.delete(roomId);
    }
    await Promise.all([...writes, ...[...stored.keys()].map((roomId) => this.driver.remove(roomId))]);
  }

  async #sweep(rows: RoomRow[], nodes: Map<string, NodeStatus>): Promise<void> {
    const absent = rows.map((row) => row.processId).filter((id) => !nodes.has(id));
    this.#missedBeats = new Map(absent.map((id) => [id, (this.#missedBeats.get(id) ?? 0) + 1]));
    for (const [processId, missed] of this.#missedBeats) {
      if (missed < SWEEP_BEATS) continue;
      this.#host.log.warn({ processId }, "a node has gone silent, so its rooms are removed");
      await Promise.all([this.driver.cleanup(processId), matchMaker.stats.excludeProcess(processId)]);
    }
  }
}
