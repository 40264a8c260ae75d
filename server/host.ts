import type { Express } from "express";
import type { Logger } from "pino";
import type { GameMap } from "../shared/map/game-map.ts";
import type { Mode } from "../shared/sim/mode.ts";
import type { AddressLimits } from "./guards/limits.ts";
import type { Metrics } from "./metrics.ts";
import type { ReplayStore } from "./replays/store.ts";
import type { Results } from "./results/results.ts";
import type { MatchRoom } from "./room/room.ts";
import type { Settings } from "./settings.ts";

/** What one server offers and owns, for its rooms and routes. The first map and the first mode are the defaults. */
export interface Host {
  readonly settings: Settings;
  readonly maps: ReadonlyMap<string, GameMap>;
  readonly modes: ReadonlyMap<string, Mode>;
  /** The modes' images and movement modules, by their path on the server. */
  readonly modeFiles: ReadonlyMap<string, { type: string; bytes: Buffer }>;
  /** The `express` option of `createServer`. */
  readonly addOwnRoutes?: (app: Express) => unknown;
  readonly replays: ReplayStore;
  readonly results: Results;
  readonly log: Logger;
  readonly metrics: Metrics;
  readonly limits: AddressLimits;
  /** This node's open rooms, by id. */
  readonly rooms: Map<string, MatchRoom>;
  /** The rooms that this node is resuming, and those that have just left it for another. */
  readonly moving: Set<string>;
  /** From the start of a drain: no room opens here, and nobody new is seated. */
  closing: boolean;
}
