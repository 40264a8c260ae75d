import type { GameMap } from "../game-map.ts";
import type { MapObject } from "../objects.ts";
import { COLORS } from "./colors.ts";
import { element, escaped } from "./element.ts";
import { svgNumber, svgPair } from "./outline.ts";

/** More than this would hide the ground. */
const MAX_DRAWN = 4096;

function shapeOf(object: MapObject, pixel: number, title: string): string {
  const { shape, x, y, width, height, points } = object;
  if (shape === "polygon" || shape === "polyline") {
    return element(shape, { points: points.map((at) => svgPair({ x: at.x - x, y: at.y - y })).join(" ") }, title);
  }
  if (shape === "point") return element("circle", { r: 4 * pixel }, title);
  const rounding = {
    rectangle: {},
    ellipse: { rx: width / 2, ry: height / 2 },
    capsule: { rx: Math.min(width, height) / 2 },
  };
  return element("rect", { x: -width / 2, y: -height / 2, width, height, ...rounding[shape] }, title);
}

/** The outline of each object, which names it under the pointer. */
export function objectOutlines({ space, objects = [] }: GameMap, pixel: number): string[] {
  if (objects.length === 0) return [];
  const outlines = objects.slice(0, MAX_DRAWN).map((object) => {
    const label = [object.name, object.class && `(${object.class})`].filter(Boolean).join(" ") || object.layer;
    const degrees = object.points.length > 0 ? 0 : (object.rotation * 180) / Math.PI;
    const transform = `translate(${svgPair({ x: object.x - space.x, y: object.y - space.y })}) rotate(${svgNumber(degrees)})`;
    return element("g", { transform }, shapeOf(object, pixel, element("title", {}, escaped(label))));
  });
  const look = { fill: "none", stroke: COLORS.object, "stroke-width": pixel, "pointer-events": "all" };
  return [element("g", { class: "objects", ...look }, `\n${outlines.join("\n")}\n`)];
}
