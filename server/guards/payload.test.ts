import fc from "fast-check";
import { expect, test } from "vitest";
import { BadData } from "./client-data.ts";
import { readPayload } from "./payload.ts";
import { PAYLOADS, sentBySdk } from "./testing/payloads.ts";

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const viaJson = (value) => JSON.parse(JSON.stringify(value));

test("whatever the SDK sends of JSON's values is read back", () => {
  const scalar = fc.oneof(
    fc.constantFrom(null, true, false, 64, 127, -32, -33, 2 ** 32, -(2 ** 40)),
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.string({ unit: "grapheme", maxLength: 100 }),
  );
  // Few keys, so that shapes repeat, and the SDK refers back to a record that it has defined.
  const around = (inner) =>
    fc.oneof(inner, fc.array(inner, { maxLength: 20 }), fc.dictionary(fc.constantFrom("a", "é", "toString"), inner));
  fc.assert(
    fc.property(around(around(scalar)), (value) => {
      expect(viaJson(readPayload(sentBySdk(value)))).toEqual(viaJson(value));
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(readPayload(sentBySdk(undefined))).toBeUndefined();
  expect(readPayload(sentBySdk({ text: "hi", to: undefined }))).toEqual({ text: "hi" });
});

test.each([
  ["a map", "82 a1 61 01 a1 62 92 c3 c0", { a: 1, b: [true, null] }],
  ["a wide map", "de 0001 d9 01 61 da 0001 62", { a: "b" }],
  ["64-bit integers", "92 cf 0000000100000000 d3 ffffffffffffffff", [2 ** 32, -1]],
  ["a 32-bit float", "ca 3fc00000", 1.5],
])("%s, as other SDKs write, is read", (_name, bytes, value) => {
  expect(readPayload(hex(bytes))).toEqual(value);
});

test.each([
  ["an array that claims four billion items", hex("dd ffffffff 01"), /not well-formed/],
  ["a string that claims 4 GB", hex("db ffffffff 61"), /not well-formed/],
  ["bytes after the value", hex("01 01"), /not well-formed/],
  ["a chain of record definitions", hex("d47240".repeat(1300)), /not well-formed/],
  ["4,000 levels of arrays", hex("91".repeat(4000)), /more than 4 levels/],
  ["5 levels of objects", sentBySdk({ a: { a: { a: { a: {} } } } }), /more than 4 levels/],
  ["a key called __proto__", hex(`81 a9 ${Buffer.from("__proto__").toString("hex")} 80`), /__proto__/],
  ["a date", sentBySdk(new Date(0)), /something other than/],
  ["binary data", sentBySdk(Buffer.of(1)), /something other than/],
])("%s is refused", (_name, bytes, cause) => {
  expect(() => readPayload(bytes)).toThrow(cause);
});

test("of 5,000 damaged payloads, each is read or refused as bad data", () => {
  const outcomes = new Set();
  for (const bytes of fc.sample(PAYLOADS, { seed: 2, numRuns: 5000 })) {
    try {
      readPayload(bytes);
      outcomes.add("read");
    } catch (error) {
      outcomes.add(error instanceof BadData ? "refused" : `${error} from ${bytes.toString("hex")}`);
    }
  }
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});
