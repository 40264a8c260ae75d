// The synced state. docs/protocol.md describes each field. Add fields only at the end of a schema.
//
// `schema-codegen` reads this file's syntax, and follows its imports. So each field is spelled out, and it imports only Schema.
//
// A position is a `number`, which picks float32 only where that keeps a multiple of 1/256 whole, and float64 otherwise.
// A velocity has 65,536 steps over 256 units, which is exactly 1/256 each.
// An optional field is not sent until it has had a value other than its usual one, so it costs nothing in a mode without it.

import { type SchemaType, schema, t } from "@colyseus/schema";

export const PlayerFlag = { dead: 1, bot: 2, away: 4 } as const;

export const PlayerState = schema(
  {
    name: t.string().default(""),
    x: t.number().default(0),
    y: t.number().default(0),
    vx: t.quantized({ min: -128, max: 128, mode: "wrap" }).default(0),
    vy: t.quantized({ min: -128, max: 128, mode: "wrap" }).default(0),
    since: t.number().default(0),
    aim: t.angle({ bits: 8 }).default(0),
    life: t.uint8().default(0),
    flags: t.uint8().default(0),
    team: t.uint8().default(0),
    health: t.uint8().default(100),
    effects: t.number().default(0),
    // A shot rides on its shooter's record: no object to create, add to each view and delete again.
    shotTick: t.number().patchOnly().optional(),
    shotX: t.number().patchOnly().optional(),
    shotY: t.number().patchOnly().optional(),
    shotAim: t.angle({ bits: 16 }).patchOnly().optional(),
    struckTick: t.number().patchOnly().optional(),
    struckDistance: t.uint16().patchOnly().optional(),
    smallTurn: t.uint16().patchOnly().optional(),
    turn: t.uint32().patchOnly().optional(),
    drift: t.uint32().patchOnly().optional(),
    radius: t.number().optional(),
    heading: t.angle({ bits: 16 }).optional(),
    shown: t.map("string").optional(),
    // The rest is sent only where players are solid, so that a client can predict the rivals that it meets.
    mass: t.number().optional(),
    pushX: t.quantized({ min: -128, max: 128, mode: "wrap" }).optional(),
    pushY: t.quantized({ min: -128, max: 128, mode: "wrap" }).optional(),
    touching: t.uint8().optional(),
    memory0: t.number().optional(),
    memory1: t.number().optional(),
    memory2: t.number().optional(),
    memory3: t.number().optional(),
    order: t.number().optional(),
    speed: t.number().optional(),
    move: t.uint16().optional(),
    buttons: t.uint8().optional(),
  },
  "PlayerState",
);
export type PlayerState = SchemaType<typeof PlayerState>;

/** What only the player itself is told. */
export const OwnState = schema(
  {
    speed: t.number().default(0),
    reloadTicks: t.number().default(0),
    readyTick: t.number().default(0),
    respawnTick: t.number().default(0),
    hits: t.number().default(0),
    score: t.number().default(0),
    rank: t.number().default(0),
    detail: t.string().default(""),
    notice: t.string().default(""),
    noticeCount: t.uint8().default(0),
    events: t.string().patchOnly().optional(),
    // Where players are solid, these are in the player's record instead.
    mass: t.number().optional(),
    pushX: t.quantized({ min: -128, max: 128, mode: "wrap" }).optional(),
    pushY: t.quantized({ min: -128, max: 128, mode: "wrap" }).optional(),
    touching: t.uint8().optional(),
    memory0: t.number().optional(),
    memory1: t.number().optional(),
    memory2: t.number().optional(),
    memory3: t.number().optional(),
  },
  "OwnState",
);
export type OwnState = SchemaType<typeof OwnState>;

export const ThingState = schema(
  {
    kind: t.uint8().default(0),
    team: t.uint8().default(0),
    x: t.number().default(0),
    y: t.number().default(0),
    vx: t.quantized({ min: -128, max: 128, mode: "wrap" }).default(0),
    vy: t.quantized({ min: -128, max: 128, mode: "wrap" }).default(0),
    since: t.number().default(0),
    smallTurn: t.uint16().patchOnly().optional(),
    turn: t.uint32().patchOnly().optional(),
    drift: t.uint32().patchOnly().optional(),
    radius: t.number().optional(),
    life: t.uint8().optional(),
    shown: t.map("string").optional(),
    // Only a solid thing has these.
    mass: t.number().optional(),
    order: t.number().optional(),
  },
  "ThingState",
);
export type ThingState = SchemaType<typeof ThingState>;

export const PAINT_CHUNK_SIDE = 8;
export const PAINT_ROWS = ["r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7"] as const;

/** 8 by 8 cells, 4 bits each, the leftmost cell in a row's lowest bits. */
export const PaintChunk = schema(
  {
    r0: t.number().default(0),
    r1: t.number().default(0),
    r2: t.number().default(0),
    r3: t.number().default(0),
    r4: t.number().default(0),
    r5: t.number().default(0),
    r6: t.number().default(0),
    r7: t.number().default(0),
  },
  "PaintChunk",
);
export type PaintChunk = SchemaType<typeof PaintChunk>;

export const ScoreState = schema(
  {
    name: t.string().default(""),
    team: t.uint8().default(0),
    bot: t.boolean().default(false),
    score: t.number().default(0),
    detail: t.string().default(""),
  },
  "ScoreState",
);
export type ScoreState = SchemaType<typeof ScoreState>;

export const MapState = schema(
  {
    x: t.number().default(0),
    y: t.number().default(0),
    width: t.number().default(0),
    height: t.number().default(0),
    edgeX: t.string<"wrap" | "clamp">().default("wrap"),
    edgeY: t.string<"wrap" | "clamp">().default("wrap"),
    name: t.string().default(""),
    hasTerrain: t.boolean().default(false),
  },
  "MapState",
);
export type MapState = SchemaType<typeof MapState>;

export const MatchState = schema(
  {
    tick: t.number().default(0),
    phase: t.string<"waiting" | "countdown" | "playing" | "paused" | "finished">().default("waiting"),
    map: t.ref(MapState),
    players: t.map(PlayerState).view(),
    own: t.map(OwnState).view(),
    things: t.map(ThingState).view(),
    paint: t.map(PaintChunk).view(),
    rules: t.string().default("{}"),
    round: t.number().default(0),
    phaseEndsTick: t.number().default(0),
    result: t.string().default(""),
    scores: t.map(ScoreState),
    teamScores: t.array("number"),
    info: t.map("string"),
    notice: t.string().default(""),
    noticeCount: t.uint8().default(0),
    playerCount: t.number().default(0),
    spectatorCount: t.number().default(0),
    maxPlayers: t.number().default(0),
    rematchVotes: t.number().default(0),
    owner: t.string().default(""),
    private: t.boolean().default(false),
    closing: t.boolean().default(false),
    sightRadius: t.number().default(0),
    radar: t.string().default(""),
    events: t.string().patchOnly().optional(),
    cellLog: t.array("string"),
    cellLogCount: t.number().default(0),
  },
  "MatchState",
);
export type MatchState = SchemaType<typeof MatchState>;
