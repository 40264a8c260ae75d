import { expect, test } from "vitest";
import { identifyImage } from "./images.ts";

// Chromium writes the other formats, in e2e/tile-art.test.ts. These are headers for 300 by 21 pixels.
const BMP = "424d 00000000 00000000 36000000";
const bytesOf = (hex) => Buffer.from(hex.replaceAll(" ", ""), "hex");

test.each([
  ["GIF87a", "image/gif", "474946383761 2c01 1500 f00000"],
  ["GIF89a", "image/gif", "474946383961 2c01 1500 f00000"],
  ["a BMP", "image/bmp", `${BMP} 28000000 2c010000 15000000 0100 1800`],
  ["a BMP whose rows run from the top", "image/bmp", `${BMP} 7c000000 2c010000 ebffffff 0100 2000`],
  ["an OS/2 BMP", "image/bmp", `${BMP} 0c000000 2c01 1500 0100 1800`],
])("the size of %s is read", (_name, type, hex) => {
  expect(identifyImage(bytesOf(hex))).toMatchObject({ type, width: 300, height: 21 });
});

test.each([
  ["474946383961 2c01", /damaged/],
  [`${BMP} 28000000 d4feffff 15000000`, /damaged/],
  ["474946383961 ffff ffff", /65535 by 65535 it is over/],
])("the header %s is refused", (hex, message) => {
  expect(() => identifyImage(bytesOf(hex))).toThrow(message);
});
