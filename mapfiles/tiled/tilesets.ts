import type { Field } from "../../shared/map/file/field.ts";
import type { Point } from "../../shared/space/vector.ts";
import { ID_MASK, type TileDetails, type Tileset } from "./model.ts";
import { readObject } from "./objects.ts";
import { NO_PROPERTIES, type PropertyReader } from "./properties.ts";
import { readImage, readPixels, readType } from "./values.ts";

export const MAX_TILE_PIXELS = 65_536;

function readDetails(tile: Field, properties: Field, file: string, reader: PropertyReader): TileDetails {
  const frames = tile.get("animation").items();
  const shapes = tile.get("objectgroup").get("objects").items();
  return {
    type: readType(tile),
    properties: reader.read(properties, readType(tile)),
    shapes: shapes.map((shape) => readObject(shape, reader)),
    animation: frames.map((frame) => ({
      id: frame.get("tileid").integer(0, ID_MASK),
      durationMs: Math.max(0, frame.get("duration").number(0)),
    })),
    image: readImage(tile, file),
    part: {
      x: readPixels(tile.get("x")),
      y: readPixels(tile.get("y")),
      width: readPixels(tile.get("width")) || readPixels(tile.get("imagewidth")),
      height: readPixels(tile.get("height")) || readPixels(tile.get("imageheight")),
    },
  };
}

/** Before Tiled 1.2, JSON had tiles, and apart from them their properties, in objects keyed by id. */
function readAllDetails(tileset: Field, file: string, reader: PropertyReader): Map<number, TileDetails> {
  const tiles = tileset.get("tiles");
  if (Array.isArray(tiles.value)) {
    return new Map(
      tiles
        .items()
        .map((tile) => [tile.get("id").integer(0, ID_MASK), readDetails(tile, tile.get("properties"), file, reader)]),
    );
  }
  const properties = tileset.get("tileproperties");
  const ids = [...new Set([...tiles.keys(), ...properties.keys()])];
  return new Map(ids.map((id) => [Number(id), readDetails(tiles.get(id), properties.get(id), file, reader)]));
}

function readAnchor(alignment: string): Point | undefined {
  if (!/top|bottom|left|right|center/.test(alignment)) return undefined;
  const along = (low: string, high: string): number =>
    alignment.includes(low) ? 0 : alignment.includes(high) ? 1 : 0.5;
  return { x: along("left", "right"), y: along("top", "bottom") };
}

/** `file` holds the tileset, and its images are found from there. */
export function readTileset(tileset: Field, file: string, reader: PropertyReader): Tileset {
  const pixels = (key: string): number => tileset.get(key).integer(0, MAX_TILE_PIXELS, 0);
  const offset = tileset.get("tileoffset");
  const fitted = tileset.get("tilerendersize").text("") === "grid";
  return {
    name: tileset.get("name").text(""),
    properties: reader.read(tileset.get("properties"), tileset.get("class").text("")),
    tileWidth: pixels("tilewidth"),
    tileHeight: pixels("tileheight"),
    margin: pixels("margin"),
    spacing: pixels("spacing"),
    offset: { x: readPixels(offset.get("x")), y: readPixels(offset.get("y")) },
    anchor: readAnchor(tileset.get("objectalignment").text("")),
    fit: fitted ? tileset.get("fillmode").choice(["stretch", "preserve-aspect-fit"], "stretch") : undefined,
    image: readImage(tileset, file),
    details: readAllDetails(tileset, file, reader),
  };
}

/** Stands in for a tileset whose file is missing, so that its gids are not taken for another's. */
export function blankTileset(name: string): Tileset {
  return {
    name,
    properties: NO_PROPERTIES,
    tileWidth: 0,
    tileHeight: 0,
    margin: 0,
    spacing: 0,
    offset: { x: 0, y: 0 },
    details: new Map(),
  };
}
