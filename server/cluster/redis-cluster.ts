import { generateId, matchMaker } from "@colyseus/core";
import type { Redis } from "ioredis";
import { FaultTolerantDriver, FaultTolerantPresence } from "../colyseus/redis-parts.ts";
import { rowOf } from "../colyseus/room-internals.ts";
import { Refusal } from "../guards/refusal.ts";
import type { Host } from "../host.ts";
import { type Cluster, type RoomRow, type Survey, statusOf } from "./cluster.ts";
import type { NodeStatus } from "./placement.ts";
import { RedisJournals } from "./redis-journals.ts";
import { connectLinks, type RedisLinks } from "./redis-links.ts";

const BEAT_MS = 1000;
/** A node whose last heartbeat is older than this is frozen or cut off, and its rooms are not offered. */
const ALIVE_MS = 3000;
/** After this many beats without it, a node's rooms are taken to be gone. If it returns it lists them again. */
const SWEEP_BEATS = 10;
/** After Redis comes back, the time that every node needs to notice and list its rooms again. */
const SETTLE_MS = 3000;
/** Longer than Colyseus waits for another node, before it opens the room itself. */
const PERMIT_MS = 10_000;

const statusKey = (processId: string): string => `wrapworld:node:${processId}`;
const permitKey = (permit: string): string => `wrapworld:permit:${permit}`;

/**
 * Nodes that share Colyseus's Redis presence and driver. Colyseus notices a dead node only when a join fails on it,
 * and never restores what Redis lost, so each node also has a heartbeat, which keeps the list of rooms true.
 */
export class RedisCluster implements Cluster {
  readonly presence: FaultTolerantPresence;
  readonly driver: FaultTolerantDriver;
  readonly journals: RedisJournals;
  readonly #host: Host;
  readonly #redis: Redis;
  readonly #subscriber: Redis;
  readonly #links: Redis[];
  #missedBeats = new Map<string, number>();
  #answering = true;
  #settledAtMs = 0;
  #warnedOfAddress = false;
  #timer: NodeJS.Timeout | undefined;

  private constructor(host: Host, { commands, subscriber, journals }: RedisLinks) {
    this.#host = host;
    this.#redis = commands;
    this.#subscriber = subscriber;
    this.#links = [commands, subscriber, journals];
    const isOurs = (roomId: string): boolean => !host.moving.has(roomId) && !host.rooms.get(roomId)?.isMoving;
    this.presence = new FaultTolerantPresence(commands, subscriber);
    this.driver = new FaultTolerantDriver(commands, isOurs);
    this.journals = new RedisJournals(journals, () => matchMaker.processId);
    commands.on("ready", () => {
      this.#settledAtMs = performance.now() + SETTLE_MS;
      void this.#beat();
    });
  }

  static async connect(host: Host, url: string): Promise<RedisCluster> {
    return new RedisCluster(host, await connectLinks(url));
  }

  get connected(): boolean {
    return this.#answering && this.#links.every((link) => link.status === "ready");
  }

  nodes(): Promise<Survey["nodes"]> {
    return this.#read(() => this.#nodes());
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

  async issuePermit(): Promise<string> {
    const permit = generateId();
    await this.#read(() => this.#redis.set(permitKey(permit), "", "PX", PERMIT_MS));
    return permit;
  }

  async usePermit(permit: string): Promise<boolean> {
    return (await this.#read(() => this.#redis.del(permitKey(permit)))) === 1;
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
      const [nodes, rows] = await Promise.all([this.#nodes(), this.#rows(), this.#subscriber.ping()]);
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
      // The primary has become a replica. Its name now leads to the new one, but only for a new connection.
      if (cause.startsWith("READONLY")) for (const link of this.#links) link.disconnect(true);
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
