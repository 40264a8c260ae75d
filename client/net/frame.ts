import type { Shown } from "../../shared/sim/shown.ts";
import type { Point } from "../../shared/space/vector.ts";

/** A player or thing as it should be drawn now. The position is inside the map; `space.copies` gives its ghosts. */
export interface DrawnBody extends Point {
  id: string;
  /** Units a tick. */
  vx: number;
  vy: number;
  radius: number;
  team: number;
  /** What the mode has written to the body's `shown`. It is the same object for as long as nothing in it changes. */
  shown: Readonly<Shown>;
  /** It has just appeared or respawned, or drawing has skipped ahead: draw no trail or glide up to here. */
  jumped: boolean;
}

export interface DrawnPlayer extends DrawnBody {
  name: string;
  aim: number;
  /** Radians. Under `forward` movement, the way that it travels; otherwise it does not change. */
  heading: number;
  health: number;
  /** Names from the mode's `effects`. */
  effects: readonly string[];
  alive: boolean;
  bot: boolean;
  /** Its connection is down, and its seat is being kept. */
  away: boolean;
  local: boolean;
}

export interface DrawnThing extends DrawnBody {
  /** A key of the mode's `things`. */
  kind: string;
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
export interface PlayerEvent extends Point {
  /** `hit` is the server's word that one of the local player's shots met an enemy; `hurt` is a loss of health. */
  type: "shot" | "impact" | "hit" | "hurt" | "death" | "spawn" | "effect";
  player: string;
  /** For `effect`, its name. */
  effect?: string;
}

/** What the mode gave to `world.emit`. For code that reads them on every event, `x` and `y` are 0 and `player` is "". */
export interface ModeEvent extends Omit<PlayerEvent, "type"> {
  type: "mode";
  name: string;
  data: unknown;
}

export type FrameEvent = PlayerEvent | ModeEvent;

/** Everything to draw at one moment. */
export interface Frame {
  /** The server tick, with its fraction, at which remote bodies are shown. */
  tick: number;
  players: DrawnPlayer[];
  /** The local player, which is in `players` too. Null for a spectator. */
  self: DrawnPlayer | null;
  things: DrawnThing[];
  shots: DrawnShot[];
  /** What happened since the last frame. When drawing has `skipped`, only the mode's events are kept. */
  events: FrameEvent[];
  /** The terrain cells that have changed since the last frame. `scene.map.terrain` already has their new values. */
  changedCells: readonly number[];
  /** Drawing has skipped ahead, as on the first frame or after a tab was hidden. */
  skipped: boolean;
}
