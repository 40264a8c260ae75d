import { boxCorners, type Matrix, transform } from "../../shared/map/tile-layout.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { Board } from "./board.ts";
import type { Tile, TiledMap, TiledObject } from "./model.ts";

// Where Tiled draws tiles and objects. Collision and art both use this, so they cannot disagree.

const FLIP_X = 8;
const FLIP_Y = 4;
/** On a hexagonal map, a turn of 60 degrees. */
const FLIP_DIAGONAL = 2;
const TURN_120 = 1;
const ARC_POINTS = 8;

export const between = (a: Point, b: Point, t = 0.5): Point => ({ x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t });
export const distance = (a: Point, b: Point): number => lengthOf(b.x - a.x, b.y - a.y);

export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y: number): Matrix => [x, 0, 0, y, 0, 0];

function rotation(degrees: number): Matrix {
  // Rounding makes quarter turns exact.
  const radians = ((degrees % 360) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((value) => Math.round(value * 1e12) / 1e12);
  return [cos, sin, -sin, cos, 0, 0];
}

/** The last one acts first. */
export function compose(...matrices: Matrix[]): Matrix {
  return matrices.reduce(([a, b, c, d, x, y], m) => [
    a * m[0] + c * m[1],
    b * m[0] + d * m[1],
    a * m[2] + c * m[3],
    b * m[2] + d * m[3],
    a * m[4] + c * m[5] + x,
    b * m[4] + d * m[5] + y,
  ]);
}

/** A tile's size as its tileset states it, or else the map's. */
export function sizeOf({ tileset, id }: Tile, board: Board): Point {
  const part = tileset.image ? undefined : tileset.details.get(id)?.part;
  return { x: part?.width || tileset.tileWidth || board.tile.x, y: part?.height || tileset.tileHeight || board.tile.y };
}

/** From the pixels of a tile of `size` into a `box` whose bottom left corner is the origin. */
function fitTile({ tileset, flags }: Tile, size: Point, box: Point, hexagonal: boolean): Matrix {
  let scale = { x: box.x / size.x, y: box.y / size.y };
  if (tileset.fit === "preserve-aspect-fit") scale = { x: Math.min(scale.x, scale.y), y: Math.min(scale.x, scale.y) };
  const diagonal = !hexagonal && (flags & FLIP_DIAGONAL) !== 0;
  const upright = diagonal ? { x: box.y, y: box.x } : box;
  return compose(
    translation(upright.x / 2 + tileset.offset.x * scale.x, -upright.y / 2 + tileset.offset.y * scale.y),
    rotation(hexagonal ? (flags & FLIP_DIAGONAL ? 60 : 0) + (flags & TURN_120 ? 120 : 0) : 0),
    scaling(flags & FLIP_X ? -1 : 1, flags & FLIP_Y ? -1 : 1),
    diagonal ? [0, 1, 1, 0, 0, 0] : scaling(1, 1),
    scaling(scale.x, scale.y),
    translation(-size.x / 2, -size.y / 2),
  );
}

/** From a tile's pixels to the screen's, measured from the bottom left corner of its cell's box. */
export function placeInCell(map: TiledMap, board: Board, tile: Tile, size: Point): Matrix {
  return fitTile(tile, size, tile.tileset.fit ? board.tile : size, map.orientation === "hexagonal");
}

/** From a tile's pixels to the map's, for an object that shows the tile. */
export function placeAsObject(object: TiledObject, tile: Tile, size: Point): Matrix {
  const box = { x: object.width || size.x, y: object.height || size.y };
  const anchor = tile.tileset.anchor ?? { x: 0, y: 1 };
  return compose(
    translation(object.x, object.y),
    rotation(object.rotationDegrees),
    translation(-anchor.x * box.x, (1 - anchor.y) * box.y),
    fitTile(tile, size, box, false),
  );
}

function roundedBox(width: number, height: number, radiusX: number, radiusY: number): Point[] {
  return [0, 1, 2, 3].flatMap((quarter) =>
    Array.from({ length: ARC_POINTS + 1 }, (_, step) => {
      const angle = ((quarter + step / ARC_POINTS) * Math.PI) / 2;
      return {
        x: (quarter === 1 || quarter === 2 ? radiusX : width - radiusX) + radiusX * Math.cos(angle),
        y: (quarter < 2 ? height - radiusY : radiusY) + radiusY * Math.sin(angle),
      };
    }),
  );
}

/** The corners of an object that is not a tile. */
export function outlineOf(object: TiledObject): Point[] {
  const { shape, width, height } = object;
  const radius = Math.min(width, height) / 2;
  let points = boxCorners(width, height);
  if (shape === "polygon" || shape === "polyline") points = object.points;
  if (shape === "ellipse") points = roundedBox(width, height, width / 2, height / 2);
  if (shape === "capsule") points = roundedBox(width, height, radius, radius);
  const matrix = compose(translation(object.x, object.y), rotation(object.rotationDegrees));
  return points.map((point) => transform(matrix, point));
}

/** The ground that an object stands on, in the map's pixels. */
export function footprintOf(map: TiledMap, board: Board, object: TiledObject): Point[] {
  if (!object.tile) return outlineOf(object);
  // An isometric tile object stands upright, with the near corner of its cell at its position.
  if (map.orientation === "isometric") {
    return boxCorners(-board.layout.width, -board.layout.height).map(({ x, y }) => ({
      x: object.x + x,
      y: object.y + y,
    }));
  }
  const size = sizeOf(object.tile, board);
  const matrix = placeAsObject(object, object.tile, size);
  return boxCorners(size.x, size.y).map((corner) => transform(matrix, corner));
}
