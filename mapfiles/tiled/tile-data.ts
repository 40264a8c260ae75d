import { gunzipSync, inflateSync } from "node:zlib";
import { Decompress } from "fzstd";
import type { Field } from "../../shared/map/file/field.ts";
import { quote } from "../../shared/text/quote.ts";

const MAX_GID = 0xffff_ffff;
const ZSTD_MAGIC = 0xfd2fb528;
/** The decoder moves its whole window after each block, so a flood of tiny blocks would take minutes. */
const MAX_ZSTD_MOVES = 1024;

/**
 * The decoder allocates whatever window a frame asks for, and goes on to any frame that follows. This returns the
 * first frame alone, under a header that asks for no more than `size` bytes of output can need.
 */
function boundedZstdFrame(bytes: Buffer, size: number): Buffer {
  if (bytes.readUInt32LE(0) !== ZSTD_MAGIC) throw new Error("not zstd");
  const flags = bytes[4];
  const singleSegment = (flags >> 5) & 1;
  const windowBytes = 1 - singleSegment;
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  const sizeBytes = [singleSegment, 2, 4, 8][flags >> 6];
  const start = 5 + windowBytes + dictionaryBytes + sizeBytes;
  const askedLog = singleSegment ? Infinity : 10 + Math.ceil(bytes[5] / 8);
  const windowLog = Math.min(askedLog, Math.max(10, Math.ceil(Math.log2(size))));
  let end = start;
  for (let last = false, blocks = 0; !last; blocks++) {
    if (blocks * 2 ** windowLog > size * MAX_ZSTD_MOVES) throw new Error("too many blocks");
    const block = bytes.readUIntLE(end, 3);
    last = (block & 1) === 1;
    const isOneRepeatedByte = ((block >> 1) & 3) === 1;
    end += 3 + (isOneRepeatedByte ? 1 : block >> 3);
  }
  return Buffer.concat([bytes.subarray(0, 4), Buffer.of(0, (windowLog - 10) << 3), bytes.subarray(start, end)]);
}

function unzstd(bytes: Buffer, size: number): Buffer {
  const output = Buffer.alloc(size);
  let length = 0;
  new Decompress((block) => {
    output.set(block, length);
    length += block.length;
  }).push(boundedZstdFrame(bytes, size), true);
  return output.subarray(0, length);
}

/** Never gives, or allocates, much more than `size` bytes. */
function decompress(layer: Field, bytes: Buffer, size: number): Buffer {
  const field = layer.get("compression");
  if (field.text("") === "") return bytes;
  const method = field.choice(["zlib", "gzip", "zstd"]);
  try {
    if (method === "zstd") return unzstd(bytes, size);
    // Tiled takes either header under either name.
    return (bytes[0] === 0x1f ? gunzipSync : inflateSync)(bytes, { maxOutputLength: size });
  } catch {
    throw dataError(layer, `has ${method} data that is damaged, or is larger than its ${size / 4} tiles`);
  }
}

function dataError(layer: Field, problem: string): Error {
  return layer.error(`layer ${quote(layer.get("name").text(""))} ${problem}: save the map again from Tiled`);
}

function fromBase64(layer: Field, text: string, count: number): Uint32Array {
  const stray = /[^\w+/=\s-]/.exec(text);
  if (stray) throw dataError(layer, `has ${quote(stray[0])} in its base64 data`);
  const bytes = decompress(layer, Buffer.from(text, "base64"), count * 4);
  if (bytes.length !== count * 4) throw dataError(layer, `has ${bytes.length / 4} tiles where its size needs ${count}`);
  const gids = new Uint32Array(count);
  for (let index = 0; index < count; index++) gids[index] = bytes.readUInt32LE(index * 4);
  return gids;
}

function* csvValues(text: string): Iterable<string> {
  for (const [value] of text.matchAll(/[^,\s]+/g)) yield value;
}

function* xmlValues(text: string): Iterable<string> {
  for (const [tag] of text.matchAll(/<tile\b[^<>]*/g)) yield /\sgid\s*=\s*["']([^"']*)/.exec(tag)?.[1] ?? "0";
}

function fromValues(layer: Field, values: Iterable<unknown>, count: number): Uint32Array {
  const gids = new Uint32Array(count);
  let found = 0;
  for (const value of values) {
    const gid = typeof value === "string" || typeof value === "number" ? Number(value) : Number.NaN;
    // Some exporters write a flipped tile as a signed number.
    if (!Number.isInteger(gid) || gid > MAX_GID || gid < -(2 ** 31)) {
      throw dataError(layer, `has ${quote(JSON.stringify(value).replaceAll('"', ""), 20)} in place of tile ${found}`);
    }
    if (found === count) throw dataError(layer, `has more tiles than the ${count} that its size needs`);
    gids[found++] = gid;
  }
  if (found < count) throw dataError(layer, `has ${found} tiles where its size needs ${count}`);
  return gids;
}

/** The `count` gids, flags included, in the data of a layer or of one of its chunks. */
export function readGids(layer: Field, data: Field, count: number): Uint32Array {
  if (Array.isArray(data.value)) return fromValues(layer, data.value, count);
  const encoding = layer.get("encoding").choice(["csv", "base64", "xml"], "base64");
  if (encoding === "base64") return fromBase64(layer, data.text(), count);
  return fromValues(layer, (encoding === "csv" ? csvValues : xmlValues)(data.text()), count);
}
