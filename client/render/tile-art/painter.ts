import { inflateSync } from "fflate";
import { boundsOf } from "../../../shared/grid/layout.ts";
import type { GameMap } from "../../../shared/map/game-map.ts";
import type { Terrain } from "../../../shared/map/terrain.ts";
import type { ArtFrame, ArtLayer, ArtPicture, MapArt } from "../../../shared/map/tile-art.ts";
import { boxCorners, cellLeft, cellTop, transform } from "../../../shared/map/tile-layout.ts";
import { Space } from "../../../shared/space/space.ts";
import type { Point, Rect } from "../../../shared/space/vector.ts";
import type { ArtImages } from "./images.ts";

/** How many cells beyond its own a tile is drawn over. */
const MAX_OVERHANG = 128;
const PICTURES_PER_STEP = 256;

function cornersOf({ matrix }: ArtPicture): Point[] {
  return boxCorners(1, 1).map((corner) => transform(matrix, corner));
}

function decodeCells(base64: string): DataView {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const { buffer, byteOffset, byteLength } = inflateSync(packed);
  return new DataView(buffer, byteOffset, byteLength);
}

/** One rectangle being painted. */
export interface PaintJob {
  context: CanvasRenderingContext2D;
  /** In the art's pixels. */
  area: Rect;
  /** Canvas pixels for each of the art's. */
  zoom: number;
  timeMs: number;
  /** When an animation in it next changes. Painting lowers this. */
  staleAtMs: number;
}

function frameAt({ frames }: ArtPicture, job: PaintJob): ArtFrame {
  const cycleMs = frames.length > 1 ? frames.reduce((sum, frame) => sum + frame.durationMs, 0) : 0;
  let leftMs = job.timeMs % cycleMs;
  for (const frame of cycleMs > 0 ? frames : []) {
    leftMs -= frame.durationMs;
    if (leftMs >= 0) continue;
    job.staleAtMs = Math.min(job.staleAtMs, job.timeMs - leftMs);
    return frame;
  }
  return frames[0];
}

/** Paints any rectangle of a map's art as the editor would, with whatever hangs over a seam from the other side. */
export class ArtPainter {
  /** The map, in the art's pixels. */
  readonly space: Space;
  readonly #art: MapArt;
  readonly #images: ArtImages;
  readonly #terrain: Terrain;
  readonly #cells = new Map<ArtLayer, DataView>();
  readonly #boxes = new Map<ArtPicture, Rect>();
  /** All that any tile covers, from the bottom left corner of its cell. */
  readonly #reach: Rect;

  constructor(art: MapArt, images: ArtImages, { space }: GameMap, terrain: Terrain) {
    const [width, height] = [space.width / art.unitsPerPixel, space.height / art.unitsPerPixel];
    this.space = new Space({ width, height, edgeX: space.edgeX, edgeY: space.edgeY });
    this.#art = art;
    this.#images = images;
    this.#terrain = terrain;
    this.#reach = boundsOf(art.tiles.flatMap(cornersOf));
    for (const layer of art.layers) {
      if (layer.kind === "tiles") this.#cells.set(layer, decodeCells(layer.cells));
      else for (const picture of layer.pictures) this.#boxes.set(picture, boundsOf(cornersOf(picture)));
    }
  }

  /** Pauses now and then, so that a large job can be spread over frames. */
  *paint(job: PaintJob): Generator<void, void> {
    const { context } = job;
    const { width, height } = context.canvas;
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.globalAlpha = 1;
    context.imageSmoothingEnabled = job.zoom < 1;
    const { background } = this.#art;
    if (background) {
      context.fillStyle = `rgb(${background.slice(0, 3).join(" ")} / ${background[3] / 255})`;
      context.fillRect(0, 0, width, height);
    }
    for (const layer of this.#art.layers) {
      context.globalAlpha = layer.opacity;
      let drawn = 0;
      for (const [picture, x, y] of layer.kind === "tiles"
        ? this.#tiles(layer, job.area)
        : this.#pictures(layer, job.area)) {
        this.#draw(job, picture, layer, x, y);
        if (++drawn % PICTURES_PER_STEP === 0) yield;
      }
    }
  }

