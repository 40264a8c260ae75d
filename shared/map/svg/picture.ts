import { strFromU8, strToU8, zlibSync } from "fflate";
import type { Terrain } from "../terrain.ts";

const MAX_PIXELS = 2048;
const PNG_SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function chunk(type: string, data: ArrayLike<number>): string {
  const body = new Uint8Array(4 + data.length);
  body.set(strToU8(type));
  body.set(data, 4);
  let crc = -1;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return (
    String.fromCharCode(...bigEndian(data.length)) + strFromU8(body, true) + String.fromCharCode(...bigEndian(~crc))
  );
}

/** `indexAt` gives each pixel's place in `colors`. */
export function indexedPng(
  width: number,
  height: number,
  colors: readonly string[],
  indexAt: (x: number, y: number) => number,
): Uint8Array {
  // Each line begins with its filter type, 0.
  const lines = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) lines[y * (width + 1) + 1 + x] = indexAt(x, y);
  const palette = colors.flatMap((color) => bigEndian(Number.parseInt(color.slice(1), 16)).slice(1));
  const eightBitIndexed = [8, 3, 0, 0, 0];
  const png =
    String.fromCharCode(...PNG_SIGNATURE) +
    chunk("IHDR", [...bigEndian(width), ...bigEndian(height), ...eightBitIndexed]) +
    chunk("PLTE", palette) +
    chunk("IDAT", zlibSync(lines, { level: 3 })) +
    chunk("IEND", []);
  return strToU8(png, true);
}

/** A PNG data address with a pixel for each cell, or for every nth beyond 2048. `colors` is indexed by `Cell` value. */
export function pictureOf(
  { columns, rows, cells }: Pick<Terrain, "columns" | "rows" | "cells">,
  colors: readonly string[],
): string {
  const width = Math.min(columns, MAX_PIXELS);
  const height = Math.min(rows, MAX_PIXELS);
  const cellAt = (x: number, y: number): number =>
    Math.floor((y * rows) / height) * columns + Math.floor((x * columns) / width);
  const png = indexedPng(width, height, colors, (x, y) => cells[cellAt(x, y)]);
  return `data:image/png;base64,${btoa(strFromU8(png, true))}`;
}
