import type { Point, Rect } from "../space/vector.ts";
import type { Terrain } from "./terrain.ts";
import type { Matrix, TileLayout } from "./tile-layout.ts";

export const ART_VERSION = 1;
/** Takes `?map=NAME`, and answers 204 for a map without art. */
export const ART_ROUTE = "api/map-art";

/** A part of an image. */
export interface ArtFrame extends Rect {
  image: number;
  durationMs: number;
}

export interface ArtPicture {
  /** One, unless it is animated. */
  frames: ArtFrame[];
  /** Places the unit square that a frame fills. In a tile layer, it starts from the cell's bottom left corner. */
  matrix: Matrix;
}

export type ArtLayer = {
  opacity: number;
  /** Factors for red, green and blue. */
  tint: number[];
} & (
  | {
      kind: "tiles";
      offset: Point;
      /** Base64 of deflated little-endian 16-bit numbers, one a cell: 0, or 1 more than an index of `tiles`. */
      cells: string;
    }
  /** Objects reach across a seam; a backdrop is cut off there. */
  | { kind: "objects" | "backdrop"; pictures: ArtPicture[] }
);

/** How a map looks, as the server tells the page. Lengths are in the art's pixels. */
export interface MapArt {
  version: number;
  /** `fingerprint` of the terrain that this art belongs to. */
  terrain: number;
  layout: TileLayout;
  unitsPerPixel: number;
  /** The order in which tiles overlap: -1 draws from the right, or from the bottom. */
  order: Point;
  background: number[] | null;
  /** Addresses are relative to the server's. */
  images: { address: string; transparent: number[] | null }[];
  tiles: ArtPicture[];
  layers: ArtLayer[];
}

/** A replay may be of a map that has been redrawn since, and must not get the new art. FNV-1a. */
export function fingerprint({ cells, columns }: Terrain): number {
  let hash = 0x811c9dc5 ^ columns;
  for (let cell = 0; cell < cells.length; cell++) hash = Math.imul(hash ^ cells[cell], 0x01000193);
  return hash >>> 0;
}
