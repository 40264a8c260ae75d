import { Redis } from "ioredis";
import { redisOptionsOf } from "./redis-options.ts";

/** A node's connections. Journals have their own, so that reading a long one holds up no matchmaking. */
export type RedisLinks = Record<"commands" | "subscriber" | "journals", Redis>;

/** One channel of each kind that Colyseus uses: a process's, a room's and a reply's. */
const PROBE_CHANNELS = ["p:check", "$check", "ipc:check"];

/** An error that says what to do about it. */
class Unfit extends Error {}

function refusedAs(remedy: string): (error: Error) => never {
  return (error) => {
    throw /^(NOPERM|READONLY)/.test(error.message) ? new Unfit(`(${error.message}): ${remedy}`) : error;
  };
}

/** Tries what the node will do, since otherwise its joins would fail later, and in silence. */
async function check({ commands, subscriber }: RedisLinks): Promise<void> {
  // A user who may not ask is taken not to have a cluster.
  const info = await commands.info("cluster").catch(() => "");
  if (info.includes("cluster_enabled:1")) {
    throw new Unfit("(it runs in cluster mode): give --redis a Redis that is not sharded");
  }
  // When ioredis cannot select a database as it connects, it goes on with database 0.
  const { db = 0 } = commands.options;
  if (db > 0) {
    await commands.select(db).catch(({ message }) => {
      throw new Unfit(`(${message}): end --redis in the number of a database that it has, such as /0`);
    });
  }
  await commands
    .set("wrapworld:check", "", "PX", 1)
    .catch(refusedAs("give --redis the primary, and a user who may write any key"));
  const usingChannels = async (): Promise<void> => {
    await subscriber.subscribe(...PROBE_CHANNELS);
    await subscriber.unsubscribe(...PROBE_CHANNELS);
    await commands.publish(PROBE_CHANNELS[0], "");
    await commands.pubsub("CHANNELS", PROBE_CHANNELS[0]);
  };
  await usingChannels().catch(refusedAs("give the user in --redis the rights allchannels and +@pubsub"));
}

/** Connects and checks, or throws one line that names the cause and the remedy. */
export async function connectLinks(url: string): Promise<RedisLinks> {
  const options = redisOptionsOf(url);
  const links = {
    commands: new Redis(options),
    // Redis refuses the ready check on a connection that has subscribed.
    subscriber: new Redis({ ...options, enableReadyCheck: false }),
    journals: new Redis(options),
  };
  const all = Object.values(links);
  let cause: Error | undefined;
  // The heartbeat logs a later loss, and only once.
  for (const link of all) {
    link.on("error", (error) => {
      cause ??= error;
    });
  }
  try {
    await Promise.all(all.map((link) => link.connect()));
    await check(links);
    return links;
  } catch (error) {
    for (const link of all) link.disconnect();
    const { message, code } = (cause ?? error) as NodeJS.ErrnoException;
    const advice = error instanceof Unfit ? error.message : `(${message || code}): start it, or correct --redis`;
    throw new Error(`cannot use Redis at ${new URL(url).host} ${advice}`);
  }
}
