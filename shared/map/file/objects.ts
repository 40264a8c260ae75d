import { MAX_PROPERTY_DEPTH, type MapObjectOptions, OBJECT_SHAPES, type PropertyValue } from "../objects.ts";
import { type Field, isRecord } from "./field.ts";

const KEYS = ["id", "name", "class", "layer", "shape", "x", "y", "width", "height", "rotation", "points", "properties"];

function readValue(field: Field, depth: number): PropertyValue {
  if (depth > MAX_PROPERTY_DEPTH) throw field.error(`properties nest over ${MAX_PROPERTY_DEPTH} deep: flatten them`);
  if (Array.isArray(field.value)) return field.items().map((item) => readValue(item, depth + 1));
  if (isRecord(field.value)) return readMembers(field, depth);
  if (!field.present) throw field.error("a property cannot be null: give it a value, or remove it");
  return typeof field.value === "number" ? field.number() : (field.value as string | boolean);
}

function readMembers(field: Field, depth: number): Record<string, PropertyValue> {
  return Object.fromEntries(field.keys().map((name) => [name, readValue(field.get(name), depth + 1)]));
}

/** The "objects" of a native file. */
export function readObjects(list: Field): MapObjectOptions[] {
  return list.items().map((object) => {
    object.refuseOtherKeys(KEYS);
    const shape = object.get("shape");
    const points = object.get("points").items();
    return {
      id: object.get("id").number(0),
      name: object.get("name").text(""),
      class: object.get("class").text(""),
      layer: object.get("layer").text(""),
      shape: shape.present ? shape.choice(OBJECT_SHAPES) : undefined,
      x: object.get("x").number(),
      y: object.get("y").number(),
      width: object.get("width").number(0),
      height: object.get("height").number(0),
      rotation: object.get("rotation").number(0),
      points: points.map((point) => ({ x: point.get("x").number(), y: point.get("y").number() })),
      properties: readMembers(object.get("properties"), 0),
    };
  });
}
