import type { Field } from "../../shared/map/file/field.ts";
import {
  type ImageSource,
  LIKELY_SOLID_PROPERTIES,
  MAX_COORDINATE,
  type Properties,
  SOLID_PROPERTIES,
} from "./model.ts";

/** The only properties that mean anything here. Keeping no others makes it cheap to inherit them. */
const KNOWN = new Set([...SOLID_PROPERTIES, ...LIKELY_SOLID_PROPERTIES, "slow", "edgex", "edgey", "unitsperpixel"]);

/** Tiled 1.2 and later write a list; earlier versions wrote an object. Later `defaults` beat earlier ones. */
export function readProperties(field: Field, ...defaults: (Properties | undefined)[]): Properties {
  const properties = new Map(defaults.flatMap((inherited) => [...(inherited ?? [])]));
  const entries: [string, Field][] = Array.isArray(field.value)
    ? field.items().map((property) => [property.get("name").text(""), property.get("value")])
    : field.keys().map((key) => [key, field.get(key)]);
  for (const [name, value] of entries) {
    const key = name.trim().toLowerCase();
    if (KNOWN.has(key)) properties.set(key, value.labelled(name));
  }
  return properties;
}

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

/** The words of a name in lower case, however they are joined. */
export function wordsOf(name: string): string[] {
  return (
    name
      .slice(0, 200)
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}
