import type { Logger } from "pino";
import type { GameMap } from "../shared/map/game-map.ts";
import type { Mode } from "../shared/sim/mode.ts";
import type { AddressLimits } from "./guards/limits.ts";
import type { Metrics } from "./metrics.ts";
import type { ReplayStore } from "./replays/store.ts";
import type { MatchRoom } from "./room/room.ts";
import type { Settings } from "./settings.ts";

/** What one server offers and owns, for its rooms and routes. The first map and the first mode are the defaults. */
export interface Host {
  readonly settings: Settings;
  readonly maps: ReadonlyMap<string, GameMap>;
  readonly modes: ReadonlyMap<string, Mode>;
  readonly replays: ReplayStore;
  readonly log: Logger;
  readonly metrics: Metrics;
  readonly limits: AddressLimits;
  /** This node's open rooms, by id. */
  readonly rooms: Map<string, MatchRoom>;
  /** From the start of a drain: no room opens here, and nobody new is seated. */
  closing: boolean;
}
