import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";

const RETRY_MS = 300;
const TIMEOUT_MS = 2000;

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    throw new Error("--redis has a % in its user name or password that begins no escape: write each % as %25");
  }
}

/** The options of a connection to the Redis at `address`. No error repeats the address, which may hold a password. */
export function redisOptionsOf(address: string): RedisOptions {
  const url = new URL(address);
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const database = url.pathname.slice(1) || url.searchParams.get("db") || "0";
  if (!/^\d+$/.test(database)) {
    throw new Error("--redis must end in a database's number, such as /0, or in none: in a password, write / as %2F");
  }
  const family = url.searchParams.get("family");
  return {
    host: host || undefined,
    port: Number(url.port || 6379),
    username: decoded(url.username) ?? url.searchParams.get("username") ?? undefined,
    password: decoded(url.password) ?? url.searchParams.get("password") ?? undefined,
    db: Number(database),
    ...(family ? { family: Number(family) } : {}),
    // Node sends no server name by itself, and a hosted Redis needs it to choose its certificate.
    tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,

    // Commands fail at once while Redis is away: queued, they would pile up and keep refusals waiting.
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
  };
}
