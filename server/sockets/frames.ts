// Colyseus's decoders trust their input: a few bytes can make them throw, print, allocate gigabytes or never return.
// So a frame reaches them only if it matches, byte for byte, the small grammar of what a client may say.
import { getMessageBytes, Protocol, ResponseStatus } from "@colyseus/core";
import { decode, Metadata, OPERATION } from "@colyseus/schema";
import { InputMessage, SHORT_MOTION } from "../../shared/protocol/input.ts";
import type { Messages } from "../../shared/protocol/room.ts";
import type { Refusal } from "../guards/refusal.ts";

/**
 * `ring` is several inputs in one frame. `message` is for the mode, and `unknown` is a message or request that an SDK can
 * send but the protocol lacks. Neither of those may reach Colyseus's decoder.
 */
export type FrameKind = "input" | "ring" | "joined" | "map" | "shortMotion" | "message" | "other" | "unknown";

const MAX_ID_BYTES = 32;
const [NIL, FALSE, TRUE, FIXSTR, STR8, STR16] = [0xc0, 0xc2, 0xc3, 0xa0, 0xd9, 0xda];
const [EMPTY_MAP, EMPTY_LIST] = [0x80, 0x90];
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
function isInput(frame: Buffer, start: number): boolean {
  let seen = 0;
  let at = start;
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

/** Reads a whole number from 0 up, and moves the cursor past it. Undefined if there is none, whole. */
function readCount(frame: Buffer, cursor: { offset: number }): number | undefined {
  if (!(cursor.offset + NUMBER_WIDTHS[frame[cursor.offset]] <= frame.length)) return undefined;
  const count = decode.number(frame, cursor);
  return Number.isSafeInteger(count) && count >= 0 ? count : undefined;
}

/** What an SDK sends in its `unreliable` mode: the number of the first input, then the last few, each after its length. */
export function splitRing(frame: Buffer): { firstNumber: number; inputs: Buffer[] } | undefined {
  const cursor = { offset: 1 };
  const firstNumber = readCount(frame, cursor);
  if (firstNumber === undefined) return undefined;
  const inputs: Buffer[] = [];
  while (cursor.offset < frame.length) {
    const length = readCount(frame, cursor);
    if (length === undefined || cursor.offset + length > frame.length) return undefined;
    const input = frame.subarray(cursor.offset, cursor.offset + length);
    if (!isInput(input, 0)) return undefined;
    inputs.push(input);
    cursor.offset += length;
  }
  return { firstNumber, inputs };
}

/** The native SDK cannot send a message without a payload, and Lua cannot tell an empty map from an empty list. */
const isNothing = (payload: Buffer): boolean =>
  payload.length === 0 || (payload.length === 1 && [NIL, EMPTY_MAP, EMPTY_LIST].includes(payload[0]));

/** The Defold SDK follows a lone code with a zero byte. */
const isLoneCode = (frame: Buffer): boolean => frame.length === 1 || (frame.length === 2 && frame[1] === 0);

const PAYLOADS: Record<keyof Messages, (payload: Buffer) => boolean> = {
  start: isNothing,
  rematch: isNothing,
  pause: (payload) => payload.length === 1 && (payload[0] === FALSE || payload[0] === TRUE),
  watch: (payload) =>
    payload[0] === STR8
      ? payload[1] <= MAX_ID_BYTES && payload.length === 2 + payload[1]
      : payload.length <= MAX_ID_BYTES && payload[0] === FIXSTR + payload.length - 1,
};

/** Splits off the string or number that names a message. A number's name is "". Undefined if there is none, whole. */
export function splitType(rest: Buffer): { type: string; payload: Buffer } | undefined {
  const [head] = rest;
  let [start, length] = [NUMBER_WIDTHS[head], 0];
  if (head >= FIXSTR && head < NIL) [start, length] = [1, head - FIXSTR];
  else if (head === STR8) [start, length] = [2, rest[1]];
  // Schema writes this length with its low byte first, and the native SDK with its high byte first. Neither names a message.
  else if (head === STR16) return { type: "", payload: rest.subarray(rest.length) };
  const end = start + length;
  return end <= rest.length ? { type: rest.toString("latin1", start, end), payload: rest.subarray(end) } : undefined;
}

function kindOfMessage({ type, payload }: { type: string; payload: Buffer }): FrameKind {
  if (type === SHORT_MOTION) return isNothing(payload) ? "shortMotion" : "unknown";
  if (Object.hasOwn(PAYLOADS, type)) return PAYLOADS[type as keyof Messages](payload) ? "other" : "unknown";
  return type === "" ? "unknown" : "message";
}

/** What a client's frame is, or undefined if it is nothing that a client may send. */
export function kindOf(frame: Buffer): FrameKind | undefined {
  switch (frame[0]) {
    case Protocol.ROOM_INPUT_RELIABLE:
      return isInput(frame, 1) ? "input" : undefined;
    case Protocol.ROOM_INPUT_UNRELIABLE:
      return splitRing(frame) && "ring";
    case Protocol.JOIN_ROOM:
      return isLoneCode(frame) ? "joined" : undefined;
    case Protocol.PING:
    case Protocol.LEAVE_ROOM:
      return isLoneCode(frame) ? "other" : undefined;
    case Protocol.ROOM_DATA: {
      const message = splitType(frame.subarray(1));
      return message && kindOfMessage(message);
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
export function refusalFor(frame: Buffer, { code, message }: Refusal): Buffer {
  if (frame[0] !== Protocol.ROOM_REQUEST) return getMessageBytes[Protocol.ERROR](code, message);
  const requestId = decode.number(frame, { offset: 1 });
  return getMessageBytes[Protocol.ROOM_RESPONSE](requestId, ResponseStatus.ERROR, { code, message });
}
