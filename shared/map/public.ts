export { createMap, type GameMap, type MapOptions } from "./game-map.ts";
export type { Terrain } from "./terrain.ts";
