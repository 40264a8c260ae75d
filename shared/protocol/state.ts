import { type SchemaType, schema, t } from "@colyseus/schema";
import type { Phase } from "../sim/phase.ts";
import type { Edge } from "../space/axis.ts";

// docs/protocol.md describes each field. Add fields only at the end of a schema.

/** `number` picks float32 only where that keeps a multiple of 1/256 whole, and float64 otherwise. */
const position = () => t.number().default(0);
/** The "wrap" mode has 65,536 steps over 256 units, which is exactly 1/256 each. */
const velocity = () => t.quantized({ min: -128, max: 128, mode: "wrap" }).default(0);
const count = () => t.number().default(0);
const motion = () => ({ x: position(), y: position(), vx: velocity(), vy: velocity(), since: count() });

export const PlayerFlag = { dead: 1, bot: 2, away: 4 } as const;

export const PlayerState = schema(
  {
    name: t.string().default(""),
    ...motion(),
    aim: t.angle({ bits: 8 }).default(0),
    life: t.uint8().default(0),
    flags: t.uint8().default(0),
    team: t.uint8().default(0),
    health: t.uint8().default(100),
    effects: count(),
    // A shot rides on its shooter's record: no object to create, add to each view and delete again.
    shotTick: t.number().patchOnly().optional(),
    shotX: t.number().patchOnly().optional(),
    shotY: t.number().patchOnly().optional(),
    shotAim: t.angle({ bits: 16 }).patchOnly().optional(),
    struckTick: t.number().patchOnly().optional(),
    struckDistance: t.uint16().patchOnly().optional(),
  },
  "PlayerState",
);
export type PlayerState = SchemaType<typeof PlayerState>;

/** What only the player itself is told. */
export const OwnState = schema(
  {
    speed: count(),
    reloadTicks: count(),
    readyTick: count(),
    respawnTick: count(),
    hits: count(),
    score: count(),
    rank: count(),
    detail: t.string().default(""),
    notice: t.string().default(""),
    noticeCount: t.uint8().default(0),
  },
  "OwnState",
);
export type OwnState = SchemaType<typeof OwnState>;

export const ThingState = schema({ kind: t.uint8().default(0), team: t.uint8().default(0), ...motion() }, "ThingState");
export type ThingState = SchemaType<typeof ThingState>;

export const PAINT_CHUNK_SIDE = 8;
export const PAINT_ROWS = ["r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7"] as const;

/** 8 by 8 cells, 4 bits each, the leftmost cell in a row's lowest bits. */
export const PaintChunk = schema(
  { r0: count(), r1: count(), r2: count(), r3: count(), r4: count(), r5: count(), r6: count(), r7: count() },
  "PaintChunk",
);
export type PaintChunk = SchemaType<typeof PaintChunk>;

export const ScoreState = schema(
  {
    name: t.string().default(""),
    team: t.uint8().default(0),
    bot: t.boolean().default(false),
    score: count(),
    detail: t.string().default(""),
  },
  "ScoreState",
);
export type ScoreState = SchemaType<typeof ScoreState>;

export const MapState = schema(
  {
    x: position(),
    y: position(),
    width: position(),
    height: position(),
    edgeX: t.string<Edge>().default("wrap"),
    edgeY: t.string<Edge>().default("wrap"),
    name: t.string().default(""),
    hasTerrain: t.boolean().default(false),
  },
  "MapState",
);
export type MapState = SchemaType<typeof MapState>;

export const MatchState = schema(
  {
    tick: count(),
    phase: t.string<Phase>().default("waiting"),
    map: t.ref(MapState),
    players: t.map(PlayerState).view(),
    own: t.map(OwnState).view(),
    things: t.map(ThingState).view(),
    paint: t.map(PaintChunk).view(),
    rules: t.string().default("{}"),
    round: count(),
    phaseEndsTick: count(),
    result: t.string().default(""),
    scores: t.map(ScoreState),
    teamScores: t.array("number"),
    info: t.map("string"),
    notice: t.string().default(""),
    noticeCount: t.uint8().default(0),
    playerCount: count(),
    spectatorCount: count(),
    maxPlayers: count(),
    rematchVotes: count(),
    owner: t.string().default(""),
    private: t.boolean().default(false),
    closing: t.boolean().default(false),
    sightRadius: count(),
    radar: t.string().default(""),
  },
  "MatchState",
);
export type MatchState = SchemaType<typeof MatchState>;
