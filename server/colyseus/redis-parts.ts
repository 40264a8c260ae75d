// Colyseus's Redis presence and driver, on connections that this server makes. Their constructors would know a
// connection only by `instanceof`, which fails when npm has given their packages another copy of ioredis.
//
// Colyseus starts many Redis commands without awaiting them, so each that failed would end the process. Here such
// writes fail quietly, and the heartbeat in cluster/redis-cluster.ts makes good whatever was lost.
import type { IRoomCache } from "@colyseus/core";
import { IpcProtocol } from "@colyseus/core/Protocol";
import { RedisDriver } from "@colyseus/redis-driver";
import { RedisPresence } from "@colyseus/redis-presence";
import type { Redis } from "ioredis";

const PROCESS_CHANNEL = "p:";
const ROOM_CHANNEL = "$";
/** For the connections that the stock constructors make, which are replaced before they are ever used. */
const UNUSED = { lazyConnect: true };

type Request = [method: string, requestId: string];

const replyChannel = ([, requestId]: Request): string => `ipc:${requestId}`;
const NO_SUCH_ROOM = [IpcProtocol.ERROR, "no such room"];

export class FaultTolerantPresence extends RedisPresence {
  constructor(commands: Redis, subscriber: Redis) {
    super(UNUSED);
    this.pub = commands as typeof this.pub;
    this.sub = subscriber as typeof this.sub;
    subscriber.on("ready", () => this.resubscribeAll());
    const deliver = this.handleSubscription;
    this.handleSubscription = (channel: string, message: string) => {
      // The room closed while the request was on its way.
      const unheard = channel.startsWith(ROOM_CHANNEL) && this.subscriptions.listenerCount(channel) === 0;
      if (unheard) void this.publish(replyChannel(JSON.parse(message)), NO_SUCH_ROOM);
      else deliver(channel, message);
    };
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

  /** A request to a room that nobody has fails at once, where Colyseus would wait for its timeout. */
  override async publish(topic: string, data: unknown): Promise<void> {
    const listeners = await this.pub.publish(topic, JSON.stringify(data ?? false)).catch(() => 0);
    if (listeners > 0 || !topic.startsWith(ROOM_CHANNEL)) return;
    this.subscriptions.emit(replyChannel(data as Request), NO_SUCH_ROOM);
  }

  override hset(key: string, field: string, value: string): Promise<boolean> {
    return super.hset(key, field, value).catch(() => false);
  }

  override hdel(key: string, field: string): Promise<boolean> {
    return super.hdel(key, field).catch(() => false);
  }
}

export class FaultTolerantDriver extends RedisDriver {
  /** `mayWrite` says whether a room's row is this node's to change. */
  constructor(redis: Redis, mayWrite: (roomId: string) => boolean) {
    super(UNUSED);
    const client: Redis = Object.assign(Object.create(null), {
      hget: redis.hget.bind(redis),
      hmget: redis.hmget.bind(redis),
      hexists: redis.hexists.bind(redis),
      hgetall: redis.hgetall.bind(redis),
      hset: async (key: string, roomId: string, row: string) =>
        mayWrite(roomId) ? redis.hset(key, roomId, row).catch(() => 0) : 0,
      hdel: async (key: string, ...roomIds: string[]) =>
        roomIds.some(mayWrite) ? redis.hdel(key, ...roomIds.filter(mayWrite)).catch(() => 0) : 0,
    });
    Object.assign(this, { _client: client });
  }

  /** The stock driver shares one read between callers, and if that read fails it gives the failure for ever. */
  override query(...args: Parameters<RedisDriver["query"]>): Promise<IRoomCache[]> {
    Object.assign(this, { _concurrentRoomCacheRequest: undefined, _roomCacheRequestByName: {} });
    return super.query(...args);
  }

  override cleanup(processId: string): Promise<void> {
    return super.cleanup(processId).catch(() => {});
  }
}
