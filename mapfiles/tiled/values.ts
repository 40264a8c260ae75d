import type { Field } from "../../shared/map/file/field.ts";
import { type ImageSource, MAX_COORDINATE } from "./model.ts";

export function readPixels(field: Field, fallback = 0): number {
  const value = field.number(fallback);
  if (Math.abs(value) <= MAX_COORDINATE) return value;
  throw field.error(`${value} is too far out: keep within ${MAX_COORDINATE} pixels of the origin`);
}

/** Red, green, blue and alpha, each 0 to 255, from Tiled's #RRGGBB or #AARRGGBB. */
export function readColour(field: Field): number[] | null {
  const digits = /^#?([\da-f]{2})?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(field.text("").trim());
  return digits && [digits[2], digits[3], digits[4], digits[1] ?? "ff"].map((pair) => Number.parseInt(pair, 16));
}

export function readImage(holder: Field, owner: string): ImageSource | undefined {
  const reference = holder.get("image").text("");
  return reference ? { owner, reference, transparent: readColour(holder.get("transparentcolor")) } : undefined;
}

/** Tiled 1.9 alone says `class`. */
export function readType(holder: Field): string {
  return holder.get("type").text("") || holder.get("class").text("");
}
