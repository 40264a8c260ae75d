import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { GameMap } from "../map/game-map.ts";
import type { Point } from "../space/vector.ts";
import type { Bot } from "./bot.ts";
import type { Input } from "./input.ts";
import type { Player } from "./player.ts";
import type { Movement, Rules, ThingLook } from "./rules.ts";
import type { Thing } from "./thing.ts";
import type { World } from "./world.ts";

export type MessageSchemas = Record<string, StandardSchemaV1>;

/** One list of arguments for each type of message, so that a test of `type` narrows `data`. */
type MessageArguments<Data, Options, Messages extends MessageSchemas> = {
  [Type in keyof Messages]: [
    world: World<Data, Options>,
    player: Player<Options>,
    type: Type,
    data: StandardSchemaV1.InferOutput<Messages[Type]>,
  ];
}[keyof Messages];

/**
 * A game's rules. Hooks must be deterministic: use `world.random` and `world.timers`, never `Math.random` or a clock.
 * One mode object serves every room, so keep a match's state in what `setup` returns.
 */
export interface Mode<Data = unknown, Options = unknown, Messages extends MessageSchemas = MessageSchemas>
  extends Omit<Rules, "movement" | "things" | "image" | "hides"> {
  /** How players move. `module` is the URL of a file with no imports, whose default export is a `CustomMove`. */
  movement?: Exclude<Movement, { kind: "custom" }> | { kind: "custom"; module: URL | string };
  /** The kinds of thing, by name. `image` is the URL of a picture in the mode's own folder. */
  things?: Record<string, Omit<ThingLook, "image"> & { image?: URL | string }>;
  /** The URL of a picture of a player, in the mode's own folder. */
  image?: URL | string;
  /** What players may send: a Standard Schema, such as Zod's, for each type of message. */
  messages?: Messages;
  /** Checks the join option `options`, which becomes `player.options`. */
  options?: StandardSchemaV1<unknown, Options>;
  /** The length of a match unless the host sets one. Default 180. */
  matchSeconds?: number;
  /** Adapts the host's map, once for each room. */
  prepareMap?(map: GameMap): GameMap;
  /** Runs before anyone joins. Its result is `world.data`, and `Data` is inferred from it. */
  setup?(world: World): Data;
  /** Where a player appears. By default, the spawn farthest from its enemies. */
  spawnPoint?(world: World<Data, Options>, player: Player<Options>): Point;
  join?(world: World<Data, Options>, player: Player<Options>): void;
  /** Runs after the player has been taken out of the world. */
  leave?(world: World<Data, Options>, player: Player<Options>): void;
  /** A player sent one of the mode's `messages`. It runs between ticks, in any phase. */
  message?(...message: MessageArguments<Data, Options, Messages>): void;
  /** Runs on each tick of play, after movement. */
  tick?(world: World<Data, Options>): void;
  /** A shot met an enemy of its shooter. */
  hit?(world: World<Data, Options>, shooter: Player<Options>, victim: Player<Options>): void;
  /** A shot met a shootable thing. */
  hitThing?(world: World<Data, Options>, shooter: Player<Options>, thing: Thing): void;
  /** Two solid bodies met, or are pressed together, in this tick. Of a player and a thing, the player is `a`. */
  touch?(world: World<Data, Options>, a: Player<Options> | Thing, b: Player<Options> | Thing): void;
  /** False keeps a body off a client's wire. `viewer` is null for a spectator. It must leave the world as it is. */
  sees?(world: World<Data, Options>, viewer: Player<Options> | null, body: Player<Options> | Thing): boolean;
  /** Ends the match before its time is up. */
  isOver?(world: World<Data, Options>): boolean;
  /** The line shown above the final scores. By default it names the best player or team. */
  result?(world: World<Data, Options>): string;
  /** Chooses a bot's input, and must leave the world as it is. By default bots wander. */
  bot?(world: World<Data, Options>, self: Player<Options>, bot: Bot): Partial<Input>;
  /** In an endless mode: what to keep, as JSON data, for when the room outlives its server. */
  save?(world: World<Data, Options>): unknown;
  /** Takes what `save` last returned, in a fresh world that has its players back. */
  restore?(world: World<Data, Options>, saved: unknown): void;
}
