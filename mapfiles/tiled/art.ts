import { deflateRawSync } from "node:zlib";
import type { Terrain } from "../../shared/map/terrain.ts";
import {
  ART_ROUTE,
  ART_VERSION,
  type ArtFrame,
  type ArtLayer,
  type ArtPicture,
  fingerprint,
  type MapArt,
} from "../../shared/map/tile-art.ts";
import type { Matrix } from "../../shared/map/tile-layout.ts";
import type { Point } from "../../shared/space/vector.ts";
import { quote } from "../../shared/text/quote.ts";
import type { MapFiles } from "../files.ts";
import { type ImageFile, identifyImage } from "../images.ts";
import { LIMITS } from "../limits.ts";
import { forEachTile } from "./board.ts";
import type { Ground } from "./ground.ts";
import type { ImageLayer, ImageSource, Layer, ObjectLayer, Tile, TileLayer, Tileset } from "./model.ts";
import { compose, placeAsObject, placeInCell, scaling, translation } from "./placement.ts";
import { readColour } from "./values.ts";

const MAX_DISTINCT_TILES = 0xffff;
const MAX_FRAMES = 500_000;
const MAX_REPEATS = 10_000;

/** A map's art, and the only images that the server hands out for it. */
export interface ServedArt {
  art: MapArt;
  images: ImageFile[];
}

/** The art cannot be shown. The map can still be played. */
class NoArt extends Error {}

class ArtBuilder {
  readonly #ground: Ground;
  readonly #files: MapFiles;
  readonly #byPath = new Map<string, ImageFile>();
  readonly #loaded = new Map<ImageSource, { index: number; file: ImageFile } | undefined>();
  readonly #tileNumbers = new Map<number, number>();
  readonly #unknown = new Set<string>();
  #frameCount = 0;
  #cellCount = 0;
  readonly images: MapArt["images"] = [];
  readonly files = new Map<string, ImageFile>();
  readonly tiles: ArtPicture[] = [];
  /** Walls may be among the tiles that cannot be drawn, and a wall must never be invisible. */
  incomplete = false;

  constructor(ground: Ground, files: MapFiles) {
    this.#ground = ground;
    this.#files = files;
  }

