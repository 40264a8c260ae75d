import { svgNumber, svgPair } from "../../shared/map/svg/outline.ts";
import type { Point, Rect } from "../../shared/space/vector.ts";

/** The game's own colours. Each picture brings its background, so it reads the same on light and dark pages. */
export const INK = {
  paper: "#0b1024",
  panel: "#18203f",
  line: "#56659f",
  wall: "#6174bd",
  slow: "#14605f",
  text: "#e8edff",
  faint: "#a3b0e0",
  cyan: "#4de3ff",
  amber: "#ffb84d",
  pink: "#ff7ab8",
};

type Attributes = Record<string, string | number>;

export function element(name: string, attributes: Attributes, content?: string): string {
  const list = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? svgNumber(value) : value}"`)
    .join("");
  return content === undefined ? `<${name}${list}/>` : `<${name}${list}>${content}</${name}>`;
}

/** Text centred on a point. */
export function label({ x, y }: Point, words: string, size = 14, fill = INK.text): string {
  return element("text", { x, y: y + size / 3, "font-size": size, fill }, words);
}

export function polygon(corners: Point[], look: Attributes): string {
  return element("path", { d: `M${corners.map(svgPair).join(" ")}Z`, ...look });
}

export function dot({ x, y }: Point, radius: number, look: Attributes): string {
  return element("circle", { cx: x, cy: y, r: radius, ...look });
}

/** A line through some points, with a head at the last. */
export function arrow(points: Point[], color: string): string {
  const [before, tip] = points.slice(-2);
  const length = Math.hypot(tip.x - before.x, tip.y - before.y);
  const [x, y] = [(tip.x - before.x) / length, (tip.y - before.y) / length];
  const barbs = [-4, 4].map((side) => ({ x: tip.x - 9 * x + side * y, y: tip.y - 9 * y - side * x }));
  const shaft = element("path", { d: `M${points.map(svgPair).join(" ")}`, stroke: color, "stroke-width": 1.5 });
  return shaft + polygon([tip, ...barbs], { fill: color });
}

/** Shows the rectangle `view` of a drawing in the rectangle `box` of the picture, and nothing outside it. */
export function viewport(box: Rect, view: Rect, parts: string[]): string {
  const viewBox = [view.x, view.y, view.width, view.height].map(svgNumber).join(" ");
  return element("svg", { ...box, viewBox, "aria-hidden": "true" }, parts.join("\n"));
}

export function picture(title: string, width: number, height: number, parts: string[]): string {
  const root = { xmlns: "http://www.w3.org/2000/svg", viewBox: `0 0 ${width} ${height}`, width, height };
  const look = { fill: "none", "font-family": "Helvetica, Arial, sans-serif", "text-anchor": "middle" };
  const body = [element("title", {}, title), element("rect", { width, height, rx: 10, fill: INK.paper }), ...parts];
  return `${element("svg", { ...root, ...look }, `\n${body.join("\n")}\n`)}\n`;
}
