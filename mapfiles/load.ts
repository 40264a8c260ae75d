import { readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { readMap, resemblesMap } from "../shared/map/file.ts";
import { type GameMap, playable, whyUnplayable } from "../shared/map/game-map.ts";
import type { Edge } from "../shared/space/axis.ts";
import { attachArt } from "./art-store.ts";
import { DEFAULT_MAP } from "./default-map.ts";
import { MapFiles, prefixErrors, statOf } from "./files.ts";
import { MAPS_FOLDER } from "./package-paths.ts";
import { type Imported, importTiled } from "./tiled/import.ts";
import { tiledKind } from "./tiled/read.ts";
import { NOTHING_SOLID } from "./tiled/walls/no-walls.ts";
import { ForeignXmlError } from "./tiled/xml.ts";

const MAP_EXTENSION = /\.(?:json|jsonc|tmx|tmj|xml)$/i;
const MAX_WARNINGS = 20;
const TILED_FLAGS = [
  ["solidLayer", "--solid-layer"],
  ["solidFrom", "--solid-from"],
  ["spawnFrom", "--spawn-from"],
] as const;

export interface LoadOptions {
  /** Replaces the map's own edge rules. */
  edges?: Edge;
  /** Tiled maps: the layer, or group of layers, that is solid. Nothing else is. */
  solidLayer?: string;
  /** Tiled maps: more that is solid, such as "layer:Trees,class:Rock,property:blocked". */
  solidFrom?: string;
  /** Tiled maps: the players' spawns, in the same form. Nothing else is one. */
  spawnFrom?: string;
  /** Hears what was left out, and of a Tiled map with no walls. Without it, a bad file in a folder is an error. */
  onWarning?: (message: string) => void;
}

export interface MapReport {
  map: GameMap;
  format: "native" | "tiled";
  /** What was taken as solid, as spawns and as edges, and why. */
  notes: string[];
  warnings: string[];
  /** 1 for each open cell that looks meant as a wall. */
  passedOver?: Uint8Array;
}

/** A sound file of another kind, such as a tileset. */
class NotAMapError extends Error {}

/** The default first. */
export function builtInMapNames(): string[] {
  const names = readdirSync(MAPS_FOLDER).map((file) => basename(file, ".json"));
  return [DEFAULT_MAP, ...names.filter((name) => name !== DEFAULT_MAP)];
}

/** macOS spells accents in file names as two characters, and people type them as one. */
function nameOf(file: string): string {
  return basename(file, extname(file)).normalize();
}

function locate(source: string): string {
  const names = builtInMapNames();
  if (names.includes(source)) return join(MAPS_FOLDER, `${source}.json`);
  const path = [source, source.normalize("NFC"), source.normalize("NFD")].find(statOf);
  if (path === undefined) throw new Error(`no map ${source}: give a file, or one of ${names.join(", ")}`);
  return path;
}

function readFile(file: string, name: string, options: LoadOptions, inFolder: boolean): MapReport {
  const warnings = new Set<string>();
  const files = new MapFiles((message) => warnings.add(message));
  const parsed = files.parse(file);
  const kind = tiledKind(parsed.root);
  if (kind && kind !== "map") throw new NotAMapError(`this is a Tiled ${kind}, not a map: give a map's file`);
  if (!kind && inFolder && !resemblesMap(parsed.root)) throw new NotAMapError();
  for (const [option, flag] of kind ? [] : TILED_FLAGS) {
    if (options[option] !== undefined) warnings.add(`${flag} is ignored: this is not a Tiled map`);
  }
  const { map, notes, art, passedOver }: Imported = kind
    ? importTiled(parsed, files, { ...options, name, file })
    : { map: readMap(parsed, name, options.edges), notes: [] };
  if (art) attachArt(map, art);
  const unplayable = whyUnplayable(map);
  if (unplayable) warnings.add(unplayable);
  const shown = [...warnings].slice(0, MAX_WARNINGS);
  if (warnings.size > MAX_WARNINGS) shown.push(`and ${warnings.size - MAX_WARNINGS} more warnings`);
  return { map, format: kind ? "tiled" : "native", notes, warnings: shown, passedOver };
}

function forPlay(source: string, { map, notes, warnings }: MapReport, { onWarning }: LoadOptions): GameMap {
  prefixErrors(source, () => playable(map));
  // Of all the notes, this is the one that a host who never ran `map check` must hear.
  const wallless = notes.filter((note) => note.startsWith(NOTHING_SOLID));
  for (const warning of [...wallless, ...warnings]) onWarning?.(`${source}: ${warning}`);
  return map;
}

/** How a file is understood. Unlike `loadMap`, it only warns of a map that is too small to play on. */
export function inspectMap(source: string, options: Omit<LoadOptions, "onWarning"> = {}): MapReport {
  const file = locate(source);
  if (statOf(file)?.isDirectory()) throw new Error(`${source} is a folder: give one of the map files in it`);
  return prefixErrors(source, () => readFile(file, nameOf(file), options, false));
}

/** Which of Tiled's files this is, even if it could not be played. */
export function tiledKindOf(file: string): string | undefined {
  try {
    return tiledKind(new MapFiles(() => {}).parse(file).root);
  } catch {
    return undefined;
  }
}

/** Loads a built-in map by name, a native map file, or a Tiled map. */
export function loadMap(source: string, options: LoadOptions = {}): GameMap {
  return forPlay(source, inspectMap(source, options), options);
}

function loadFolder(folder: string, options: LoadOptions): GameMap[] {
  const maps = new Map<string, GameMap>();
  const failures: string[] = [];
  const entries = prefixErrors(folder, () => readdirSync(folder)).filter(
    (entry) => MAP_EXTENSION.test(entry) && !entry.startsWith("."),
  );
  // Of town.tmx and its export town.json, the source keeps the short name.
  const sortKey = (entry: string): string => `${nameOf(entry)}\t${/\.tm[xj]$/i.test(entry) ? 0 : 1}${entry}`;
  for (const entry of entries.sort((a, b) => sortKey(a).localeCompare(sortKey(b), "en", { numeric: true }))) {
    const file = join(folder, entry);
    if (statOf(file)?.isDirectory()) continue;
    const name = maps.has(nameOf(entry)) ? entry.normalize() : nameOf(entry);
    try {
      const report = prefixErrors(file, () => readFile(file, name, options, true));
      maps.set(name, forPlay(file, report, options));
    } catch (error) {
      const { cause, message } = error as Error;
      if (!(cause instanceof NotAMapError || cause instanceof ForeignXmlError)) failures.push(message);
    }
  }
  if (failures.length > 0 && (maps.size === 0 || !options.onWarning)) throw new Error(failures[0]);
  for (const failure of failures) options.onWarning?.(`skipped ${failure}`);
  if (maps.size === 0) throw new Error(`no maps in the folder ${folder}: it needs a .tmx, .tmj or .json map file`);
  return [...maps.values()];
}

/** Like `loadMap`, but a folder gives all of its maps, in order of name. */
export function loadMaps(source: string, options: LoadOptions = {}): GameMap[] {
  const path = locate(source);
  return statOf(path)?.isDirectory() ? loadFolder(path, options) : [loadMap(source, options)];
}
