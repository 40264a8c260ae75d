import { errorAt, MAX_ELEMENTS, type ParsedFile } from "../../shared/map/file/parsed-file.ts";
import { quote } from "../../shared/text/quote.ts";
import { LIMITS } from "../limits.ts";
import { parseXml, readAttributes, type XmlElement } from "../xml.ts";

type Json = Record<string, unknown>;

const LAYER_TYPES = new Map([
  ["layer", "tilelayer"],
  ["objectgroup", "objectgroup"],
  ["imagelayer", "imagelayer"],
  ["group", "group"],
]);

/** Restates TMX, TSX and TX in the shape of Tiled's JSON, so that one reader serves both. Numbers stay text. */
class Restater {
  readonly sources = new Map<unknown, XmlElement>();
  #chunks = 0;

  #json(element: XmlElement, extra: Json = {}): Json {
    const json = { ...element.attributes, ...extra };
    this.sources.set(json, element);
    return json;
  }

  #list(parent: XmlElement | undefined, name: string, restate: (child: XmlElement) => Json): Json[] {
    return (parent?.children ?? []).filter((child) => child.name === name).map(restate);
  }

  #properties(element: XmlElement): Json[] {
    return this.#list(childOf(element, "properties"), "property", (property) => this.#property(property));
  }

  #property(element: XmlElement): Json {
    const { type, value = element.attributes.default ?? element.text } = element.attributes;
    if (type === "class") return this.#json(element, { value: this.#properties(element) });
    if (type !== "list") return this.#json(element, { value });
    return this.#json(element, { value: this.#list(element, "item", (item) => this.#property(item)) });
  }

  #objectType(element: XmlElement): Json {
    return this.#json(element, { properties: this.#list(element, "property", (child) => this.#property(child)) });
  }

  #object(element: XmlElement): Json {
    const shape: Json = {};
    for (const { name, attributes } of element.children) {
      if (["ellipse", "capsule", "point", "text"].includes(name)) shape[name] = true;
      if (name !== "polygon" && name !== "polyline") continue;
      const pairs = (attributes.points ?? "").split(/(?<!,)\s+/, MAX_ELEMENTS + 1).filter(Boolean);
      shape[name] = pairs.map((pair) => ({ x: pair.split(",")[0], y: pair.split(",")[1] }));
    }
    return this.#json(element, { ...shape, properties: this.#properties(element) });
  }

  #data(element: XmlElement | undefined): Json {
    if (!element) return {};
    const { encoding = "xml", compression } = element.attributes;
    const [data, ...chunks] = withoutMarkup(element.text).split("<chunk", LIMITS.chunks + 2);
    this.#chunks += chunks.length;
    if (this.#chunks > LIMITS.chunks) throw new RangeError(`over ${LIMITS.chunks} chunks: use larger ones`);
    if (chunks.length === 0) return { encoding, compression, data };
    const restated = chunks.map((chunk) => {
      const tagEnd = chunk.indexOf(">");
      const end = chunk.lastIndexOf("</chunk");
      return { ...readAttributes(chunk.slice(0, tagEnd)), data: end < 0 ? "" : chunk.slice(tagEnd + 1, end) };
    });
    return { encoding, compression, chunks: restated };
  }

  #layers(parent: XmlElement): Json[] {
    return parent.children.filter(({ name }) => LAYER_TYPES.has(name)).map((layer) => this.#layer(layer));
  }

  #layer(element: XmlElement): Json {
    return this.#json(element, {
      type: LAYER_TYPES.get(element.name),
      properties: this.#properties(element),
      layers: this.#layers(element),
      objects: this.#list(element, "object", (object) => this.#object(object)),
      ...this.#data(childOf(element, "data")),
      ...imageOf(element),
    });
  }

  #tile(element: XmlElement): Json {
    return this.#json(element, {
      properties: this.#properties(element),
      objectgroup: this.#list(element, "objectgroup", (group) => this.#layer(group))[0],
      animation: this.#list(childOf(element, "animation"), "frame", (frame) => this.#json(frame)),
      ...imageOf(element),
    });
  }

  #tileset(element: XmlElement): Json {
    return this.#json(element, {
      type: "tileset",
      properties: this.#properties(element),
      tileoffset: childOf(element, "tileoffset")?.attributes,
      tiles: this.#list(element, "tile", (tile) => this.#tile(tile)),
      ...imageOf(element),
    });
  }

  root(element: XmlElement): Json | Json[] | undefined {
    if (element.name === "objecttypes") return this.#list(element, "objecttype", (type) => this.#objectType(type));
    if (element.name === "tileset") return this.#tileset(element);
    const tilesets = this.#list(element, "tileset", (tileset) => this.#tileset(tileset));
    if (element.name === "template") {
      const [object] = this.#list(element, "object", (child) => this.#object(child));
      return this.#json(element, { type: "template", tileset: tilesets[0], object });
    }
    if (element.name !== "map") return undefined;
    const layers = this.#layers(element);
    return this.#json(element, { type: "map", properties: this.#properties(element), tilesets, layers });
  }
}

function childOf(element: XmlElement, name: string): XmlElement | undefined {
  return element.children.find((child) => child.name === name);
}

function imageOf(element: XmlElement): Json {
  const image = childOf(element, "image");
  if (!image) return {};
  const { source, width, height, trans } = image.attributes;
  const embedded = childOf(image, "data");
  const address = embedded ? `data:;base64,${embedded.text}` : source;
  return { image: address, imagewidth: width, imageheight: height, transparentcolor: trans };
}

/** Tile data may hold comments, CDATA marks, and line ends that a writer escaped. */
function withoutMarkup(data: string): string {
  return data.replace(/<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[|\]\]>|&#(?:9|1[03]|x0?[9ad]);/gi, "");
}

/** XML that is sound, but is not Tiled's. */
export class ForeignXmlError extends Error {}

export function parseTiledXml(source: string): ParsedFile {
  const { root: element, text, offsetOf } = parseXml(source, "data");
  const restater = new Restater();
  const root = restater.root(element);
  if (!root) {
    const problem = `the root element is ${quote(element.name)}, not "map": give a map saved by Tiled`;
    throw new ForeignXmlError(errorAt(text, offsetOf(element), problem).message);
  }
  return {
    text,
    root,
    offsetOf(path) {
      let value: unknown = root;
      let nearest = element;
      for (const key of path) {
        value = (value as Json | undefined)?.[key];
        nearest = restater.sources.get(value) ?? nearest;
      }
      return offsetOf(nearest);
    },
  };
}
