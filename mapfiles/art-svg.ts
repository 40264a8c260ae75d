import { inflateRawSync } from "node:zlib";
import type { GameMap } from "../shared/map/game-map.ts";
import { element } from "../shared/map/svg/element.ts";
import type { Terrain } from "../shared/map/terrain.ts";
import type { ArtFrame, ArtLayer, ArtPicture, MapArt } from "../shared/map/tile-art.ts";
import { cellLeft, cellTop, type Matrix } from "../shared/map/tile-layout.ts";
import type { ServedArt } from "./tiled/art.ts";
import { compose, scaling, translation } from "./tiled/placement.ts";

/** Viewers take minutes over more. */
export const MAX_SVG_PICTURES = 250_000;

type Placed = [picture: ArtPicture, left: number, top: number];

function counting(length: number, direction: number): number[] {
  return Array.from({ length }, (_, n) => (direction > 0 ? n : length - 1 - n));
}

/** A layer's pictures, in the order that the editor draws them. */
function* placed(layer: ArtLayer, { layout, order, tiles }: MapArt, { columns, rows }: Terrain): Iterable<Placed> {
  if (layer.kind !== "tiles") {
    for (const picture of layer.pictures) yield [picture, 0, 0];
    return;
  }
  const cells = inflateRawSync(Buffer.from(layer.cells, "base64"));
  // Within a row, the columns that sit lower are drawn last.
  const across = counting(columns, order.x).sort((a, b) => cellTop(layout, a, 0) - cellTop(layout, b, 0));
  for (const row of counting(rows, order.y)) {
    for (const column of across) {
      const number = cells.readUInt16LE(2 * (row * columns + column));
      if (number === 0) continue;
      const bottom = cellTop(layout, column, row) + layout.height;
      yield [tiles[number - 1], cellLeft(layout, column, row) + layer.offset.x, bottom + layer.offset.y];
    }
  }
}

/** Filter steps that clear every pixel of one colour. */
function keyOut(colour: number[], input: string, result: string): string {
  const differs = ["R", "G", "B"].map((channel, n) => {
    const table = Array.from({ length: 256 }, (_, level) => Number(level !== colour[n]));
    return element(`feFunc${channel}`, { type: "discrete", tableValues: table.join(" ") });
  });
  return [
    element("feComponentTransfer", { in: input }, differs.join("")),
    element("feColorMatrix", { values: "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 1 1 0 0" }),
    element("feComposite", { in: input, operator: "in", result }),
  ].join("");
}

/** A layer's tint and the transparent colours of its images, or "" if it needs no filter. */
function filterOf(id: string, [red, green, blue]: number[], transparent: number[][]): string {
  const steps = transparent.map((colour, n) => keyOut(colour, n === 0 ? "SourceGraphic" : `key${n - 1}`, `key${n}`));
  const tint = `${red} 0 0 0 0 0 ${green} 0 0 0 0 0 ${blue} 0 0 0 0 0 1 0`;
  if (red * green * blue < 1) steps.push(element("feColorMatrix", { values: tint }));
  return steps.length > 0 ? element("filter", { id, "color-interpolation-filters": "sRGB" }, steps.join("")) : "";
}

const matrixText = (matrix: Matrix): string => `matrix(${matrix.map((value) => +value.toFixed(5)).join(" ")})`;

/** A Tiled map's art as SVG in world units, with its images inside. Undefined if it has too many pictures for that. */
export function artAsSvg({ art, images }: ServedArt, { space, terrain }: GameMap): string | undefined {
  const fileOf = (index: number) =>
    images.find(({ id }) => art.images[index].address.endsWith(id)) as (typeof images)[0];
  const definitions = images.map(({ id, type, width, height, bytes }) =>
    element("image", {
      id: `image-${id}`,
      style: "image-rendering:pixelated",
      width,
      height,
      "xlink:href": `data:${type};base64,${bytes.toString("base64")}`,
    }),
  );
  const frameIds = new Map<string, string>();
  const idOf = ({ image, x, y, width, height }: ArtFrame): string => {
    const viewBox = `${x} ${y} ${width} ${height}`;
    const known = frameIds.get(`${image} ${viewBox}`);
    if (known) return known;
    const id = `frame${frameIds.size}`;
    frameIds.set(`${image} ${viewBox}`, id);
    definitions.push(
      element(
        "pattern",
        { id, viewBox, width, height, patternUnits: "userSpaceOnUse" },
        element("use", { "xlink:href": `#image-${fileOf(image).id}` }),
      ),
    );
    return id;
  };

  let count = 0;
  const groups: string[] = [];
  for (const layer of art.layers) {
    const shapes: string[] = [];
    const transparent = new Map<string, number[]>();
    for (const [{ frames, matrix }, left, top] of placed(layer, art, terrain as Terrain)) {
      if (++count > MAX_SVG_PICTURES) return undefined;
      const [frame] = frames;
      const colour = art.images[frame.image].transparent;
      if (colour) transparent.set(`${colour}`, colour);
      const transform = matrixText(compose(translation(left, top), matrix, scaling(1 / frame.width, 1 / frame.height)));
      shapes.push(
        element("rect", { width: frame.width, height: frame.height, fill: `url(#${idOf(frame)})`, transform }),
      );
    }
    const id = `filter${groups.length}`;
    const filter = filterOf(id, layer.tint, [...transparent.values()]);
    definitions.push(filter);
    groups.push(
      element("g", { opacity: layer.opacity, ...(filter && { filter: `url(#${id})` }) }, `\n${shapes.join("\n")}\n`),
    );
  }

  const [red, green, blue, alpha] = art.background ?? [0, 0, 0, 0];
  const background = {
    width: space.width,
    height: space.height,
    fill: `rgb(${red},${green},${blue})`,
    opacity: alpha / 255,
  };
  // Tiles are rectangles filled with patterns, since only those can have hard edges. Smooth ones show as hairlines.
  const look = { "shape-rendering": "crispEdges" };
  return [
    element("defs", {}, `\n${definitions.filter(Boolean).join("\n")}\n`),
    element("rect", background),
    element("g", { class: "art", transform: `scale(${art.unitsPerPixel})`, ...look }, `\n${groups.join("\n")}\n`),
  ].join("\n");
}
