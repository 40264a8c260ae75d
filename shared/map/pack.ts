import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { createMap, type GameMap, MAX_CELLS } from "./game-map.ts";
import { withoutDefaults } from "./objects.ts";

// Replays keep these bytes for ever. Version 1 is:
//   a version byte; the header's length (uint32, little-endian); the header, `createMap`'s options as JSON without
//   the cells; and, with a grid, its cells at two bits each, low bits first, as raw DEFLATE.
// A reader passes over options that it does not know, so the header can gain some without a new version.
const VERSION = 1;
const HEADER_START = 5;
const CELLS_PER_BYTE = 4;
const CELL_MASK = 0b11;

const byteOf = (cell: number): number => Math.floor(cell / CELLS_PER_BYTE);
const shiftOf = (cell: number): number => 2 * (cell % CELLS_PER_BYTE);

const packedBare = new WeakMap<GameMap, Uint8Array>();
const packedWhole = new WeakMap<GameMap, Uint8Array>();

/**
 * A map as compact bytes. A replay needs its `objects`; a client does not, and they may tell where a mode hides things.
 * Each map is packed once, so do not write to the result.
 */
export function packMap(map: GameMap, { objects = false } = {}): Uint8Array {
  const cache = objects ? packedWhole : packedBare;
  const bytes = cache.get(map) ?? pack(map, objects);
  cache.set(map, bytes);
  return bytes;
}

function pack(map: GameMap, withObjects: boolean): Uint8Array {
  const { name, space, terrain } = map;
  const objects = withObjects && map.objects?.length ? map.objects.map(withoutDefaults) : undefined;
  const grid = terrain ? { ...terrain.options, cells: undefined } : undefined;
  const header = strToU8(JSON.stringify({ name, ...space, grid, objects }));
  const body = terrain ? packCells(terrain.cells) : [];
  const bytes = new Uint8Array(HEADER_START + header.length + body.length);
  bytes[0] = VERSION;
  new DataView(bytes.buffer).setUint32(1, header.length, true);
  bytes.set(header, HEADER_START);
  bytes.set(body, HEADER_START + header.length);
  return bytes;
}

export function unpackMap(bytes: Uint8Array): GameMap {
  if (bytes[0] > VERSION) {
    throw new Error(`the map is packed in version ${bytes[0]}, and this wrapworld reads ${VERSION}: upgrade wrapworld`);
  }
  try {
    if (bytes[0] !== VERSION) throw new Error("it has no version");
    const bodyStart = HEADER_START + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(1, true);
    const options = JSON.parse(strFromU8(bytes.subarray(HEADER_START, bodyStart)));
    const { grid } = options;
    if (grid) grid.cells = unpackCells(bytes.subarray(bodyStart), grid.columns * grid.rows);
    return createMap(options);
  } catch (cause) {
    throw new Error(`the packed map is damaged (${(cause as Error).message}): get a fresh copy`, { cause });
  }
}

function packCells(cells: Uint8Array): Uint8Array {
  const packed = new Uint8Array(Math.ceil(cells.length / CELLS_PER_BYTE));
  for (let cell = 0; cell < cells.length; cell++) packed[byteOf(cell)] |= cells[cell] << shiftOf(cell);
  return deflateSync(packed);
}

function unpackCells(body: Uint8Array, count: number): Uint8Array {
  if (!(count <= MAX_CELLS)) throw new Error("it has too many cells");
  const length = Math.ceil(count / CELLS_PER_BYTE);
  // A buffer of our own bounds the memory that a bad stream can take; the spare byte shows one that is too long.
  const packed = body.length > 0 ? inflateSync(body, { out: new Uint8Array(length + 1) }) : body;
  if (packed.length !== length) throw new Error("its cells do not match its size");
  const cells = new Uint8Array(count);
  for (let cell = 0; cell < count; cell++) cells[cell] = (packed[byteOf(cell)] >> shiftOf(cell)) & CELL_MASK;
  return cells;
}
