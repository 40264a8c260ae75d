import type { GameMap } from "../../shared/map/game-map.ts";
import { unpackMap } from "../../shared/map/pack.ts";
import { Space } from "../../shared/space/space.ts";
import { LOAD_MS, type MatchRoom } from "./session-seat.ts";

/** Resolves once a room's state has come. */
export async function firstState(room: MatchRoom): Promise<void> {
  // The SDK's `once` takes its listener out of the list that it is going through, which skips another.
  if (!room.state?.map?.width) await new Promise((resolve) => room.onStateChange(resolve));
}

/** The map of a room whose state has come. */
export async function loadMap(room: MatchRoom): Promise<GameMap> {
  const { map } = room.state;
  const bounds = { name: map.name, space: new Space(map) };
  return map.hasTerrain
    ? { ...unpackMap(await room.request("map", undefined, { timeout: LOAD_MS })), ...bounds }
    : { ...bounds, terrain: null, objects: [] };
}
