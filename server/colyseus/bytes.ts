import { encode } from "@colyseus/schema";

/** In Schema's encoding, this byte and a reference's id say which object the next operations are on. */
const SWITCH_TO_STRUCTURE = 255;
/** A byte and a number take no more than this. */
const SHORT_BYTES = 10;
/** A loop copies fewer bytes than this faster than a native call does. */
const NATIVE_COPY_BYTES = 96;

/** A buffer that grows. It is also the cursor that Schema's encoding functions advance. */
export class Bytes {
  buffer = Buffer.alloc(16_384);
  offset = 0;

  /** Makes room for `count` bytes past `offset`. */
  reserve(count: number): void {
    if (this.offset + count <= this.buffer.length) return;
    const grown = Buffer.alloc(2 * (this.offset + count));
    grown.set(this.buffer);
    this.buffer = grown;
  }

  /** Schema's encoders count on past the buffer's end. If they have, this makes room and goes back to `start`. */
  overflowed(start: number): boolean {
    if (this.offset <= this.buffer.length) return false;
    this.reserve(0);
    this.offset = start;
    return true;
  }

  append(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { buffer } = this;
    let { offset } = this;
    this.offset += end - start;
    if (end - start >= NATIVE_COPY_BYTES) buffer.set(source.subarray(start, end), offset);
    else for (let at = start; at < end; at++) buffer[offset++] = source[at];
  }

  /** Writes an operation's byte, and then a value of one of Schema's plain types. */
  operation(byte: number, type: "number" | "uint16" | "uint32", value: number): void {
    this.reserve(SHORT_BYTES);
    this.buffer[this.offset++] = byte;
    encode[type](this.buffer, value, this);
  }

  switchTo(id: number): void {
    this.reserve(SHORT_BYTES);
    this.buffer[this.offset++] = SWITCH_TO_STRUCTURE;
    encode.number(this.buffer, id, this);
  }

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.offset++] = value;
  }

  number(value: number): void {
    this.reserve(SHORT_BYTES);
    encode.number(this.buffer, value, this);
  }

  string(text: string): void {
    this.reserve(SHORT_BYTES + 3 * text.length);
    encode.string(this.buffer, text, this);
  }
}
