import { z } from "zod";

const settings = z.strictObject({
  port: z.int().min(0).max(65535).default(2567),
  host: z.string().min(1).default("127.0.0.1"),
  bots: z.int().min(0).max(10_000).default(5),
  maxPlayers: z.int().min(1).max(10_000).default(16),
  viewRadius: z.number().min(100).default(1100),
  matchSeconds: z.number().positive().optional(),
  dataDir: z.string().min(1).default("wrapworld-data"),
  /** The most that stored replays may take, in megabytes. 0 records nothing. */
  replayMegabytes: z.number().min(0).default(500),
  logLevel: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
});

export type Settings = z.output<typeof settings>;

export function resolveSettings(given: Partial<Settings>): Settings {
  const parsed = settings.safeParse(given);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new Error(`${path.join(".")}: ${message}`);
}
