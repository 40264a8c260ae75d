import { Field } from "../../shared/map/file/field.ts";
import type { ParsedFile } from "../../shared/map/file/parsed-file.ts";
import { EDGES } from "../../shared/map/file.ts";
import type { GameMap } from "../../shared/map/game-map.ts";
import type { Terrain } from "../../shared/map/terrain.ts";
import type { Edge } from "../../shared/space/axis.ts";
import type { MapFiles } from "../files.ts";
import { buildArt, type ServedArt } from "./art.ts";
import { layOutBoard } from "./board.ts";
import { Ground } from "./ground.ts";
import type { TiledMap } from "./model.ts";
import { readTiledMap } from "./read.ts";
import { markSlow, markSolids } from "./solids.ts";
import { markSpawns } from "./spawns.ts";

interface ImportOptions {
  name: string;
  file: string;
  edges?: Edge;
  solidLayer?: string;
}

export interface Imported {
  map: GameMap;
  notes: string[];
  art?: ServedArt;
}

function chooseEdge({ properties }: TiledMap, key: string, edges: Edge | undefined): [Edge, string] {
  if (edges) return [edges, `${key} is ${edges}, from --edges`];
  const stated = properties.get(key.toLowerCase())?.choice(EDGES);
  return stated ? [stated, `${key} is ${stated}, from the map's property`] : ["clamp", `${key} is clamp, by default`];
}

/** Turns a parsed Tiled map into one that can be played, with an account of each thing that was assumed. */
export function importTiled(parsed: ParsedFile, files: MapFiles, options: ImportOptions): Imported {
  const { name, file, edges, solidLayer } = options;
  const tiled = readTiledMap(new Field(parsed), file, files);
  const board = layOutBoard(tiled);
  const [edgeX, whyX] = chooseEdge(tiled, "edgeX", edges);
  const [edgeY, whyY] = chooseEdge(tiled, "edgeY", edges);
  const ground = new Ground(tiled, board, { edgeX, edgeY }, files.warn);
  markSolids(ground, solidLayer);
  markSlow(ground);
  markSpawns(ground);
  const map = ground.build(name);
  return {
    map,
    notes: [...ground.notes, `${whyX}; ${whyY}`, ...board.notes],
    art: buildArt(ground, map.terrain as Terrain, files),
  };
}
