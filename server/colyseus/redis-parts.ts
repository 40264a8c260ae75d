// Colyseus starts many Redis commands without awaiting them, so each that failed would end the process. These
// subclasses let such writes fail quietly. The heartbeat in cluster/redis-cluster.ts makes good whatever was lost.
import type { IRoomCache } from "@colyseus/core";
import { RedisDriver } from "@colyseus/redis-driver";
import { RedisPresence } from "@colyseus/redis-presence";
import type { Redis } from "ioredis";

const PROCESS_CHANNEL = "p:";

export class FaultTolerantPresence extends RedisPresence {
  get subscriber(): Redis {
    return this.sub as Redis;
  }

  /** Each process that takes part in matchmaking listens on a channel named after its id. */
  async listeningProcesses(): Promise<string[]> {
    const channels = await this.channels(`${PROCESS_CHANNEL}*`);
    return channels.map((channel) => channel.slice(PROCESS_CHANNEL.length));
  }

  /** The topic is remembered even if this fails, and subscribed to when Redis is back. */
  override subscribe(...args: Parameters<RedisPresence["subscribe"]>): Promise<this> {
    return super.subscribe(...args).catch(() => this);
  }

  override unsubscribe(...args: Parameters<RedisPresence["unsubscribe"]>): Promise<this> {
    return super.unsubscribe(...args).catch(() => this);
  }

  override publish(topic: string, data: unknown): Promise<void> {
    return super.publish(topic, data).catch(() => {});
  }

  override hset(key: string, field: string, value: string): Promise<boolean> {
    return super.hset(key, field, value).catch(() => false);
  }

  override hdel(key: string, field: string): Promise<boolean> {
    return super.hdel(key, field).catch(() => false);
  }
}

export class FaultTolerantDriver extends RedisDriver {
  readonly #redis: Redis;

  constructor(redis: Redis) {
    super(redis);
    this.#redis = redis;
  }

  /** The stock driver shares one read between callers, and if that read fails it gives the failure for ever. */
  override query(...args: Parameters<RedisDriver["query"]>): Promise<IRoomCache[]> {
    return new RedisDriver(this.#redis).query(...args);
  }

  override update(...args: Parameters<RedisDriver["update"]>): Promise<boolean> {
    return super.update(...args).catch(() => false);
  }

  override persist(room: IRoomCache): Promise<boolean> {
    return super.persist(room).catch(() => false);
  }

  override remove(roomId: string): Promise<boolean> {
    return super.remove(roomId).catch(() => false);
  }

  override cleanup(processId: string): Promise<void> {
    return super.cleanup(processId).catch(() => {});
  }
}
