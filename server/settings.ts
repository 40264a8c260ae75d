import { existsSync } from "node:fs";
import { join } from "node:path";
import proxyAddr from "proxy-addr";
import { z } from "zod";

export const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

/** The limits on one address, for those that the host leaves unset. They fit a few classrooms behind one router. */
export const ADDRESS_DEFAULTS = {
  joinsPerMinute: 600,
  roomsPerMinute: 60,
  roomsPerAddress: 50,
  socketsPerAddress: 256,
  requestsPerMinute: 6000,
  megabytesPerMinute: 500,
};

const isOrigin = (text: string): boolean => /^https?:\/\/[^/*?#@]+\/?$/i.test(text) && URL.canParse(text);

function isWebAddress(text: string): boolean {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return false;
  const { username, password } = new URL(text);
  return username === "" && password === "";
}

function isProxy(text: string): boolean {
  try {
    return Boolean(proxyAddr.compile(text));
  } catch {
    return false;
  }
}

const SECRET_ADVICE = "give at least 32 characters, such as the output of `openssl rand -hex 32`";
const limit = z.int().min(1).optional();

const settings = z.strictObject({
  port: z.int().min(0).max(65535).default(2567),
  host: z.string().min(1).default("127.0.0.1"),
  bots: z.int().min(0).max(10_000).default(5),
  maxPlayers: z.int().min(1).max(10_000).default(16),
  maxSpectators: z.int().min(0).max(10_000).default(64),
  /** The most rooms on this node. */
  maxRooms: z.int().min(1).default(200),
  /** Without it, 1100, or the whole map where both it and the room are small. */
  viewRadius: z.number().min(1).optional(),
  matchSeconds: z.number().positive().optional(),
  /** Patches a second for clients that can take 30. `auto` gives small rooms 30 while the node has time to spare. */
  patchRate: z.literal(["auto", 15, 30], "give auto, 15 or 30").default("auto"),
  /** How far into the past a shot may be judged. */
  maxRewindMs: z.number().min(0).max(1000).default(450),
  /** A folder of static files to serve in front of the stock page. */
  page: z
    .string()
    .refine((folder) => existsSync(join(folder, "index.html")), "give a folder that holds an index.html")
    .optional(),
  /** For development: when this server stops, the stock page waits for the next and joins again. */
  reloadPages: z.boolean().default(false),
  dataDir: z.string().min(1).default("wrapworld-data"),
  /** The most that stored replays may take, in megabytes. 0 records nothing. */
  replayMegabytes: z.number().min(0).default(500),
  logLevel: z.enum(LOG_LEVELS).default("info"),
  /** How long a drain lets matches run on. */
  drainSeconds: z.number().min(0).max(86_400).default(20),
  /** Whether matches are journalled, so that they go on when their node stops. */
  failover: z.boolean().default(true),
  /** The Redis through which nodes share their rooms. */
  redis: z
    .string()
    .refine((url) => /^rediss?:\/\//.test(url) && URL.canParse(url), "give a URL such as redis://127.0.0.1:6379")
    .optional(),
  /** Where clients reach this node: `HOST[:PORT][/PATH]`, or `/PATH` under whichever address they came by. */
  publicAddress: z
    .string()
    .regex(
      /^(?=.)((\[[\da-f:]+\]|[\w.-]+)(:\d+)?)?(\/[\w.~-]+)*\/?$/i,
      "give HOST[:PORT][/PATH] or /PATH, without http:// or ws://",
    )
    .transform((address) => address.replace(/\/$/, ""))
    .optional(),
  /** The proxies whose X-Forwarded-For is believed. */
  trustProxy: z
    .array(z.string().refine(isProxy, "give addresses, ranges such as 10.0.0.0/8, loopback or uniquelocal"))
    .default([]),
  /** The other sites whose pages may use this server. Without it, any. */
  origins: z
    .array(
      z
        .string()
        .refine(isOrigin, "give origins such as https://example.com, without a path")
        .transform((origin) => new URL(origin).origin),
    )
    .optional(),
  /** With it, joining needs a JSON Web Token signed with it. */
  secret: z.string().min(32, SECRET_ADVICE).optional(),
  /** Each finished match's result is posted here. */
  resultUrl: z.string().refine(isWebAddress, "give an http:// or https:// URL, without a user or password").optional(),
  /** What posted results are signed with. Without it, `secret`. */
  resultSecret: z.string().min(32, SECRET_ADVICE).optional(),
  /** With it, the Colyseus monitor is served at /monitor/. */
  monitorPassword: z.string().min(8, "give at least 8 characters").optional(),
  joinsPerMinute: limit,
  roomsPerMinute: limit,
  roomsPerAddress: limit,
  socketsPerAddress: limit,
  requestsPerMinute: limit,
  megabytesPerMinute: limit,
});

export type Settings = z.output<typeof settings>;

/** Fills in the defaults. An error calls the setting by `nameOf`, and never repeats its value, which may be a secret. */
export function resolveSettings(given: Partial<Settings>, nameOf = (key: string): string => key): Settings {
  const parsed = settings.safeParse(given);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new Error(`${path.length > 0 ? nameOf(String(path[0])) : "settings"}: ${message}`);
  }
  const { resultUrl, resultSecret, secret } = parsed.data;
  if (resultUrl && !resultSecret && !secret) {
    throw new Error(`${nameOf("resultSecret")}: posted results are signed, so ${SECRET_ADVICE}`);
  }
  return parsed.data;
}
