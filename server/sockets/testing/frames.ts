import fc from "fast-check";

const text = (word) => [0xa0 + word.length, ...Buffer.from(word)];
const float = (value) => [...new Uint8Array(Float32Array.of(value).buffer)];

/** Frames that a client may send. */
export const WELL_FORMED = [
  [19],
  [
    19,
    0x80,
    ...float(Number.NaN),
    0x81,
    ...float(Infinity),
    0x82,
    ...float(-1e38),
    0x83,
    1,
    0x84,
    0xca,
    ...float(Number.NaN),
  ],
  [19, 0x84, 0xcb, ...new Uint8Array(Float64Array.of(-Infinity).buffer)],
  [19, 0x43],
  [19, 0x80, ...float(1), 0x85, 0xff, 0x86, 0xcd, 0x10, 0x01],
  [19, 0x86, 0xca, ...float(Infinity)],
  [19, 0x86, 0xff],
  [20, 3, 0, 2, 0x83, 1, 4, 0x85, 3, 0x86, 9],
  [13, ...text("shortMotion")],
  [13, ...text("say"), 0x81, ...text("text"), ...text("hello")],
  [13, ...text("say"), 0x92, 0xdc, 0, 1, 0xc0, 0xcb, 0x7f, 0xf0, 0, 0, 0, 0, 0, 0],
  [13, ...text("start")],
  [13, ...text("pause"), 0xc3],
  [13, ...text("watch"), ...text("__proto__")],
  [21, 0xcd, 0, 1, ...text("map")],
  [10],
  [10, 0],
  [18],
].map((bytes) => Buffer.from(bytes));

/** Bytes that mean "a very long something follows", or "switch to another object", to one decoder or another. */
const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xff, 0xdb, 0xdd, 0xdf, 0xc6, 0xc9, 0xce, 0xd2, 0xd4, 0xfe, 0));
const bytes = (maxLength) => fc.array(byte, { maxLength, size: "max" });
const code = fc.tuple(fc.integer({ min: 10, max: 22 }), fc.constantFrom(0, 0, 0x40, 0x80)).map(([a, b]) => a | b);

/** Noise, noise after a real code, and well-formed frames with a piece cut out or put in. */
export const FRAMES = fc
  .oneof(
    bytes(300),
    fc.tuple(code, bytes(12)).map(([first, rest]) => [first, ...rest]),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...WELL_FORMED), fc.nat(24), fc.nat(3), bytes(3))
        .map(([frame, at, cut, put]) => [...frame].toSpliced(at % (frame.length + 1), cut, ...put)),
    },
  )
  .map((frame) => Buffer.from(frame));
