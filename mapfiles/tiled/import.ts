import { Field } from "../../shared/map/file/field.ts";
import type { ParsedFile } from "../../shared/map/file/parsed-file.ts";
import { EDGES } from "../../shared/map/file.ts";
import type { GameMap } from "../../shared/map/game-map.ts";
import { TooManyObjectsError } from "../../shared/map/objects.ts";
import type { Terrain } from "../../shared/map/terrain.ts";
import type { Edge } from "../../shared/space/axis.ts";
import type { MapFiles } from "../files.ts";
import { buildArt, type ServedArt } from "./art.ts";
import { layOutBoard } from "./board.ts";
import { Ground } from "./ground.ts";
import type { TiledMap } from "./model.ts";
import { propertyNamed } from "./properties.ts";
import { readTiledMap } from "./read.ts";
import { Selection } from "./selection.ts";
import { markSlow } from "./slow.ts";
import { SpawnRules } from "./spawns/rules.ts";
import { markSpawns } from "./spawns/spawns.ts";
import { markSolids } from "./walls/solids.ts";
import { objectsOf } from "./world-objects.ts";

interface ImportOptions {
  name: string;
  file: string;
  edges?: Edge;
  solidLayer?: string;
  solidFrom?: string;
  spawnFrom?: string;
}

export interface Imported {
  map: GameMap;
  notes: string[];
  art?: ServedArt;
  passedOver?: Uint8Array;
}

function chooseEdge({ properties }: TiledMap, key: string, edges: Edge | undefined): [Edge, string] {
  if (edges) return [edges, `${key} is ${edges}, from --edges`];
  const stated = propertyNamed(properties, key.toLowerCase())?.field.choice(EDGES);
  return stated ? [stated, `${key} is ${stated}, from the map's property`] : ["clamp", `${key} is clamp, by default`];
}

/** Adds the list in a property of the map, if it has that. */
function addStated(selection: Selection, { properties }: TiledMap, name: string): void {
  const field = propertyNamed(properties, name.toLowerCase())?.field;
  const list = field?.text("") ?? "";
  try {
    selection.add(list, `the property "${name}"`);
  } catch (error) {
    throw field?.error((error as Error).message) ?? error;
  }
}

function chooseSolids(tiled: TiledMap, { solidLayer, solidFrom }: ImportOptions): Selection {
  const selection = new Selection();
  if (solidLayer === undefined) addStated(selection, tiled, "solidFrom");
  else selection.makeExclusive();
  selection.add(solidFrom ?? "", "--solid-from");
  return selection;
}

function chooseSpawns(tiled: TiledMap, { spawnFrom }: ImportOptions): Selection {
  const selection = new Selection();
  if (spawnFrom) selection.add(spawnFrom, "--spawn-from");
  else addStated(selection, tiled, "spawnFrom");
  return selection;
}

/** A map with too many objects to keep can still be played by a mode that reads none. */
function build(ground: Ground, name: string): GameMap {
  try {
    return ground.build(name, objectsOf(ground));
  } catch (error) {
    if (!(error instanceof TooManyObjectsError)) throw error;
    ground.warn(`a mode will see no objects, because ${error.message}`);
    return ground.build(name);
  }
}

/** Turns a parsed Tiled map into one that can be played, with an account of each thing that was assumed. */
export function importTiled(parsed: ParsedFile, files: MapFiles, options: ImportOptions): Imported {
  const { name, file, edges, solidLayer } = options;
  const tiled = readTiledMap(new Field(parsed), file, files);
  const board = layOutBoard(tiled);
  const [edgeX, whyX] = chooseEdge(tiled, "edgeX", edges);
  const [edgeY, whyY] = chooseEdge(tiled, "edgeY", edges);
  const ground = new Ground(tiled, board, { edgeX, edgeY }, files.warn);
  const spawns = new SpawnRules(tiled.layers, chooseSpawns(tiled, options));
  markSolids(ground, chooseSolids(tiled, options), spawns, solidLayer);
  markSlow(ground);
  markSpawns(ground, spawns);
  const map = build(ground, name);
  return {
    map,
    notes: [...ground.notes, ...tiled.notes, `${whyX}; ${whyY}`, ...board.notes],
    art: buildArt(ground, map.terrain as Terrain, files),
    passedOver: ground.passedOver,
  };
}
