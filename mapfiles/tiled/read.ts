import { Field, isRecord } from "../../shared/map/file/field.ts";
import { checkCellCount } from "../../shared/map/file/rows.ts";
import { quote } from "../../shared/text/quote.ts";
import { type MapFiles, prefixErrors } from "../files.ts";
import { Allowance, LIMITS, TOO_MANY_TILES } from "../limits.ts";
import {
  type Chunk,
  ID_MASK,
  type Inherited,
  type Layer,
  MAX_COORDINATE,
  type MissingFile,
  type Tile,
  type TiledMap,
  type TiledObject,
  type Tileset,
} from "./model.ts";
import { BLANK_OBJECT, readObject } from "./objects.ts";
import { Project } from "./project.ts";
import { PropertyReader } from "./properties.ts";
import { readGids } from "./tile-data.ts";
import { blankTileset, readTileset } from "./tilesets.ts";
import { readColour, readImage, readPixels } from "./values.ts";

const TOP_LEVEL: Inherited = { groups: [], offset: { x: 0, y: 0 }, visible: true, opacity: 1, tint: [1, 1, 1] };

/** Which of Tiled's files this is, if any. Old JSON does not say. */
export function tiledKind(json: unknown): "map" | "tileset" | "template" | "world" | undefined {
  if (!isRecord(json)) return undefined;
  // A native map with a stray key must be told so, and not be taken for a broken Tiled file.
  if ("edgeX" in json && !("layers" in json)) return undefined;
  const stated = (["map", "tileset", "template", "world"] as const).find((kind) => kind === json.type);
  if (stated) return stated;
  if ("orientation" in json || ("layers" in json && ("tilewidth" in json || "tilesets" in json))) return "map";
  return "tilewidth" in json ? "tileset" : undefined;
}

function inherit(layer: Field, parent: Inherited): Inherited {
  const tint = (readColour(layer.get("tintcolor")) ?? [255, 255, 255, 255]).map((channel) => channel / 255);
  // Before Tiled 0.15 an image layer's offset was its x and y.
  const old = layer.get("type").value === "imagelayer" && !layer.get("offsetx").present;
  return {
    groups: parent.groups,
    offset: {
      x: parent.offset.x + readPixels(layer.get(old ? "x" : "offsetx")),
      y: parent.offset.y + readPixels(layer.get(old && !layer.get("offsety").present ? "y" : "offsety")),
    },
    visible: parent.visible && layer.get("visible").flag(true),
    opacity: parent.opacity * Math.min(Math.max(layer.get("opacity").number(1), 0), 1) * tint[3],
    tint: parent.tint.map((factor, channel) => factor * tint[channel]),
  };
}

/** A huge size is let through, to be refused in terms of the cell limit. */
export function readSize(holder: Field): [columns: number, rows: number] {
  const read = (field: Field): number =>
    field.number() > MAX_COORDINATE ? field.number() : field.integer(1, MAX_COORDINATE);
  return [read(holder.get("width")), read(holder.get("height"))];
}

class Reader {
  readonly #header: Field;
  readonly #file: string;
  readonly #files: MapFiles;
  readonly #properties: PropertyReader;
  readonly #tilesets = new Map<string, Tileset>();
  readonly #templates = new Map<string, TiledObject>();
  readonly #layerCount = new Allowance(LIMITS.layers, `the map has over ${LIMITS.layers} layers: merge some`);
  readonly #tileCount = new Allowance(LIMITS.tiles, TOO_MANY_TILES);
  /** Tile data is decoded last, once the size of all of it is known to be within the limit. */
  readonly decodings: (() => void)[] = [];
  readonly tileOf: (gid: number) => Tile | undefined;

  constructor(header: Field, file: string, files: MapFiles, properties: PropertyReader) {
    this.#properties = properties;
    this.#header = header;
    this.#file = file;
    this.#files = files;
    this.tileOf = this.#numbering(header.get("tilesets").items(), file);
  }

  /** A map and each template number their tiles on their own. */
  #numbering(entries: Field[], owner: string): (gid: number) => Tile | undefined {
    const ranges = entries
      .map((entry) => ({ first: entry.get("firstgid").integer(1, ID_MASK, 1), tileset: this.#tileset(entry, owner) }))
      .sort((a, b) => a.first - b.first);
    return (gid) => {
      const number = gid & ID_MASK;
      let [low, high] = [0, ranges.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (ranges[middle].first <= number) low = middle + 1;
        else high = middle;
      }
      const range = ranges[low - 1];
      return range && { tileset: range.tileset, id: number - range.first, flags: gid >>> 28 };
    };
  }

  #external<T>(file: string, reference: string, kind: string, cache: Map<string, T>, read: (root: Field) => T): T {
    const place = `${kind} ${quote(reference, 200)}`;
    const value =
      cache.get(file) ??
      prefixErrors(place, () => {
        const parsed = this.#files.parse(file, (message) => this.#files.warn(`${place}: ${message}`));
        if (tiledKind(parsed.root) !== kind) throw new Error(`this is not a Tiled ${kind}: name one that is`);
        return read(new Field(parsed));
      });
    cache.set(file, value);
    return value;
  }

  /** Whether the map can do without the file is for the rules on solid cells to say. */
  #missing(place: Field, kind: string, reference: string, loss: string): MissingFile {
    const problem = `the ${kind} ${quote(reference, 200)} is missing`;
    this.#files.warn(`${problem}, so ${loss}: put it at that path`);
    return { problem, place };
  }

