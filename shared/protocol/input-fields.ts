import { decode, encode, Metadata, OPERATION } from "@colyseus/schema";
import { InputMessage, type SentInput } from "./input.ts";

type Type = "number" | "boolean" | "uint8" | "float32";

const FIELDS = Object.entries(Metadata.getFields(InputMessage)) as [keyof SentInput, Type][];
const INDEX_BITS = 63;

export const idleSentInput = (): SentInput => ({
  moveX: 0,
  moveY: 0,
  aim: 0,
  fire: false,
  seenTick: 0,
  buttons: 0,
  tick: 0,
});

const cursor = { offset: 0 };

/**
 * Reads an input's changed fields, which must be well formed, over the last input. Schema's own `InputDecoder` keeps a
 * change tree and a table of references for each client, and takes several times as long.
 */
export function readInputFields(bytes: Uint8Array, into: SentInput): void {
  for (cursor.offset = 0; cursor.offset < bytes.length; ) {
    const head = bytes[cursor.offset++];
    const index = head & INDEX_BITS;
    const [name, type] = FIELDS[index];
    const deleted = head - index === OPERATION.DELETE;
    (into as Record<string, unknown>)[name] = deleted ? idleSentInput()[name] : decode[type](bytes, cursor);
  }
}

/** Writes the fields in which an input differs from the last, makes it the last, and returns where the bytes end. */
export function writeInputFields(input: SentInput, last: SentInput, bytes: Uint8Array, start: number): number {
  cursor.offset = start;
  for (let index = 0; index < FIELDS.length; index++) {
    const [name, type] = FIELDS[index];
    if (input[name] === last[name]) continue;
    bytes[cursor.offset++] = OPERATION.ADD | index;
    encode[type](bytes, Number(input[name]), cursor);
  }
  Object.assign(last, input);
  return cursor.offset;
}
