import type { Field } from "../../shared/map/file/field.ts";
import type { Tile, TiledObject } from "./model.ts";
import { NO_PROPERTIES, type PropertyReader } from "./properties.ts";
import { readPixels, readType } from "./values.ts";

export const BLANK_OBJECT: TiledObject = {
  id: 0,
  name: "",
  type: "",
  shape: "rectangle",
  x: 0,
  y: 0,
  width: 0,
  height: 0,
  points: [],
  rotationDegrees: 0,
  visible: true,
  properties: NO_PROPERTIES,
};

function readShape(object: Field): Partial<TiledObject> {
  for (const shape of ["polygon", "polyline"] as const) {
    if (!object.get(shape).present) continue;
    const points = object.get(shape).items();
    return { shape, points: points.map((point) => ({ x: readPixels(point.get("x")), y: readPixels(point.get("y")) })) };
  }
  if (object.get("text").present) return { shape: "text" };
  const shape = (["ellipse", "capsule", "point"] as const).find((key) => object.get(key).flag());
  return shape ? { shape } : {};
}

/** An exporter writes NaN as null, and that must not pass for 0, as a missing coordinate does. */
function readPlace(object: Field, key: "x" | "y"): number {
  const field = object.get(key);
  if (!field.present && object.keys().includes(key)) throw field.error(`"${key}" must be a number, not null`);
  return readPixels(field);
}

/** What the object does not state comes from its template, then from its tile, and then from its class. */
export function readObject(
  object: Field,
  properties: PropertyReader,
  tileOf?: (gid: number) => Tile | undefined,
  template = BLANK_OBJECT,
): TiledObject {
  const gid = object.get("gid").integer(-(2 ** 31), 2 ** 32 - 1, 0);
  const tile = gid === 0 ? template.tile : tileOf?.(gid >>> 0);
  const details = tile?.tileset.details.get(tile.id);
  const type = readType(object) || template.type || (details?.type ?? "");
  const id = Number(object.get("id").value);
  return {
    ...template,
    ...readShape(object),
    name: object.get("name").text(template.name),
    id: Number.isSafeInteger(id) ? id : 0,
    type,
    x: readPlace(object, "x"),
    y: readPlace(object, "y"),
    width: readPixels(object.get("width"), template.width),
    height: readPixels(object.get("height"), template.height),
    rotationDegrees: object.get("rotation").number(template.rotationDegrees),
    visible: object.get("visible").flag(template.visible),
    tile,
    properties: properties.read(object.get("properties"), type, details?.properties, template.properties),
  };
}
