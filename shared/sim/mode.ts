import type { GameMap } from "../map/game-map.ts";
import type { Point } from "../space/vector.ts";
import type { Bot } from "./bot.ts";
import type { Input } from "./input.ts";
import type { Player } from "./player.ts";
import type { World } from "./world.ts";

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

/** How the stock page shows a kind of thing. */
export interface ThingLook {
  label: string;
  color: number;
  radius: number;
  shape?: "circle" | "diamond" | "shield" | "bolt" | "star" | "flag";
}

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
}

/**
 * A game's rules. Hooks must be deterministic: use `world.random` and `world.timers`, never `Math.random` or a clock.
 * One mode object serves every room, so keep a match's state in what `setup` returns.
 */
export interface Mode<Data = unknown> extends Rules {
  /** The length of a match unless the host sets one. Default 180. */
  matchSeconds?: number;
  /** Adapts the host's map, once for each room. */
  prepareMap?(map: GameMap): GameMap;
  /** Runs before anyone joins. Its result is `world.data`, and `Data` is inferred from it. */
  setup?(world: World): Data;
  /** Where a player appears. By default, the spawn farthest from its enemies. */
  spawnPoint?(world: World<Data>, player: Player): Point;
  join?(world: World<Data>, player: Player): void;
  /** Runs after the player has been taken out of the world. */
  leave?(world: World<Data>, player: Player): void;
  /** Runs on each tick of play, after movement. */
  tick?(world: World<Data>): void;
  /** A shot met an enemy of its shooter. */
  hit?(world: World<Data>, shooter: Player, victim: Player): void;
  /** Ends the match before its time is up. */
  isOver?(world: World<Data>): boolean;
  /** The line shown above the final scores. By default it names the best player or team. */
  result?(world: World<Data>): string;
  /** Chooses a bot's input, and must leave the world as it is. By default bots wander. */
  bot?(world: World<Data>, self: Player, bot: Bot): Partial<Input>;
}
