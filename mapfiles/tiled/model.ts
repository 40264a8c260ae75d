import type { Field } from "../../shared/map/file/field.ts";
import type { PropertyValue } from "../../shared/map/objects.ts";
import type { Point, Rect } from "../../shared/space/vector.ts";

// A Tiled map with its files read and its groups flattened. Lengths are in the editor's pixels.

export interface Property {
  name: string;
  value: PropertyValue;
  /** The place to blame for the value. */
  field: Field;
  /** Whether it is a class's default, which nobody has set. */
  isDefault: boolean;
}

/** Custom properties, by name as it is written. */
export type Properties = ReadonlyMap<string, Property>;

/** What an author can say of a layer, a group or an object. `type` is its class. */
export interface Labels {
  name: string;
  type: string;
  properties: Properties;
}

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
  properties: Properties;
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

export interface TiledObject extends Rect, Labels {
  id: number;
  shape: "rectangle" | "ellipse" | "capsule" | "point" | "polygon" | "polyline" | "text";
  points: Point[];
  rotationDegrees: number;
  visible: boolean;
  tile?: Tile;
  missingTemplate?: MissingFile;
}

/** A rectangle of cells. */
export interface Chunk extends Rect {
  gids: Uint32Array;
}

/** What a layer takes over from the groups that hold it. */
export interface Inherited {
  /** Outermost first. */
  groups: Labels[];
  offset: Point;
  visible: boolean;
  opacity: number;
  tint: number[];
}

type LayerBase = Inherited & Labels;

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
  orientation: "orthogonal" | "hexagonal" | "isometric" | "staggered" | "oblique";
  /** On an oblique map, how many pixels each row is drawn to the right of the last, and each column below. */
  skew: Point;
  properties: Properties;
  layers: Layer[];
  notes: string[];
  /** Undefined for an empty cell, or for a gid below every tileset's. */
  tileOf(gid: number): Tile | undefined;
}

/** The bits of a gid that number the tile. */
export const ID_MASK = 0x0fff_ffff;

/** Keeps arithmetic on coordinates exact, and loops over them short. */
export const MAX_COORDINATE = 100_000_000;

/** The names of a layer's groups, outermost first, and then its own. */
export function pathOf(layer: Layer): string[] {
  return [...layer.groups, layer].map(({ name }) => name);
}
