// Each test names a private part of Colyseus that the server relies on, so that an upgrade which changes it fails here.
import { LocalDriver, LocalPresence, matchMaker } from "@colyseus/core";
import { Redis } from "ioredis";
import { expect, test, vi } from "vitest";
import { FaultTolerantDriver, FaultTolerantPresence } from "./redis-parts.ts";

/** It never connects. */
const unconnected = () => new Redis({ lazyConnect: true, enableOfflineQueue: false });

test("RedisPresence.sub is a second connection, on which it subscribes", async () => {
  const redis = unconnected();
  const presence = new FaultTolerantPresence(redis);
  const subscribe = vi.spyOn(presence.subscriber, "subscribe").mockRejectedValue(new Error("away"));
  await presence.subscribe("topic", () => {});
  expect(presence.subscriber).not.toBe(redis);
  expect(subscribe).toHaveBeenCalledWith("topic");
});

test("matchMaker listens on the channel p:PROCESS_ID", async () => {
  const local = new LocalPresence();
  matchMaker.setHealthChecksEnabled(false);
  await matchMaker.setup(local, new LocalDriver());
  await matchMaker.accept();
  const presence = new FaultTolerantPresence(unconnected());
  presence.channels = (pattern) => local.channels(pattern);
  expect(await presence.listeningProcesses()).toEqual([matchMaker.processId]);
});

test("RedisDriver.query can be read again after a read that failed", async () => {
  const redis = unconnected();
  vi.spyOn(redis, "hgetall").mockRejectedValueOnce(new Error("away")).mockResolvedValue({ a: '{"roomId":"a"}' });
  const driver = new FaultTolerantDriver(redis);
  await expect(driver.query({})).rejects.toThrow("away");
  expect(await driver.query({})).toMatchObject([{ roomId: "a" }]);
});