  #tileset(entry: Field, owner: string): Tileset {
    const reference = entry.get("source").text("");
    if (!reference) return readTileset(entry, owner, this.#properties);
    // Tiled's own tiles for automapping rules live inside the editor.
    if (/^(?:qrc)?:\//.test(reference)) return blankTileset(reference);
    const file = this.#files.find(owner, reference);
    if (file)
      return this.#external(file, reference, "tileset", this.#tilesets, (root) =>
        readTileset(root, file, this.#properties),
      );
    const loss = "its tiles have no pictures, properties or collision shapes";
    return { ...blankTileset(reference), missing: this.#missing(entry, "tileset", reference, loss) };
  }

  #template(field: Field): TiledObject | undefined {
    const reference = field.text("");
    if (!reference) return undefined;
    const file = this.#files.find(this.#file, reference);
    if (!file) {
      const loss = "its objects have only what the map itself says of them";
      return { ...BLANK_OBJECT, missingTemplate: this.#missing(field, "template", reference, loss) };
    }
    return this.#external(file, reference, "template", this.#templates, (root) => {
      const tileset = root.get("tileset");
      return readObject(root.get("object"), this.#properties, this.#numbering(tileset.present ? [tileset] : [], file));
    });
  }

  #chunks(layer: Field): Chunk[] {
    const chunked = layer.get("chunks").present;
    // An empty layer of an infinite map has no chunks, and no data for the size that it states.
    const data = layer.get("data").value ?? "";
    const blank = typeof data === "string" ? data.trim() === "" : Array.isArray(data) && data.length === 0;
    if (!chunked && blank && this.#header.get("infinite").flag()) return [];
    const parts = (chunked ? layer.get("chunks").items() : [layer]).map((part) => {
      const [x, y] = ["x", "y"].map((key) => part.get(key).integer(-MAX_COORDINATE, MAX_COORDINATE, 0));
      const [width, height] = readSize(part.get("width").present || chunked ? part : this.#header);
      checkCellCount(part, width, height);
      this.#tileCount.spend(width * height);
      return { x, y, width, height, data: part.get("data") };
    });
    const chunks: Chunk[] = [];
    this.decodings.push(() => {
      for (const { data, ...area } of parts)
        chunks.push({ ...area, gids: readGids(layer, data, area.width * area.height) });
    });
    return chunks;
  }

  layers(parent: Field, inherited: Inherited): Layer[] {
    return parent
      .get("layers")
      .items()
      .flatMap((layer): Layer | Layer[] => {
        this.#layerCount.spend(1);
        const [name, type] = ["name", "class"].map((key) => layer.get(key).text(""));
        const labels = { name, type, properties: this.#properties.read(layer.get("properties"), type) };
        const own = inherit(layer, inherited);
        const base = { ...own, ...labels };
        switch (layer.get("type").choice(["tilelayer", "objectgroup", "imagelayer", "group"])) {
          case "tilelayer":
            return { ...base, kind: "tiles", chunks: this.#chunks(layer) };
          case "objectgroup":
            return {
              ...base,
              kind: "objects",
              sortedByY: layer.get("draworder").value !== "index",
              objects: layer
                .get("objects")
                .items()
                .map((object) =>
                  readObject(object, this.#properties, this.tileOf, this.#template(object.get("template"))),
                ),
            };
          case "imagelayer": {
            const [repeatX, repeatY] = ["repeatx", "repeaty"].map((key) => layer.get(key).flag());
            return { ...base, kind: "image", image: readImage(layer, this.#file), repeatX, repeatY };
          }
          default:
            return this.layers(layer, { ...own, groups: [...own.groups, labels] });
        }
      });
  }
}

/** Reads a map with its tilesets and templates. */
export function readTiledMap(header: Field, file: string, files: MapFiles): TiledMap {
  const stated = header.get("orientation").choice(["orthogonal", "hexagonal", "isometric", "staggered", "oblique"]);
  const [x, y] = ["skewx", "skewy"].map((key) => (stated === "oblique" ? readPixels(header.get(key)) : 0));
  const orientation = stated === "oblique" && x === 0 && y === 0 ? "orthogonal" : stated;
  if (!header.get("infinite").flag()) checkCellCount(header, ...readSize(header));
  const project = new Project(file, files);
  const propertyReader = new PropertyReader((className) => project.membersOf(className));
  const reader = new Reader(header, file, files, propertyReader);
  const properties = propertyReader.read(header.get("properties"), header.get("class").text(""));
  const layers = reader.layers(header, TOP_LEVEL);
  for (const decode of reader.decodings) decode();
  const notes = [...project.sources].map((source) => `classes have their default properties from ${source}`);
  return { header, orientation, skew: { x, y }, properties, layers, notes, tileOf: reader.tileOf };
}
