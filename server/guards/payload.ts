// Reads the MessagePack that Colyseus's SDKs send. msgpackr believes the lengths that it is told, and builds dates,
// sets, regular expressions and cycles. This reads only what JSON could say, and allocates only for bytes that it has.
import { BadData, MAX_DATA_DEPTH, notPlain, reservedKey, tooDeep } from "./client-data.ts";

/** The first byte of each short form, whose low bits hold a length or a number. */
const [FIXMAP, FIXARRAY, FIXSTR, FIXSTR_END, NEGATIVE_FIXINT] = [0x80, 0x90, 0xa0, 0xc0, 0xe0];
/** The two of msgpackr's extensions that the JavaScript SDK writes for plain data. */
const [UNDEFINED_EXTENSION, RECORD_EXTENSION] = [0x00, 0x72];

const malformed = (): BadData => new BadData("is not well-formed MessagePack");

class Reader {
  readonly #bytes: Buffer;
  /** The keys of each shape of object so far. From its definition on, a record's id no longer stands for a number. */
  readonly #records = new Map<number, unknown[]>();
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get isDone(): boolean {
    return this.#at === this.#bytes.length;
  }

  value(depth: number): unknown {
    const mark = this.#unsigned(1);
    const keys = this.#records.get(mark);
    if (keys) return this.#object(keys.length, depth, keys);
    if (mark < FIXMAP) return mark;
    if (mark < FIXARRAY) return this.#object(mark - FIXMAP, depth);
    if (mark < FIXSTR) return this.#array(mark - FIXARRAY, depth);
    if (mark < FIXSTR_END) return this.#take(mark - FIXSTR).toString();
    if (mark >= NEGATIVE_FIXINT) return mark - 256;
    return this.#longForm(mark, depth);
  }

  #longForm(mark: number, depth: number): unknown {
    // Where forms differ only in width, their marks run in a row, and each is twice as wide as the last.
    const width = (firstMark: number, firstWidth = 1): number => firstWidth << (mark - firstMark);
    if (mark === 0xc0) return null;
    if (mark === 0xc2 || mark === 0xc3) return mark === 0xc3;
    if (mark === 0xca) return this.#take(4).readFloatBE();
    if (mark === 0xcb) return this.#take(8).readDoubleBE();
    if (mark >= 0xcc && mark <= 0xcf) return this.#unsigned(width(0xcc));
    if (mark >= 0xd0 && mark <= 0xd3) return this.#signed(width(0xd0));
    if (mark === 0xd4) return this.#extension(depth);
    if (mark >= 0xd9 && mark <= 0xdb) return this.#take(this.#unsigned(width(0xd9))).toString();
    if (mark === 0xdc || mark === 0xdd) return this.#array(this.#unsigned(width(0xdc, 2)), depth);
    if (mark === 0xde || mark === 0xdf) return this.#object(this.#unsigned(width(0xde, 2)), depth);
    throw notPlain();
  }

  #extension(depth: number): unknown {
    const [type, id] = this.#take(2);
    if (type === UNDEFINED_EXTENSION) return undefined;
    if (type !== RECORD_EXTENSION) throw notPlain();
    // Otherwise a chain of definitions, each in the place of the last one's keys, would nest without counting.
    if (this.#bytes[this.#at] === 0xd4) throw malformed();
    const keys = this.value(depth);
    if (!Array.isArray(keys)) throw malformed();
    this.#records.set(id, keys);
    return this.#object(keys.length, depth, keys);
  }

  #array(length: number, depth: number): unknown[] {
    if (depth === MAX_DATA_DEPTH) throw tooDeep();
    const items: unknown[] = [];
    while (items.length < length) items.push(this.value(depth + 1));
    return items;
  }

  /** A map has each key before its value. A record has given its `keys` already. */
  #object(size: number, depth: number, keys?: unknown[]): object {
    if (depth === MAX_DATA_DEPTH) throw tooDeep();
    const object: Record<string | number, unknown> = {};
    for (let index = 0; index < size; index++) {
      const key = keys ? keys[index] : this.value(depth + 1);
      if (typeof key !== "string" && typeof key !== "number") throw notPlain();
      if (key === "__proto__") throw reservedKey();
      object[key] = this.value(depth + 1);
    }
    return object;
  }

  #unsigned(width: number): number {
    const bytes = this.#take(width);
    return width === 8 ? Number(bytes.readBigUInt64BE()) : bytes.readUIntBE(0, width);
  }

  #signed(width: number): number {
    const bytes = this.#take(width);
    return width === 8 ? Number(bytes.readBigInt64BE()) : bytes.readIntBE(0, width);
  }

  #take(count: number): Buffer {
    const start = this.#at;
    this.#at += count;
    if (this.#at > this.#bytes.length) throw malformed();
    return this.#bytes.subarray(start, this.#at);
  }
}

/** The value in a message's payload, which is undefined if there is none. Throws only `BadData`. */
export function readPayload(bytes: Buffer): unknown {
  if (bytes.length === 0) return undefined;
  const reader = new Reader(bytes);
  const value = reader.value(0);
  if (!reader.isDone) throw malformed();
  return value;
}