  #draw(job: PaintJob, picture: ArtPicture, layer: ArtLayer, x: number, y: number): void {
    const { context, area, zoom } = job;
    const [a, b, c, d, left, top] = picture.matrix;
    const frame = frameAt(picture, job);
    let [fromX, fromY] = [(x + left - area.x) * zoom, (y + top - area.y) * zoom];
    let [width, height] = [a * zoom, d * zoom];
    let [shearX, shearY] = [c * zoom, b * zoom];
    // Tiles that meet inside a pixel would each fade there, and let a grid of lines show through.
    if (layer.kind === "tiles" && (a === 0 || b === 0)) {
      const snapped = (from: number, length: number): number => Math.round(from + length) - Math.round(from);
      [width, shearX] = [snapped(fromX, width), snapped(fromX, shearX)];
      [height, shearY] = [snapped(fromY, height), snapped(fromY, shearY)];
      [fromX, fromY] = [Math.round(fromX), Math.round(fromY)];
      if (width * height === shearX * shearY) return;
    }
    context.setTransform(width, shearY, shearX, height, fromX, fromY);
    const image = this.#images.tinted(frame.image, layer.tint);
    context.drawImage(image, frame.x, frame.y, frame.width, frame.height, 0, 0, 1, 1);
  }

  *#pictures(layer: ArtLayer & { pictures: ArtPicture[] }, area: Rect): Iterable<[ArtPicture, number, number]> {
    const found: [ArtPicture, number, number][] = [];
    for (const picture of layer.pictures) {
      const box = this.#boxes.get(picture) as Rect;
      const wraps = layer.kind === "objects" && box.width < 4 * this.space.width && box.height < 4 * this.space.height;
      const meets =
        box.x < area.x + area.width &&
        box.x + box.width > area.x &&
        box.y < area.y + area.height &&
        box.y + box.height > area.y;
      for (const copy of wraps ? this.space.copies(box, area) : meets ? [box] : []) {
        found.push([picture, copy.x - box.x, copy.y - box.y]);
      }
    }
    // What hangs over from the copy below lies in front, as it would if the map went on.
    yield* found.sort((a, b) => Math.round(a[2] - b[2]));
  }

  *#tiles(layer: ArtLayer & { offset: Point }, area: Rect): Iterable<[ArtPicture, number, number]> {
    const { layout, order, tiles } = this.#art;
    const cells = this.#cells.get(layer) as DataView;
    const reach = this.#reach;
    const span = (start: number, size: number, low: number, extent: number, step: number, direction: number) => {
      const [near, far] = [Math.floor(start / step), Math.ceil((start + size) / step)];
      const first = Math.max(Math.floor((start - low - extent) / step), near - MAX_OVERHANG);
      const last = Math.min(Math.ceil((start + size - low) / step), far + MAX_OVERHANG);
      return Array.from({ length: last - first + 1 }, (_, n) => (direction > 0 ? first + n : last - n));
    };
    const [staggerX, staggerY] = [
      layout.staggerAxis === "y" ? layout.width / 2 : 0,
      layout.staggerAxis === "x" ? layout.height / 2 : 0,
    ];
    const { x: dx, y: dy } = layer.offset;
    let columns = span(area.x - dx, area.width, reach.x, reach.width + staggerX, layout.stepX, order.x);
    const rows = span(
      area.y - dy,
      area.height,
      reach.y + layout.height,
      reach.height + staggerY,
      layout.stepY,
      order.y,
    );
    // Within a row, the columns that sit lower are drawn last.
    if (staggerY) columns = columns.toSorted((a, b) => cellTop(layout, a, 0) - cellTop(layout, b, 0));
    for (const row of rows) {
      for (const column of columns) {
        const cell = this.#terrain.grid.cell(column, row);
        const number = cell < 0 ? 0 : cells.getUint16(2 * cell, true);
        if (number === 0) continue;
        yield [
          tiles[number - 1],
          cellLeft(layout, column, row) + dx,
          cellTop(layout, column, row) + layout.height + dy,
        ];
      }
    }
  }
}
