export { createMap, type GameMap, type MapOptions } from "./game-map.ts";
export { Cell, type GridKind, type Terrain, type TerrainOptions, type TerrainPiece } from "./terrain.ts";
