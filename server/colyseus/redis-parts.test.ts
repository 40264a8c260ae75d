// Each test names a private part of Colyseus that the server relies on, so that an upgrade which changes it fails here.
import { EventEmitter } from "node:events";
import { LocalDriver, LocalPresence, matchMaker, requestFromIPC } from "@colyseus/core";
import { expect, test, vi } from "vitest";
import { FaultTolerantDriver, FaultTolerantPresence } from "./redis-parts.ts";

/** It is an instance of no copy of ioredis, and each of its commands answers 0. */
function connection() {
  const commands = "subscribe unsubscribe publish hget hmget hexists hgetall hset hdel".split(" ");
  return Object.assign(new EventEmitter(), Object.fromEntries(commands.map((name) => [name, vi.fn(async () => 0)])));
}

test("RedisPresence.pub and .sub are its connections, and resubscribeAll restores its topics", async () => {
  const [commands, subscriber] = [connection(), connection()];
  const presence = new FaultTolerantPresence(commands, subscriber);
  subscriber.subscribe.mockRejectedValueOnce(new Error("away"));
  await presence.subscribe("topic", () => {});
  subscriber.emit("ready");
  expect(subscriber.subscribe.mock.calls).toEqual([["topic"], ["topic"]]);
  await presence.hset("key", "field", "value");
  expect(commands.hset).toHaveBeenCalledOnce();
});

test("requestFromIPC asks on $ROOM_ID and listens on ipc:REQUEST_ID, so a request to nobody fails at once", async () => {
  const presence = new FaultTolerantPresence(connection(), connection());
  await expect(requestFromIPC(presence, "$gone", "reserve", [])).rejects.toThrow("no such room");
});

test("RedisPresence.handleSubscription hears a request to a room that has just closed", async () => {
  const [commands, subscriber] = [connection(), connection()];
  const presence = new FaultTolerantPresence(commands, subscriber);
  const open = vi.fn();
  await presence.subscribe("$open", open);
  for (const channel of ["$open", "$closed"]) subscriber.emit("message", channel, '["reserve","7",[]]');
  expect(open).toHaveBeenCalledOnce();
  expect(commands.publish.mock.calls).toEqual([["ipc:7", '[1,"no such room"]']]);
});

test("matchMaker listens on the channel p:PROCESS_ID, and calls a room on $ROOM_ID", async () => {
  const local = new LocalPresence();
  matchMaker.setHealthChecksEnabled(false);
  await matchMaker.setup(local, new LocalDriver());
  await matchMaker.accept();
  const presence = new FaultTolerantPresence(connection(), connection());
  presence.channels = (pattern) => local.channels(pattern);
  expect(await presence.listeningProcesses()).toEqual([matchMaker.processId]);
  const publish = vi.spyOn(local, "publish");
  await matchMaker.remoteRoomCall("far", "reserve", [], 1).catch(() => {});
  expect(publish.mock.calls[0][0]).toBe("$far");
  await matchMaker.gracefullyShutdown();
});

test("RedisDriver._client is its connection, on which it writes a room's row by its id", async () => {
  const redis = connection();
  const driver = new FaultTolerantDriver(redis, (roomId) => roomId === "ours");
  for (const roomId of ["ours", "moved"]) await Promise.all([driver.persist({ roomId }), driver.remove(roomId)]);
  expect([...redis.hset.mock.calls, ...redis.hdel.mock.calls].map(([, roomId]) => roomId)).toEqual(["ours", "ours"]);
});

test("RedisDriver._concurrentRoomCacheRequest and ._roomCacheRequestByName are all that keep a failed read", async () => {
  const redis = connection();
  redis.hgetall.mockRejectedValueOnce(new Error("away")).mockResolvedValue({ a: '{"roomId":"a"}' });
  const driver = new FaultTolerantDriver(redis, () => true);
  await expect(driver.query({})).rejects.toThrow("away");
  expect(await driver.query({})).toMatchObject([{ roomId: "a" }]);
});
