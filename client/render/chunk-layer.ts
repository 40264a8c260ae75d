import { CanvasSource, Rectangle, Texture } from "pixi.js";
import type { Space } from "../../shared/space/space.ts";
import { clamp, type Rect } from "../../shared/space/vector.ts";
import { createPen, type Pen } from "./canvas.ts";
import { SpritePool } from "./sprite-pool.ts";
import { grown, type View } from "./view.ts";

/**
 * Paints `region`, which may reach across a seam, with a pen that draws in units from the region's corner.
 * Returns whether it drew anything.
 */
export type Painter = (pen: Pen, region: Rect, pixelsPerUnit: number) => boolean;

interface Chunk {
  pen: Pen;
  texture: Texture;
  blank: boolean;
  stale: boolean;
  usedInFrame: number;
}

/** Each chunk is painted this far into its neighbours, so that filtering at its edge reads what is really there. */
const GUTTER_PX = 2;
const ZOOM_STEPS_PER_DOUBLING = 4;
/** Time in a frame for chunks that are missing from the screen, and for those that are only out of date or nearby. */
const URGENT_MS = 60;
const SPARE_MS = 3;
/** Out-of-date chunks that are painted in each frame, however long they take. */
const MIN_REPAINTS = 2;
/** Chunks kept besides those in use. */
const SPARE_CHUNKS = 24;

/** A picture of one period, painted piece by piece as it comes into view, and repeated across seams. */
export class ChunkLayer {
  readonly pool = new SpritePool();
  readonly #space: Space;
  readonly #painter: Painter;
  readonly #chunkPx: number;
  readonly #chunks = new Map<string, Chunk>();
  #pixelsPerUnit = 0;
  /** A whole number of chunks fills the period, so their edges meet at a seam as they do anywhere else. */
  #columns = 1;
  #rows = 1;
  #frame = 0;

  constructor(space: Space, chunkPx: number, painter: Painter) {
    this.#space = space;
    this.#chunkPx = chunkPx;
    this.#painter = painter;
  }

  /** Marks what lies in a region for painting again. */
  invalidate(region: Rect): void {
    this.#visit(this.#space, region, (column, row) => {
      const chunk = this.#chunks.get(`${column},${row}`);
      if (chunk) chunk.stale = true;
    });
  }

  draw({ space, viewport, scale, density, elapsedMs }: View): void {
    this.#zoomTo(scale * density);
    const frame = ++this.#frame;
    const startMs = performance.now();
    const stale: [number, number, Chunk][] = [];
    this.#visit(space, viewport, (column, row, place) => {
      const chunk = this.#obtain(column, row, startMs + URGENT_MS);
      if (chunk?.stale) stale.push([column, row, chunk]);
      if (chunk && !chunk.blank) this.pool.cover(chunk.texture, place);
    });
    this.pool.flush();
    // Slow frames gather more changes each, and a cell that lies in two chunks would be left half painted.
    const repaintMs = clamp(elapsedMs / 5, SPARE_MS, URGENT_MS);
    // Starting somewhere else each frame keeps a busy chunk from starving the others.
    for (let at = 0; at < stale.length; at++) {
      if (at >= MIN_REPAINTS && performance.now() >= startMs + repaintMs) break;
      const [column, row, chunk] = stale[(at + frame * MIN_REPAINTS) % stale.length];
      if (chunk.stale) this.#paint(column, row, chunk);
    }

    const nearby = grown(viewport, this.#chunkPx / this.#pixelsPerUnit / 4);
    this.#visit(space, nearby, (column, row) => this.#obtain(column, row, startMs + SPARE_MS));
    const idle = [...this.#chunks].filter(([, chunk]) => chunk.usedInFrame < frame);
    idle.sort(([, a], [, b]) => b.usedInFrame - a.usedInFrame);
    for (const [key] of idle.slice(SPARE_CHUNKS)) this.#drop(key);
  }

  destroy(): void {
    for (const key of this.#chunks.keys()) this.#drop(key);
  }

  #drop(key: string): void {
    this.#chunks.get(key)?.texture.destroy(true);
    this.#chunks.delete(key);
  }

  #zoomTo(wanted: number): void {
    const pixelsPerUnit = 2 ** (Math.ceil(Math.log2(wanted) * ZOOM_STEPS_PER_DOUBLING) / ZOOM_STEPS_PER_DOUBLING);
    if (pixelsPerUnit === this.#pixelsPerUnit) return;
    this.destroy();
    this.#pixelsPerUnit = pixelsPerUnit;
    this.#columns = Math.ceil((this.#space.width * pixelsPerUnit) / this.#chunkPx);
    this.#rows = Math.ceil((this.#space.height * pixelsPerUnit) / this.#chunkPx);
  }

  /** Calls `visit` for each copy of each chunk that meets `region`. */
  #visit(space: Space, region: Rect, visit: (column: number, row: number, place: Rect) => void): void {
    const width = space.width / this.#columns;
    const height = space.height / this.#rows;
    for (const period of space.copies(space, region)) {
      const columnAt = (x: number): number => clamp(Math.floor((x - period.x) / width), 0, this.#columns - 1);
      const rowAt = (y: number): number => clamp(Math.floor((y - period.y) / height), 0, this.#rows - 1);
      for (let row = rowAt(region.y); row <= rowAt(region.y + region.height); row++) {
        for (let column = columnAt(region.x); column <= columnAt(region.x + region.width); column++) {
          visit(column, row, { x: period.x + column * width, y: period.y + row * height, width, height });
        }
      }
    }
  }

  #obtain(column: number, row: number, deadlineMs: number): Chunk | undefined {
    const key = `${column},${row}`;
    let chunk = this.#chunks.get(key);
    if (!chunk) {
      if (performance.now() > deadlineMs) return undefined;
      const width = Math.ceil((this.#space.width / this.#columns) * this.#pixelsPerUnit);
      const height = Math.ceil((this.#space.height / this.#rows) * this.#pixelsPerUnit);
      const pen = createPen(width + 2 * GUTTER_PX, height + 2 * GUTTER_PX);
      const frame = new Rectangle(GUTTER_PX, GUTTER_PX, width, height);
      const texture = new Texture({ source: new CanvasSource({ resource: pen.canvas }), frame });
      chunk = { pen, texture, blank: true, stale: true, usedInFrame: 0 };
      this.#chunks.set(key, chunk);
      this.#paint(column, row, chunk);
    }
    chunk.usedInFrame = this.#frame;
    return chunk;
  }

  #paint(column: number, row: number, chunk: Chunk): void {
    const { pen, texture } = chunk;
    const space = this.#space;
    const scaleX = (texture.width * this.#columns) / space.width;
    const scaleY = (texture.height * this.#rows) / space.height;
    const region = {
      x: space.x + (column * texture.width - GUTTER_PX) / scaleX,
      y: space.y + (row * texture.height - GUTTER_PX) / scaleY,
      width: pen.canvas.width / scaleX,
      height: pen.canvas.height / scaleY,
    };
    pen.setTransform(scaleX, 0, 0, scaleY, 0, 0);
    pen.clearRect(0, 0, region.width, region.height);
    chunk.blank = !this.#painter(pen, region, this.#pixelsPerUnit);
    chunk.stale = false;
    texture.source.update();
  }
}