  #read({ owner, reference }: ImageSource): ImageFile {
    const embedded = /^data:[^,]*;base64,/.exec(reference);
    if (embedded) return identifyImage(Buffer.from(reference.slice(embedded[0].length), "base64"));
    const path = this.#files.find(owner, reference);
    if (!path) throw new Error("it is missing");
    const file = this.#byPath.get(path) ?? identifyImage(this.#files.image(path));
    this.#byPath.set(path, file);
    return file;
  }

  #image(source: ImageSource, outcome: string): { index: number; file: ImageFile } | undefined {
    if (this.#loaded.has(source)) return this.#loaded.get(source);
    this.#loaded.set(source, undefined);
    try {
      const file = this.#read(source);
      this.files.set(file.id, file);
      const index = this.images.push({ address: `${ART_ROUTE}/${file.id}`, transparent: source.transparent }) - 1;
      this.#loaded.set(source, { index, file });
    } catch (error) {
      this.#ground.warn(
        `cannot use the image ${quote(source.reference, 200)}: ${(error as Error).message}, so ${outcome}`,
      );
    }
    return this.#loaded.get(source);
  }

  #frame(tileset: Tileset, id: number, durationMs: number): ArtFrame | undefined {
    if (++this.#frameCount > MAX_FRAMES) throw new NoArt(`it has over ${MAX_FRAMES} pictures`);
    const details = tileset.details.get(id);
    const source = tileset.image ?? details?.image;
    const loaded = source && this.#image(source, "the map is drawn in plain colours");
    if (!loaded) {
      if (!source && tileset.details.size === 0) throw new NoArt(`the tileset ${quote(tileset.name)} has no image`);
      if (source) this.incomplete = true;
      else this.#unknown.add(tileset.name);
      return undefined;
    }
    const { index: image, file } = loaded;
    if (!tileset.image && details) {
      const { x, y, width, height } = details.part;
      return { image, x, y, width: width || file.width, height: height || file.height, durationMs };
    }
    // Like Tiled, go by the image as it is now and not by the size that was saved with the map.
    const { tileWidth: width, tileHeight: height, margin, spacing } = tileset;
    const columns = Math.floor((file.width - margin + spacing) / (width + spacing));
    const x = margin + (id % columns) * (width + spacing);
    const y = margin + Math.floor(id / columns) * (height + spacing);
    if (width > 0 && height > 0 && columns > 0 && y + height <= file.height)
      return { image, x, y, width, height, durationMs };
    this.#unknown.add(tileset.name);
    return undefined;
  }

  #picture({ tileset, id }: Tile, place: (size: Point) => Matrix): ArtPicture | undefined {
    const still = this.#frame(tileset, id, 0);
    if (!still) return undefined;
    const animation = (tileset.details.get(id)?.animation ?? []).flatMap(
      (frame) => this.#frame(tileset, frame.id, frame.durationMs) ?? [],
    );
    const matrix = compose(place({ x: still.width, y: still.height }), scaling(still.width, still.height));
    return { frames: animation.length > 0 ? animation : [still], matrix };
  }

  #numberOf(gid: number): number {
    const known = this.#tileNumbers.get(gid);
    if (known !== undefined) return known;
    if (this.#tileNumbers.size === MAX_DISTINCT_TILES)
      throw new NoArt(`it uses over ${MAX_DISTINCT_TILES} different tiles`);
    const { map, board } = this.#ground;
    const tile = map.tileOf(gid);
    if (!tile) throw new NoArt("some of its tiles belong to no tileset");
    const picture = this.#picture(tile, (size) => placeInCell(map, board, tile, size));
    const number = picture ? this.tiles.push(picture) : 0;
    this.#tileNumbers.set(gid, number);
    return number;
  }

  #cells(layer: TileLayer): string | undefined {
    const { columns, rows, first } = this.#ground.board;
    if (layer.chunks.length === 0) return undefined;
    this.#cellCount += columns * rows;
    if (this.#cellCount > LIMITS.tiles) throw new NoArt(`its visible layers span over ${LIMITS.tiles} cells`);
    const bytes = Buffer.alloc(2 * columns * rows);
    let any = false;
    forEachTile(layer, (x, y, gid) => {
      const [column, row] = [x - first.x, y - first.y];
      const number = column >= 0 && row >= 0 && column < columns && row < rows ? this.#numberOf(gid) : 0;
      if (number === 0) return;
      bytes.writeUInt16LE(number, 2 * (row * columns + column));
      any = true;
    });
    return any ? deflateRawSync(bytes, { level: 3 }).toString("base64") : undefined;
  }

  #objects(layer: ObjectLayer): ArtPicture[] {
    const corner = this.#ground.toBoard(layer, { x: 0, y: 0 });
    const objects = layer.sortedByY ? layer.objects.toSorted((a, b) => a.y - b.y) : layer.objects;
    return objects.flatMap((object) => {
      const { tile, visible } = object;
      if (!tile || !visible) return [];
      return (
        this.#picture(tile, (size) => compose(translation(corner.x, corner.y), placeAsObject(object, tile, size))) ?? []
      );
    });
  }

  #backdrop(layer: ImageLayer): ArtPicture[] {
    const loaded = layer.image && this.#image(layer.image, `layer ${quote(layer.name)} is not drawn`);
    if (!loaded) return [];
    const { width, height } = loaded.file;
    const { columns, rows, layout } = this.#ground.board;
    const corner = this.#ground.toBoard(layer, { x: 0, y: 0 });
    const starts = (repeats: boolean, start: number, size: number, extent: number): number[] => {
      if (!repeats) return [start];
      const count = Math.min(Math.ceil(extent / size) + 1, MAX_REPEATS + 1);
      return Array.from({ length: count }, (_, n) => start + (n - Math.ceil(start / size)) * size);
    };
    const xs = starts(layer.repeatX, corner.x, width, (columns + 1) * layout.stepX);
    const ys = starts(layer.repeatY, corner.y, height, (rows + 1) * layout.stepY);
    if (xs.length * ys.length > Math.min(MAX_REPEATS, MAX_FRAMES - this.#frameCount)) {
      this.#ground.warn(`layer ${quote(layer.name)} repeats its image too often to be drawn: use a larger image`);
      return [];
    }
    this.#frameCount += xs.length * ys.length;
    const frames = [{ image: loaded.index, x: 0, y: 0, width, height, durationMs: 0 }];
    return ys.flatMap((y) => xs.map((x): ArtPicture => ({ frames, matrix: [width, 0, 0, height, x, y] })));
  }

  layer(layer: Layer): ArtLayer[] {
    const { opacity, tint, offset } = layer;
    if (layer.kind === "tiles") {
      const cells = this.#cells(layer);
      return cells ? [{ kind: "tiles", opacity, tint, offset, cells }] : [];
    }
    const pictures = layer.kind === "objects" ? this.#objects(layer) : this.#backdrop(layer);
    return pictures.length > 0
      ? [{ kind: layer.kind === "objects" ? "objects" : "backdrop", opacity, tint, pictures }]
      : [];
  }

  warnOfUnknownTiles(): void {
    for (const name of this.#unknown)
      this.#ground.warn(`the tileset ${quote(name)} lacks some tiles that the map uses, so they are not drawn`);
  }
}

/** What the page needs to draw a map as Tiled does; undefined where plain colours have to do. */
export function buildArt(ground: Ground, terrain: Terrain, files: MapFiles): ServedArt | undefined {
  const { map, board } = ground;
  if (!board.overhead) return undefined;
  const builder = new ArtBuilder(ground, files);
  let layers: ArtLayer[];
  try {
    layers = map.layers
      .filter(({ visible, opacity }) => visible && opacity > 0)
      .flatMap((layer) => builder.layer(layer));
  } catch (error) {
    if (!(error instanceof NoArt)) throw error;
    ground.warn(`the map is drawn in plain colours, because ${error.message}`);
    return undefined;
  }
  builder.warnOfUnknownTiles();
  if (builder.incomplete || layers.length === 0) return undefined;
  const order = map.orientation === "orthogonal" ? map.header.get("renderorder").text("") : "";
  const art: MapArt = {
    version: ART_VERSION,
    terrain: fingerprint(terrain),
    layout: board.layout,
    unitsPerPixel: board.unitsPerPixel.x,
    order: { x: order.startsWith("left") ? -1 : 1, y: order.endsWith("up") ? -1 : 1 },
    background: readColour(map.header.get("backgroundcolor")),
    images: builder.images,
    tiles: builder.tiles,
    layers,
  };
  return { art, images: [...builder.files.values()] };
}
