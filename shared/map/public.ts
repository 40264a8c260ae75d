export { formatMap, parseMap } from "./file.ts";
export { createMap, type GameMap, type MapOptions } from "./game-map.ts";
export { type CaveOptions, generateMap } from "./generate.ts";
export { Cell, type GridKind, type Terrain, type TerrainOptions, type TerrainPiece } from "./terrain.ts";
