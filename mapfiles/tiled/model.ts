import type { Field } from "../../shared/map/file/field.ts";
import type { Point, Rect } from "../../shared/space/vector.ts";

// A Tiled map with its files read and its groups flattened. Lengths are in the editor's pixels.

/** Custom properties, by name in lower case. */
export type Properties = ReadonlyMap<string, Field>;

export const SOLID_PROPERTIES = ["solid", "collides", "ge_collide"];
/** Other names that people give it. Some games mean something else by them, so they only prompt advice. */
export const LIKELY_SOLID_PROPERTIES = [
  "collision",
  "collide",
  "collidable",
  "collider",
  "blocked",
  "obstacle",
  "wall",
];

/** A tileset or a template that cannot be found. */
export interface MissingFile {
  /** Such as: the tileset "town.tsx" is missing. */
  problem: string;
  place: Field;
}

export interface ImageSource {
  /** The file that names the image. */
  owner: string;
  reference: string;
  transparent: number[] | null;
}

export interface TileDetails {
  type: string;
  properties: Properties;
  shapes: TiledObject[];
  animation: { id: number; durationMs: number }[];
  /** In a collection of images: the tile's own, and the part of it that is used. A size of 0 means all of it. */
  image?: ImageSource;
  part: Rect;
}

export interface Tileset {
  name: string;
  tileWidth: number;
  tileHeight: number;
  margin: number;
  spacing: number;
  offset: Point;
  /** The point of a tile object that its position gives, as fractions of its size. */
  anchor?: Point;
  /** How a tile is fitted to the map's cell, when it is not drawn at its own size. */
  fit?: "stretch" | "preserve-aspect-fit";
  image?: ImageSource;
  details: ReadonlyMap<number, TileDetails>;
  missing?: MissingFile;
}

export interface Tile {
  tileset: Tileset;
  id: number;
  /** The top four bits of the gid. */
  flags: number;
}

export interface TiledObject extends Rect {
  name: string;
  type: string;
  shape: "rectangle" | "ellipse" | "capsule" | "point" | "polygon" | "polyline" | "text";
  points: Point[];
  rotationDegrees: number;
  visible: boolean;
  tile?: Tile;
  missingTemplate?: MissingFile;
  properties: Properties;
}

/** A rectangle of cells. */
export interface Chunk extends Rect {
  gids: Uint32Array;
}

/** What a layer takes over from the groups that hold it. */
export interface Inherited {
  groups: string[];
  offset: Point;
  visible: boolean;
  opacity: number;
  tint: number[];
}

interface LayerBase extends Inherited {
  name: string;
  properties: Properties;
}

export interface TileLayer extends LayerBase {
  kind: "tiles";
  chunks: Chunk[];
}

export interface ObjectLayer extends LayerBase {
  kind: "objects";
  objects: TiledObject[];
  sortedByY: boolean;
}

export interface ImageLayer extends LayerBase {
  kind: "image";
  image?: ImageSource;
  repeatX: boolean;
  repeatY: boolean;
}

export type Layer = TileLayer | ObjectLayer | ImageLayer;

export interface TiledMap {
  /** The map's own attributes, and the place to blame for them. */
  header: Field;
  orientation: "orthogonal" | "hexagonal" | "isometric" | "staggered";
  properties: Properties;
  layers: Layer[];
  /** Undefined for an empty cell, or for a gid below every tileset's. */
  tileOf(gid: number): Tile | undefined;
}

/** The bits of a gid that number the tile. */
export const ID_MASK = 0x0fff_ffff;

/** Keeps arithmetic on coordinates exact, and loops over them short. */
export const MAX_COORDINATE = 100_000_000;

/** The names of a layer's groups, outermost first, and then its own. */
export function pathOf(layer: Layer): string[] {
  return [...layer.groups, layer.name];
}
