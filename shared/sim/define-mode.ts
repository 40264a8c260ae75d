import { z } from "zod";
import { PLAYER_RADIUS } from "../map/scale.ts";
import { MAX_TEAMS, TICKS_PER_PATCH } from "./constants.ts";
import type { Mode, Rules } from "./mode.ts";

const hook = z
  .custom<object>((value) => typeof value === "function", "expected a function")
  // What an async hook threw would escape its room, and end the process.
  .refine((value) => value.constructor.name === "Function", "expected a plain function: a tick waits for nothing async")
  .optional();
const look = { label: z.string().max(40), color: z.int().min(0).max(0xffffff) };
const atMost = (count: number) => (record: object) => Object.keys(record).length <= count;

const rules = z.object({
  name: z.string().regex(/^[\w-]{1,32}$/, "expected 1 to 32 letters, digits, - or _"),
  version: z.int().min(1).optional(),
  description: z.string().max(200).optional(),
  endless: z.boolean().optional(),
  minPlayers: z.int().min(1).optional(),
  teams: z.int().min(0).max(MAX_TEAMS).optional(),
  weapon: z
    .strictObject({
      speed: z.number().min(1).max(127),
      radius: z.number().min(0).max(PLAYER_RADIUS),
      range: z.number().positive().max(10_000),
      reloadTicks: z.int().min(TICKS_PER_PATCH),
    })
    .optional(),
  effects: z
    .record(z.string(), z.strictObject({ ...look, style: z.enum(["ring", "glow", "trail"]).optional() }))
    .refine(atMost(16), "expected at most 16 effects")
    .optional(),
  things: z
    .record(
      z.string(),
      z.strictObject({
        ...look,
        radius: z.number().positive(),
        shape: z.enum(["circle", "diamond", "shield", "bolt", "star", "flag"]).optional(),
      }),
    )
    .refine(atMost(256), "expected at most 256 kinds of thing")
    .optional(),
});

const mode = z.strictObject({
  ...rules.shape,
  matchSeconds: z.number().positive().optional(),
  prepareMap: hook,
  setup: hook,
  spawnPoint: hook,
  join: hook,
  leave: hook,
  tick: hook,
  hit: hook,
  isOver: hook,
  result: hook,
  bot: hook,
});

/** Checks a mode and returns it, so that a misspelt hook is an error and not a rule that never runs. */
export function defineMode<Data = undefined>(definition: Mode<Data>): Mode<Data> {
  const checked = mode.safeParse(definition);
  if (checked.success) return definition;
  const [issue] = checked.error.issues;
  const place = issue.path.length > 0 ? `${issue.path.join(".")}: ` : "";
  const known =
    issue.code === "unrecognized_keys" && !place ? `; a mode has ${Object.keys(mode.shape).join(", ")}` : "";
  throw new TypeError(`not a valid mode: ${place}${issue.message}${known}`);
}

export function rulesOf(definition: Mode): Rules {
  return rules.parse(definition);
}
