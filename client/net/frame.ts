import type { Point } from "../../shared/space/vector.ts";

/** A player as it should be drawn now. The position is inside the map; `space.copies` gives its ghosts. */
export interface DrawnPlayer extends Point {
  id: string;
  name: string;
  /** Units a tick. */
  vx: number;
  vy: number;
  aim: number;
  team: number;
  health: number;
  /** Names from the mode's `effects`. */
  effects: readonly string[];
  alive: boolean;
  bot: boolean;
  /** Its connection is down, and its seat is being kept. */
  away: boolean;
  local: boolean;
  /** It has just appeared or respawned, or drawing has skipped ahead: draw no trail or glide up to here. */
  jumped: boolean;
}

export interface DrawnThing extends Point {
  id: string;
  /** A key of the mode's `things`. */
  kind: string;
  team: number;
}

export interface DrawnShot extends Point {
  shooter: string;
  team: number;
  /** Units a tick. */
  vx: number;
  vy: number;
  /** Units flown so far. */
  distance: number;
}

/** Something to show or sound once. `player` is whom it happened to, or the shooter for `shot`, `impact` and `hit`. */
export interface FrameEvent extends Point {
  /** `hit` is the server's word that one of the local player's shots met an enemy; `hurt` is a loss of health. */
  type: "shot" | "impact" | "hit" | "hurt" | "death" | "spawn" | "effect";
  player: string;
  /** For `effect`, its name. */
  effect?: string;
}

/** Everything to draw at one moment. */
export interface Frame {
  /** The server tick, with its fraction, at which remote bodies are shown. */
  tick: number;
  players: DrawnPlayer[];
  /** The local player, which is in `players` too. Null for a spectator. */
  self: DrawnPlayer | null;
  things: DrawnThing[];
  shots: DrawnShot[];
  /** What happened since the last frame. Empty when drawing has skipped ahead, as after a tab was hidden. */
  events: FrameEvent[];
}
