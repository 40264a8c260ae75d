export interface Weapon {
  /** Units a tick. */
  speed: number;
  /** At most a player's, so that a shot fits wherever its shooter does. */
  radius: number;
  /** Units that a shot flies. */
  range: number;
  /** Ticks between shots, until a mode changes `player.reloadTicks`. */
  reloadTicks: number;
}

/** How the stock page shows an effect on a player. */
export interface EffectLook {
  label: string;
  /** 0xRRGGBB. */
  color: number;
  style?: "ring" | "glow" | "trail";
}

export const THING_SHAPES = ["circle", "diamond", "shield", "bolt", "star", "flag", "rock", "ball", "goal"] as const;

/** A kind of thing: how the stock page shows it, and how it moves. */
export interface ThingLook {
  /** Shown beside it when a player is near, unless it is empty. */
  label: string;
  color: number;
  /** Until a mode changes `thing.radius`. */
  radius: number;
  shape?: (typeof THING_SHAPES)[number];
  /** The file name of its picture. */
  image?: string;
  /** Whether the stock page points to it when it is off the screen. */
  pointer?: boolean;
  /** A solid thing meets walls, players and other solid things. */
  solid?: boolean;
  /** The share of its speed that it keeps in a rebound, 0 to 1. Default 0. */
  bounce?: number;
  /** The share of its speed that it loses in each tick, 0 to 1. Default 0. */
  drag?: number;
  /** Until a mode changes `thing.mass`. Default 1, as for a player. */
  mass?: number;
  /** Whether shots stop at it, and call `hitThing`. */
  shootable?: boolean;
}

/** How the move input moves a player. */
export type Movement =
  /** At once, at `player.speed`. */
  | { kind: "direct" }
  /** The input times `acceleration` is added to the velocity in each tick, and then the share `drag` is lost. */
  | { kind: "thrust"; acceleration: number; drag?: number }
  /** Always at `player.speed`, turning towards the input by at most `turnRate` radians a tick. */
  | { kind: "forward"; turnRate: number }
  | { kind: "custom" };

/** The part of a mode that is plain data. Clients receive it as `state.rules`. */
export interface Rules {
  /** What `--mode` and the `mode` join option call it. */
  name: string;
  /** Raise it with each change of the rules; replays store it. Default 1. */
  version?: number;
  /** One line that tells a player what to do. */
  description?: string;
  /** An endless mode is always `playing`, and is not recorded. */
  endless?: boolean;
  /** Players, bots included, that a match needs. Default 1. */
  minPlayers?: number;
  /** Joining players go to the smallest of this many teams, numbered from 1. */
  teams?: number;
  /** With a weapon, the `fire` input shoots. */
  weapon?: Weapon;
  /** Up to 16 effects, by name. */
  effects?: Record<string, EffectLook>;
  things?: Record<string, ThingLook>;
  /** Default `direct`. */
  movement?: Movement;
  /** Whether players push each other. */
  solid?: boolean;
  /** The names of up to 8 buttons. */
  buttons?: readonly string[];
  /** The file name of the players' picture. */
  image?: string;
  /** Whether the mode has a `sees` hook. */
  hides?: boolean;
}
