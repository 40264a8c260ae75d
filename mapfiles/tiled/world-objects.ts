import { boundsOf } from "../../shared/grid/layout.ts";
import type { MapObject, MapObjectOptions } from "../../shared/map/objects.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { Ground } from "./ground.ts";
import type { ObjectLayer, Properties, TiledObject } from "./model.ts";
import { between, distance, footprintOf } from "./placement.ts";

function geometryOf(ground: Ground, layer: ObjectLayer, object: TiledObject): MapObjectOptions {
  const { map, board } = ground;
  const toWorld = (point: Point): Point => {
    const { x, y } = ground.toBoard(layer, point);
    return { x: x * board.unitsPerPixel.x, y: y * board.unitsPerPixel.y };
  };
  const { shape, tile, width, height } = object;
  if (!tile && (shape === "polygon" || shape === "polyline") && object.points.length > 0) {
    const points = footprintOf(map, board, object).map(toWorld);
    const box = boundsOf(points);
    return { ...box, x: box.x + box.width / 2, y: box.y + box.height / 2, shape, points };
  }
  // Before Tiled had points, people marked places with rectangles of no size.
  if (!tile && (shape === "point" || (width === 0 && height === 0))) return { ...toWorld(object), shape: "point" };
  const [a, b, c, d] = footprintOf(map, board, { ...object, shape: "rectangle" }).map(toWorld);
  return {
    ...between(a, c),
    shape: shape === "ellipse" || shape === "capsule" ? shape : "rectangle",
    width: distance(a, b),
    height: distance(a, d),
    rotation: ((object.rotationDegrees % 360) * Math.PI) / 180,
  };
}

/** The objects of all layers as a mode sees them, in the editor's order from the bottom layer up. */
export function objectsOf(ground: Ground): MapObjectOptions[] {
  const records = new Map<Properties, MapObject["properties"]>();
  const recordOf = (properties: Properties): MapObject["properties"] => {
    const record =
      records.get(properties) ?? Object.fromEntries([...properties].map(([name, { value }]) => [name, value]));
    records.set(properties, record);
    return record;
  };
  const layers = ground.map.layers.filter((layer) => layer.kind === "objects");
  return layers.flatMap((layer) =>
    layer.objects.map((object) => {
      const { id, name, type, points, properties } = object;
      ground.steps.spend(20 * points.length);
      return {
        id,
        name,
        class: type,
        layer: layer.name,
        ...geometryOf(ground, layer, object),
        properties: recordOf(properties),
      };
    }),
  );
}
