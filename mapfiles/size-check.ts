import { MAX_KEYS } from "../shared/map/file/json.ts";
import { errorAt, MAX_ELEMENTS, MAX_NESTING } from "../shared/map/file/parsed-file.ts";
import { MAX_FILE_CELLS, whyTooManyCells } from "../shared/map/file/rows.ts";
import { LIMITS, TOO_MANY_TILES } from "./limits.ts";

// Parsing a large file takes seconds and many times its size in memory. This skims it first, for the sizes that it
// states, and builds nothing. What it cannot make out it leaves for the parser to read or to explain.

/** A smaller file is parsed so soon that the parser may as well find the fault, and say more about it. */
const MIN_LENGTH = 256 * 1024;
/** So few chunks are soon decoded, which tells the empty ones from the rest. */
const MIN_CHUNKS = 4096;
/** The chunks round the rim of the largest map are partly empty. */
const CHUNK_SLACK = 1.1;

/** NaN where it is not stated. */
interface Sizes {
  x: number;
  y: number;
  width: number;
  height: number;
  tilewidth: number;
  infinite: number;
}

const noSizes = (): Sizes => ({ x: NaN, y: NaN, width: NaN, height: NaN, tilewidth: NaN, infinite: 0 });

function state(sizes: Sizes, key: string, text: string): void {
  if (key === "infinite") sizes.infinite = Number(/^\s*(?:true|1)\s*$/i.test(text));
  else sizes[key as keyof Sizes] = Number(text);
}

/** The sizes that a file has stated so far. Each method throws once a limit is passed. */
class Tally {
  readonly #text: string;
  #objects = 0;
  #chunks = 0;
  #tiles = 0;
  #layerTiles = 0;
  /** The box that the tiles must at least fill, if each chunk has one. */
  readonly #box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };

  constructor(text: string) {
    this.#text = text;
  }

