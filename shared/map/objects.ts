import { snap } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";
import { quote } from "../text/quote.ts";

export const OBJECT_SHAPES = ["point", "rectangle", "ellipse", "capsule", "polygon", "polyline"] as const;
/** As compact JSON. Every replay of a map carries its objects. */
export const MAX_OBJECT_BYTES = 4 * 1024 * 1024;
/** Leaves a map file room for the levels above an object's properties. */
export const MAX_PROPERTY_DEPTH = 16;

export type PropertyValue =
  string | number | boolean | readonly PropertyValue[] | { readonly [name: string]: PropertyValue };

/** Something that a map's author placed, for a mode to read. The engine gives it no meaning. */
export interface MapObject {
  /** The editor's number for it, by which a property of another object may refer to it; 0 if it has none. */
  readonly id: number;
  readonly name: string;
  readonly class: string;
  /** The name of its layer in the editor. */
  readonly layer: string;
  readonly shape: (typeof OBJECT_SHAPES)[number];
  /** Its centre, in world units. */
  readonly x: number;
  readonly y: number;
  /** Its size before it is turned. For a polygon or a polyline, the size of the box round its points. */
  readonly width: number;
  readonly height: number;
  /** In radians, clockwise about the centre. */
  readonly rotation: number;
  /** The corners of a polygon or a polyline, in the world. Empty for other shapes. */
  readonly points: readonly Readonly<Point>[];
  readonly properties: { readonly [name: string]: PropertyValue };
}

/** Only the place is needed. The shape is then a rectangle if there is a size, a polygon if there are points, or a point. */
export type MapObjectOptions = Partial<MapObject> & Point;

function frozenValue(value: unknown, depth: number): PropertyValue {
  if (typeof value === "string" || typeof value === "boolean") return value;
  // JSON has no -0, and a replay must give a mode the same number.
  if (Number.isFinite(value)) return (value as number) + 0;
  if (typeof value !== "object" || value === null) {
    throw new TypeError(`a property is text, a number, true, false, or a list or an object of those, not ${value}`);
  }
  if (depth > MAX_PROPERTY_DEPTH) throw new RangeError(`its properties nest over ${MAX_PROPERTY_DEPTH} deep`);
  if (Array.isArray(value)) return Object.freeze(Array.from(value, (item) => frozenValue(item, depth + 1)));
  const members = Object.entries(value).map(([name, member]) => [name, frozenValue(member, depth + 1)]);
  return Object.freeze(Object.fromEntries(members));
}

function finite(name: string, value: number): number {
  if (Number.isFinite(value)) return value + 0;
  throw new RangeError(`"${name}" must be a number, not ${value}`);
}

const exact = (name: string, value: number): number => finite(name, snap(finite(name, value)));

function impliedShape({ width, height, points }: Partial<MapObject>): MapObject["shape"] {
  if (points?.length) return "polygon";
  return width || height ? "rectangle" : "point";
}

function frozenObject(options: MapObjectOptions): MapObject {
  const { shape = impliedShape(options), points = [], properties = {} } = options;
  if (!OBJECT_SHAPES.includes(shape)) {
    throw new RangeError(`${quote(`${shape}`)} is no shape: choose from ${OBJECT_SHAPES.join(", ")}`);
  }
  return Object.freeze({
    id: finite("id", options.id ?? 0),
    name: `${options.name ?? ""}`,
    class: `${options.class ?? ""}`,
    layer: `${options.layer ?? ""}`,
    shape,
    x: exact("x", options.x),
    y: exact("y", options.y),
    width: exact("width", options.width ?? 0),
    height: exact("height", options.height ?? 0),
    rotation: finite("rotation", options.rotation ?? 0),
    points: Object.freeze(points.map(({ x, y }) => Object.freeze({ x: exact("x", x), y: exact("y", y) }))),
    properties: frozenValue({ ...properties }, 0) as MapObject["properties"],
  });
}

/** Every room on a map shares its objects, so a mode gets ones that it cannot change. */
export function frozenObjects(list: readonly MapObjectOptions[] = []): readonly MapObject[] {
  if (!Array.isArray(list)) throw new TypeError('"objects" must be a list, such as [{ name: "goal", x: 0, y: 0 }]');
  let bytes = 0;
  const objects = list.map((options, index) => {
    let object: MapObject;
    try {
      object = frozenObject(options);
    } catch (cause) {
      throw new RangeError(`object ${index}: ${(cause as Error).message}`, { cause });
    }
    bytes += JSON.stringify(withoutDefaults(object)).length;
    if (bytes > MAX_OBJECT_BYTES) throw new TooManyObjectsError();
    return object;
  });
  return Object.freeze(objects);
}

export class TooManyObjectsError extends RangeError {
  constructor() {
    super(`the objects and their properties take over ${MAX_OBJECT_BYTES / 1024 / 1024} MB: use fewer`);
  }
}

/** The least from which `createMap` makes the same object. */
export function withoutDefaults(object: MapObject): MapObjectOptions {
  const stated = Object.entries(object).filter(([key, value]) => {
    if (key === "x" || key === "y") return true;
    if (key === "shape") return value !== impliedShape(object);
    return typeof value === "object" ? Object.keys(value).length > 0 : Boolean(value);
  });
  return Object.fromEntries(stated) as MapObjectOptions;
}
