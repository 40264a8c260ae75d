// Colyseus's decoders trust their input: a few bytes can make them throw, print, allocate gigabytes or never return.
// So a frame reaches them only if it matches, byte for byte, the small grammar of what a client may say.
import { getMessageBytes, Protocol, ResponseStatus } from "@colyseus/core";
import { decode, Metadata, OPERATION } from "@colyseus/schema";
import { InputMessage } from "../../shared/protocol/input.ts";
import { RefusalStatus } from "../../shared/protocol/refusals.ts";
import type { Messages } from "../../shared/protocol/room.ts";

/** `unknown` is a message or request that an SDK can send but the protocol lacks. It must not be decoded. */
export type FrameKind = "input" | "joined" | "map" | "other" | "unknown";

const MAX_ID_BYTES = 32;
const [NIL, FALSE, TRUE, FIXSTR, STR8] = [0xc0, 0xc2, 0xc3, 0xa0, 0xd9];
/** Stands for the width of the schema's `number`, which its first byte gives. */
const VARIABLE = 0;
const WIDTHS: Record<string, number> = { number: VARIABLE, boolean: 1, uint8: 1, uint16: 2, uint32: 4, float32: 4 };

const INPUT_WIDTHS = Object.entries(Metadata.getFields(InputMessage)).map(([name, type]) => {
  if (!Object.hasOwn(WIDTHS, type as string)) throw new Error(`the input field ${name} has a type of unknown width`);
  return WIDTHS[type as string];
});

const FLOAT32 = 0xca;
/** The bytes after the marks from `FLOAT32` on: two floats, four unsigned integers and four signed ones. */
const BYTES_AFTER_MARK = [4, 8, 1, 2, 4, 8, 1, 2, 4, 8];

/** The bytes of a `number`, by its first. One that starts no number runs past the end of any frame. */
const NUMBER_WIDTHS = Array.from({ length: 256 }, (_, first) => {
  const isSmallInteger = first < 0x80 || first >= 0xe0;
  return isSmallInteger ? 1 : 1 + (BYTES_AFTER_MARK[first - FLOAT32] ?? Number.POSITIVE_INFINITY);
});

/** An input is its changed fields, each at most once: an operation and an index in one byte, then the value. */
function isInput(frame: Buffer): boolean {
  let seen = 0;
  let at = 1;
  while (at < frame.length) {
    const head = frame[at++];
    const index = head & 63;
    if (index >= INPUT_WIDTHS.length || seen & (1 << index)) return false;
    seen |= 1 << index;
    if (head - index === OPERATION.DELETE) continue;
    if (at === frame.length) return false;
    at += INPUT_WIDTHS[index] === VARIABLE ? NUMBER_WIDTHS[frame[at]] : INPUT_WIDTHS[index];
  }
  return at === frame.length;
}

const isNothing = (payload: Buffer): boolean => payload.length === 0 || (payload.length === 1 && payload[0] === NIL);

const PAYLOADS: Record<keyof Messages, (payload: Buffer) => boolean> = {
  start: isNothing,
  rematch: isNothing,
  pause: (payload) => payload.length === 1 && (payload[0] === FALSE || payload[0] === TRUE),
  watch: (payload) =>
    payload[0] === STR8
      ? payload[1] <= MAX_ID_BYTES && payload.length === 2 + payload[1]
      : payload.length <= MAX_ID_BYTES && payload[0] === FIXSTR + payload.length - 1,
};

/** Splits off the string or number that names a message. Undefined if there is none, whole. */
function splitType(rest: Buffer): { type: string; payload: Buffer } | undefined {
  const [head] = rest;
  const short = head >= FIXSTR && head < NIL;
  let end = NUMBER_WIDTHS[head];
  if (short) end = 1 + head - FIXSTR;
  else if (head === STR8) end = 2 + rest[1];
  if (!(end <= rest.length)) return undefined;
  return { type: short ? rest.toString("latin1", 1, end) : "", payload: rest.subarray(end) };
}

/** What a client's frame is, or undefined if it is nothing that a client may send. */
export function kindOf(frame: Buffer): FrameKind | undefined {
  switch (frame[0]) {
    case Protocol.ROOM_INPUT_RELIABLE:
      return isInput(frame) ? "input" : undefined;
    case Protocol.JOIN_ROOM:
      return frame.length === 1 ? "joined" : undefined;
    case Protocol.PING:
    case Protocol.LEAVE_ROOM:
      return frame.length === 1 ? "other" : undefined;
    case Protocol.ROOM_DATA: {
      const message = splitType(frame.subarray(1));
      if (!message) return undefined;
      const { type, payload } = message;
      return Object.hasOwn(PAYLOADS, type) && PAYLOADS[type as keyof Messages](payload) ? "other" : "unknown";
    }
    case Protocol.ROOM_DATA_BYTES:
      return splitType(frame.subarray(1)) && "unknown";
    case Protocol.ROOM_REQUEST: {
      const request = frame.length > 1 ? splitType(frame.subarray(1 + NUMBER_WIDTHS[frame[1]])) : undefined;
      return request && (request.type === "map" && isNothing(request.payload) ? "map" : "unknown");
    }
    default:
      return undefined;
  }
}

/** The answer to a message or request that is turned down. The SDK gives it to `onError`, or rejects the request. */
export function refusalFor(frame: Buffer, detail: string): Buffer {
  const code = RefusalStatus["bad-request"];
  const message = `bad-request: ${detail}`;
  if (frame[0] !== Protocol.ROOM_REQUEST) return getMessageBytes[Protocol.ERROR](code, message);
  const requestId = decode.number(frame, { offset: 1 });
  return getMessageBytes[Protocol.ROOM_RESPONSE](requestId, ResponseStatus.ERROR, { code, message });
}
