import { createHash } from "node:crypto";
import { LIMITS } from "./limits.ts";

export interface ImageFile {
  /** Follows from the content, and is all that a request can ask for. */
  id: string;
  type: string;
  width: number;
  height: number;
  bytes: Buffer;
}

type Size = [width: number, height: number];

function jpegSize(bytes: Buffer): Size {
  for (let at = 2; bytes[at] === 0xff; at += bytes[at + 1] === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2)) {
    const marker = bytes[at + 1];
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)];
  }
  return [0, 0];
}

function webpSize(bytes: Buffer): Size {
  const flavour = bytes.toString("latin1", 15, 16);
  if (flavour === "X") return [bytes.readUIntLE(24, 3) + 1, bytes.readUIntLE(27, 3) + 1];
  if (flavour === "L") return [(bytes.readUInt32LE(21) & 0x3fff) + 1, ((bytes.readUInt32LE(21) >> 14) & 0x3fff) + 1];
  return [bytes.readUInt16LE(26) & 0x3fff, bytes.readUInt16LE(28) & 0x3fff];
}

function bmpSize(bytes: Buffer): Size {
  // The oldest header has 16-bit sizes. In the others, a negative height means that rows run from the top.
  if (bytes[14] === 12) return [bytes.readUInt16LE(18), bytes.readUInt16LE(20)];
  return [bytes.readInt32LE(18), Math.abs(bytes.readInt32LE(22))];
}

/** Signatures are in hex. SVG is left out: it can hold scripts, which would run as the game's page. */
const FORMATS: { type: string; signature: RegExp; size(bytes: Buffer): Size }[] = [
  { type: "png", signature: /^89504e470d0a1a0a.{8}49484452/, size: (b) => [b.readUInt32BE(16), b.readUInt32BE(20)] },
  { type: "jpeg", signature: /^ffd8ff/, size: jpegSize },
  { type: "gif", signature: /^474946383[79]61/, size: (b) => [b.readUInt16LE(6), b.readUInt16LE(8)] },
  { type: "webp", signature: /^52494646.{8}57454250565038/, size: webpSize },
  { type: "bmp", signature: /^424d.{26}000000/, size: bmpSize },
];

/** Goes by the bytes and never by the name, so that a map cannot make the server hand out any other kind of file. */
export function identifyImage(bytes: Buffer): ImageFile {
  const format = FORMATS.find(({ signature }) => signature.test(bytes.toString("hex", 0, 32)));
  if (!format) throw new Error("it is not a PNG, JPEG, GIF, WebP or BMP image");
  let [width, height] = [0, 0];
  try {
    [width, height] = format.size(bytes);
  } catch {
    // It ends inside its header.
  }
  if (width <= 0 || height <= 0) throw new Error("it is damaged");
  if (width * height > LIMITS.imagePixels) throw new Error(`at ${width} by ${height} it is over 16384 by 16384 pixels`);
  const id = `${createHash("sha256").update(bytes).digest("hex").slice(0, 32)}.${format.type}`;
  return { id, type: `image/${format.type}`, width, height, bytes };
}
