import type { GameMap } from "../shared/map/game-map.ts";
import type { ServedArt } from "./tiled/art.ts";

/** Art lies beside a map and not in it, since the simulation, the wire and replays have no use for it. */
const ART = new WeakMap<GameMap, ServedArt>();

export function attachArt(map: GameMap, art: ServedArt): void {
  ART.set(map, art);
}

export function artOf(map: GameMap): ServedArt | undefined {
  return ART.get(map);
}
