import { z } from "zod";
import { PLAYER_RADIUS, SPEED_LIMIT } from "../map/scale.ts";
import { MAX_BUTTONS, MAX_MASS, MAX_RADIUS, MAX_TEAMS, MIN_MASS, MIN_RADIUS, TICKS_PER_PATCH } from "./constants.ts";
import type { MessageSchemas, Mode } from "./mode.ts";
import { type Rules, THING_SHAPES } from "./rules.ts";

const hook = z
  .custom<object>((value) => typeof value === "function", "expected a function")
  // What an async hook threw would escape its room, and end the process.
  .refine((value) => value.constructor.name === "Function", "expected a plain function: a tick waits for nothing async")
  .optional();
const look = { label: z.string().max(40), color: z.int().min(0).max(0xffffff) };
const atMost = (count: number) => (record: object) => Object.keys(record).length <= count;

const share = z.number().min(0).max(1).optional();
const file = z.union([z.instanceof(URL), z.string().min(1)], 'expected a URL, such as new URL("./a", import.meta.url)');
const image = file.transform(fileNameOf).optional();
const standardSchema = z.custom(
  (value) => typeof Object(value)["~standard"]?.validate === "function",
  "expected a Standard Schema, such as one of Zod's",
);
/** The room's own messages. */
const TAKEN_TYPES = ["start", "pause", "rematch", "watch", "map", "shortMotion"];

const movement = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("direct") }),
  z.strictObject({
    kind: z.literal("thrust"),
    acceleration: z
      .number()
      .min(1 / 128)
      .max(SPEED_LIMIT),
    drag: share,
  }),
  z.strictObject({ kind: z.literal("forward"), turnRate: z.number().min(0.001) }),
  // Where the module lies on the server's disk is not for clients.
  z.strictObject({ kind: z.literal("custom"), module: file }).transform(({ kind }) => ({ kind })),
]);

const thing = z
  .strictObject({
    ...look,
    radius: z.number().positive(),
    shape: z.enum(THING_SHAPES).optional(),
    image,
    pointer: z.boolean().optional(),
    solid: z.boolean().optional(),
    bounce: share,
    drag: share,
    mass: z.number().min(MIN_MASS).max(MAX_MASS).optional(),
    shootable: z.boolean().optional(),
  })
  .refine(({ solid, radius }) => !solid || (radius >= MIN_RADIUS && radius <= MAX_RADIUS), {
    path: ["radius"],
    message: `expected ${MIN_RADIUS} to ${MAX_RADIUS} for a solid thing`,
  });

const buttons = z
  .array(
    z
      .string()
      .regex(/^[A-Za-z][\w-]{0,15}$/, "expected a letter and up to 15 more letters, digits, - or _")
      .refine((name) => !(name in {}), "expected a name that objects do not all have"),
  )
  .max(MAX_BUTTONS)
  .refine((names) => new Set(names).size === names.length, "expected each name once");

const messages = z.record(z.string(), standardSchema).superRefine((schemas, context) => {
  for (const type of Object.keys(schemas)) {
    if (/^[\w-]{1,31}$/.test(type) && !TAKEN_TYPES.includes(type)) continue;
    const message = `expected a type of 1 to 31 letters, digits, - or _, other than ${TAKEN_TYPES.join(", ")}`;
    context.addIssue({ code: "custom", path: [type], message });
  }
});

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
  things: z.record(z.string(), thing).refine(atMost(256), "expected at most 256 kinds of thing").optional(),
  movement: movement.optional(),
  solid: z.boolean().optional(),
  buttons: buttons.optional(),
  image,
});

const mode = z.strictObject({
  ...rules.shape,
  messages: messages.optional(),
  options: standardSchema.optional(),
  matchSeconds: z.number().positive().optional(),
  prepareMap: hook,
  setup: hook,
  spawnPoint: hook,
  join: hook,
  leave: hook,
  tick: hook,
  hit: hook,
  hitThing: hook,
  touch: hook,
  message: hook,
  sees: hook,
  isOver: hook,
  result: hook,
  bot: hook,
  save: hook,
  restore: hook,
});

/** Checks a mode and returns it, so that a misspelt hook is an error and not a rule that never runs. */
export function defineMode<Data = undefined, Options = unknown, Messages extends MessageSchemas = MessageSchemas>(
  definition: Mode<Data, Options, Messages>,
): Mode<Data, Options> {
  const checked = mode.safeParse(definition);
  if (checked.success) return definition as Mode<Data, Options>;
  const [issue] = checked.error.issues;
  const place = issue.path.length > 0 ? `${issue.path.join(".")}: ` : "";
  const known =
    issue.code === "unrecognized_keys" && !place ? `; a mode has ${Object.keys(mode.shape).join(", ")}` : "";
  throw new TypeError(`not a valid mode: ${place}${issue.message}${known}`);
}

export function rulesOf(definition: Mode): Rules {
  return { ...rules.parse(definition), ...(definition.sees && { hides: true }) };
}

/** The last part of a URL or a path. */
export function fileNameOf(source: URL | string): string {
  const name = String(source).split(/[/\\]/).at(-1) as string;
  return String(source).startsWith("file:") ? decodeURIComponent(name) : name;
}
