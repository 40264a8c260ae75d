import { z } from "zod";
import { MAX_REWIND_TICKS } from "../sim/constants.ts";
import { hashBodies, hashWorld } from "../sim/hash.ts";
import type { World } from "../sim/world.ts";

// docs/replays.md describes the format: gzip over lines of JSON, a header and then entries.

export const REPLAY_FORMAT = "wrapworld-replay";
export const REPLAY_VERSION = 2;

const VERSION_1_REWIND_TICKS = 7.5;

export const replayHeader = z.object({
  format: z.literal(REPLAY_FORMAT),
  version: z.int().min(1).max(REPLAY_VERSION),
  mode: z.string(),
  rulesVersion: z.int(),
  /** The packed map as the match began, with its objects, in base64. */
  map: z.base64(),
  seed: z.number(),
  tick: z.int(),
  matchSeconds: z.number().positive(),
  startedAt: z.string(),
  /** Version 1 does not say, and had no other. */
  maxRewindTicks: z.number().min(0).max(MAX_REWIND_TICKS).default(VERSION_1_REWIND_TICKS),
});
export type ReplayHeader = z.infer<typeof replayHeader>;

/** How many of the best players an outcome lists. */
export const FINAL_SCORES = 16;

export interface FinalScore {
  id: string;
  name: string;
  team: number;
  bot: boolean;
  score: number;
  detail: string;
}

export interface Outcome {
  /** False when the room closed before the match was over. */
  finished: boolean;
  /** Without the countdown and pauses. */
  playedTicks: number;
  result: string;
  /** The best players, best first. */
  scores: FinalScore[];
  teamScores: number[];
}

export type Fields = Record<string, string | number | boolean | null>;
/** What changed in the synced state, by table and key: the changed fields, or null for a record that is gone. */
export type Picture = Record<string, Record<string, Fields | null>>;

export type ReplayEntry =
  | [type: "join", id: string, name: string, bot: boolean, options?: unknown]
  | [type: "leave", id: string]
  | [type: "pause", paused: boolean]
  | [type: "message", id: string, messageType: string, data?: unknown]
  | [type: "step", hash: number, inputs: number[]]
  | [type: "show", tick: number, picture: Picture]
  | [type: "end", outcome: Outcome];

/** One entry of `GET /api/replays`. */
export interface ReplayListing {
  id: string;
  mode: string;
  map: string;
  endedAt: string;
  seconds: number;
  result: string;
  scores: Pick<FinalScore, "name" | "team" | "bot" | "score">[];
}

const FULL_HASH_TICKS = 30;

/** The hash stored with a step. Every tick has one, so that `verify` can name the very tick that differs. */
export function stepHash(world: World): number {
  return world.tick % FULL_HASH_TICKS === 0 || world.phase === "finished" ? hashWorld(world) : hashBodies(world);
}