  refuse(offset: number, reason: string | undefined): void {
    if (reason) throw errorAt(this.#text, offset, reason);
  }

  map(offset: number, { width, height, infinite }: Sizes): void {
    if (!infinite) this.refuse(offset, whyTooManyCells(width, height));
  }

  layer(): void {
    this.#layerTiles = 0;
  }

  object(offset: number): void {
    if (++this.#objects > LIMITS.objects) this.refuse(offset, `the map has over ${LIMITS.objects} objects: use fewer`);
  }

  chunk(offset: number, { x, y, width, height }: Sizes): void {
    if (!Number.isFinite(x + y + width + height)) return;
    const box = this.#box;
    box.left = Math.min(box.left, x + width - 1);
    box.top = Math.min(box.top, y + height - 1);
    box.right = Math.max(box.right, x);
    box.bottom = Math.max(box.bottom, y);
    this.#tiles += width * height;
    this.#layerTiles += width * height;
    if (++this.#chunks < MIN_CHUNKS) return;
    const spanned = Math.max(1, box.right - box.left + 1) * Math.max(1, box.bottom - box.top + 1);
    if (spanned > MAX_FILE_CELLS || this.#layerTiles > CHUNK_SLACK * MAX_FILE_CELLS) {
      this.refuse(offset, `the chunks are over the limit of ${MAX_FILE_CELLS} cells (4096 by 4096): use a smaller map`);
    }
    if (this.#tiles > LIMITS.tiles) this.refuse(offset, TOO_MANY_TILES);
    if (this.#chunks > LIMITS.chunks) this.refuse(offset, `the map has over ${LIMITS.chunks} chunks: use larger ones`);
  }
}

const SIZE_ATTRIBUTE = /\s(x|y|width|height|infinite)\s*=\s*["']([^"']*)/g;
/** As Tiled writes it. One match is several times quicker than four. */
const USUAL_CHUNK = /^<chunk x="(-?\d+)" y="(-?\d+)" width="(\d+)" height="(\d+)"/;

function sizesIn(tag: string): Sizes {
  const usual = USUAL_CHUNK.exec(tag);
  if (usual) return { x: +usual[1], y: +usual[2], width: +usual[3], height: +usual[4], tilewidth: NaN, infinite: 0 };
  const sizes = noSizes();
  for (let found = SIZE_ATTRIBUTE.exec(tag); found; found = SIZE_ATTRIBUTE.exec(tag)) state(sizes, found[1], found[2]);
  return sizes;
}

function skimXml(text: string, tally: Tally): void {
  const tag = /<!--|<(map|layer|chunk|object)(?=[\s/>])[^<>]{0,2000}/g;
  for (let found = tag.exec(text); found; found = tag.exec(text)) {
    const whole = found[0];
    const name = found[1];
    if (name === "object") tally.object(found.index);
    else if (name === "chunk") tally.chunk(found.index, sizesIn(whole));
    else if (name === "layer") tally.layer();
    else if (name === "map") tally.map(found.index, sizesIn(whole));
    else tag.lastIndex = after(text, "-->", found.index);
  }
}

/** The offset past the next `mark`, or the end of the text. */
function after(text: string, mark: string, from: number): number {
  const at = text.indexOf(mark, from);
  return at < 0 ? text.length : at + mark.length;
}

function afterString(text: string, start: number): number {
  for (let end = after(text, '"', start + 1); ; end = after(text, '"', end)) {
    let backslashes = 0;
    while (text[end - 2 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0 || end === text.length) return end;
  }
}

/** An object or a list that is open. */
interface Container {
  offset: number;
  /** The key that it stands under, or that its list does. */
  key: string;
  isList: boolean;
  sizes: Sizes;
  /** For a list of texts: their count, and the length of the shortest. */
  rows: number;
  columns: number;
}

const SIZE_KEYS = new Set(["x", "y", "width", "height", "infinite", "tilewidth"]);

/** Tiled writes its keys in alphabetical order, so in JSON the header's width comes after all of the layers. */
function skimJson(text: string, tally: Tally): void {
  const mark = /["{}[\]]|\/[/*]/g;
  const colon = /\s*:\s*"?/y;
  const literal = /[\w.+-]{1,30}/y;
  const open: Container[] = [];
  let [key, keys, elements] = ["", 0, 0];
  while (mark.test(text)) {
    const at = mark.lastIndex - 1;
    const char = text[at];
    const parent = open[open.length - 1] as Container | undefined;
    if (char === "/" || char === "*") mark.lastIndex = char === "*" ? after(text, "*/", at + 1) : lineEnd(text, at);
    else if (char === '"') {
      const end = afterString(text, at);
      mark.lastIndex = colon.lastIndex = end;
      if (parent?.isList) [parent.rows, parent.columns] = [parent.rows + 1, Math.min(parent.columns, end - at - 2)];
      if (!parent || parent.isList || !colon.test(text)) continue;
      if (++keys > MAX_KEYS) tally.refuse(at, `over ${MAX_KEYS} keys: use fewer objects`);
      key = text.slice(at + 1, end - 1);
      literal.lastIndex = colon.lastIndex;
      const hasSizes = open.length === 1 || parent.key === "chunks";
      if (hasSizes && SIZE_KEYS.has(key) && literal.test(text))
        state(parent.sizes, key, text.slice(colon.lastIndex, literal.lastIndex));
    } else if (char === "{" || char === "[") {
      // The parser refuses this nesting as soon as it meets it.
      if (open.length > MAX_NESTING) return;
      if (++elements > MAX_ELEMENTS) tally.refuse(at, `over ${MAX_ELEMENTS} objects and lists: use fewer`);
      const under = parent?.isList ? parent.key : key;
      open.push({ offset: at, key: under, isList: char === "[", sizes: noSizes(), rows: 0, columns: Infinity });
    } else if (open.pop() && parent) close(parent, open.length, tally);
  }
}

function lineEnd(text: string, from: number): number {
  const end = /[\r\n]|$/g;
  end.lastIndex = from;
  return end.exec(text)?.index ?? text.length;
}

function close({ offset, key, isList, sizes, rows, columns }: Container, depth: number, tally: Tally): void {
  if (isList) {
    if (key === "rows" && depth === 2) tally.refuse(offset, whyTooManyCells(columns, rows));
  } else if (depth === 0) {
    if (sizes.tilewidth > 0) tally.map(offset, sizes);
  } else if (key === "chunks") tally.chunk(offset, sizes);
  else if (key === "objects") tally.object(offset);
  else if (key === "layers") tally.layer();
}

/** Refuses a large file whose stated sizes are past a limit, before it is parsed. */
export function checkSizes(text: string, isXml: boolean): void {
  if (text.length >= MIN_LENGTH) (isXml ? skimXml : skimJson)(text, new Tally(text));
}
