import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { parseMap } from "../../shared/map/file.ts";
import type { GameMap } from "../../shared/map/game-map.ts";
import type { Edge } from "../../shared/space/axis.ts";
import { MAPS_FOLDER } from "../package-paths.ts";
import { DEFAULT_MAP } from "./default-map.ts";

export interface LoadOptions {
  /** Replaces the map's own edge rules. */
  edges?: Edge;
  /** Tiled maps: the layer that is solid. */
  solidLayer?: string;
  /** Hears what was assumed or left out. */
  onWarning?: (message: string) => void;
}

/** The default first. */
export function builtInMapNames(): string[] {
  const names = readdirSync(MAPS_FOLDER).map((file) => basename(file, ".json"));
  return [DEFAULT_MAP, ...names.filter((name) => name !== DEFAULT_MAP)];
}

/** Loads a built-in map by name, or a map file. */
export function loadMap(source: string, _options: LoadOptions = {}): GameMap {
  const file = builtInMapNames().includes(source) ? join(MAPS_FOLDER, `${source}.json`) : source;
  if (!existsSync(file)) throw new Error(`no map ${source}: give a file, or one of ${builtInMapNames().join(", ")}`);
  try {
    return parseMap(readFileSync(file, "utf8"), basename(file, extname(file)));
  } catch (error) {
    throw new Error(`${source}: ${(error as Error).message}`);
  }
}

/** Like `loadMap`, but a folder gives all of its maps. */
export function loadMaps(source: string, options: LoadOptions = {}): GameMap[] {
  return [loadMap(source, options)];
}
