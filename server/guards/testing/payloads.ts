import { Room } from "@colyseus/sdk";
import fc from "fast-check";

const room = new Room("match");
/** The protocol's code, and the type "t" with its length. */
const HEADER_BYTES = 3;

/** The payload that the JavaScript SDK puts on the wire for a value. */
export function sentBySdk(value) {
  let payload;
  room.connection = {
    isOpen: true,
    send(frame) {
      payload = Buffer.from(frame.subarray(HEADER_BYTES));
    },
  };
  room.send("t", value);
  return payload;
}

const marks = fc.constantFrom(0x40, 0x72, 0x81, 0x91, 0xa1, 0xc1, 0xc7, 0xcb, 0xcf, 0xd4, 0xdb, 0xdd, 0xdf, 0xff);
const byte = fc.oneof(marks, fc.nat(255));
const sound = fc
  .constantFrom({ text: "héllo" }, [{ a: 1.5 }, { a: [-70] }], "hi", { text: { text: null } })
  .map(sentBySdk);

/** Noise that is rich in MessagePack's marks, and sound payloads with one byte changed or their end cut off. */
export const PAYLOADS = fc.oneof(
  fc.array(byte, { maxLength: 40 }).map((bytes) => Buffer.from(bytes)),
  fc.tuple(sound, fc.nat(), byte).map(([bytes, at, value]) => Buffer.from(bytes.with(at % bytes.length, value))),
  fc.tuple(sound, fc.nat()).map(([bytes, at]) => bytes.subarray(0, at % bytes.length)),
);
