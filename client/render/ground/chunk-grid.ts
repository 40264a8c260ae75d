import { CanvasSource, Rectangle, Texture } from "pixi.js";
import type { Space } from "../../../shared/space/space.ts";
import { clamp, type Rect } from "../../../shared/space/vector.ts";
import { grown } from "../view.ts";
import { type Painter, Sheet } from "./sheet.ts";

export interface Chunk {
  sheet: Sheet;
  texture: Texture;
  usedInFrame: number;
}

/** Each chunk is painted this far into its neighbours, so that filtering at its edge reads what is really there. */
const GUTTER_PX = 2;
/** Chunks kept besides those in use. */
const SPARE_CHUNKS = 24;

/** The chunks of one period at one resolution. A whole number of them fills it, so they meet at a seam as anywhere else. */
export class ChunkGrid {
  readonly pixelsPerUnit: number;
  readonly #space: Space;
  readonly #painter: Painter;
  readonly #columns: number;
  readonly #rows: number;
  /** Of one chunk, in units. */
  readonly #width: number;
  readonly #height: number;
  readonly #chunks = new Map<string, Chunk>();
  #frame = 0;

  constructor(space: Space, chunkPx: number, pixelsPerUnit: number, painter: Painter) {
    this.pixelsPerUnit = pixelsPerUnit;
    this.#space = space;
    this.#painter = painter;
    this.#columns = Math.ceil((space.width * pixelsPerUnit) / chunkPx);
    this.#rows = Math.ceil((space.height * pixelsPerUnit) / chunkPx);
    this.#width = space.width / this.#columns;
    this.#height = space.height / this.#rows;
  }

  invalidate(region: Rect): void {
    this.#visit(this.#space, grown(region, GUTTER_PX / this.pixelsPerUnit), (column, row, place) => {
      const home = this.#homeOf(column, row);
      const moved = { ...region, x: region.x - place.x + home.x, y: region.y - place.y + home.y };
      this.#chunks.get(`${column},${row}`)?.sheet.invalidate(moved);
    });
  }

  /** Each copy of each chunk that meets `region`. Missing ones are painted until `deadlineMs`, and are then undefined. */
  cover(space: Space, region: Rect, deadlineMs: number): { chunk: Chunk | undefined; place: Rect }[] {
    const found: { chunk: Chunk | undefined; place: Rect }[] = [];
    this.#visit(space, region, (column, row, place) => {
      const key = `${column},${row}`;
      if (!this.#chunks.has(key) && performance.now() <= deadlineMs) this.#chunks.set(key, this.#create(column, row));
      const chunk = this.#chunks.get(key);
      if (chunk) chunk.usedInFrame = this.#frame;
      found.push({ chunk, place });
    });
    return found;
  }

  repaint({ sheet, texture }: Chunk): void {
    if (!sheet.stale) return;
    sheet.repaint(this.#painter, this.pixelsPerUnit);
    texture.source.update();
  }

  /** Drops the chunks that have gone unused the longest. */
  endFrame(): void {
    const idle = [...this.#chunks].filter(([, chunk]) => chunk.usedInFrame < this.#frame);
    idle.sort(([, a], [, b]) => b.usedInFrame - a.usedInFrame);
    for (const [key, { texture }] of idle.slice(SPARE_CHUNKS)) {
      texture.destroy(true);
      this.#chunks.delete(key);
    }
    this.#frame++;
  }

  destroy(): void {
    for (const { texture } of this.#chunks.values()) texture.destroy(true);
    this.#chunks.clear();
  }

  #homeOf(column: number, row: number, period: { x: number; y: number } = this.#space): Rect {
    const [width, height] = [this.#width, this.#height];
    return { x: period.x + column * width, y: period.y + row * height, width, height };
  }

  #visit(space: Space, region: Rect, visit: (column: number, row: number, place: Rect) => void): void {
    for (const period of space.copies(space, region)) {
      const columnAt = (x: number): number => clamp(Math.floor((x - period.x) / this.#width), 0, this.#columns - 1);
      const rowAt = (y: number): number => clamp(Math.floor((y - period.y) / this.#height), 0, this.#rows - 1);
      for (let row = rowAt(region.y); row <= rowAt(region.y + region.height); row++) {
        for (let column = columnAt(region.x); column <= columnAt(region.x + region.width); column++) {
          visit(column, row, this.#homeOf(column, row, period));
        }
      }
    }
  }

  #create(column: number, row: number): Chunk {
    const { x, y, width, height } = this.#homeOf(column, row);
    const [widthPx, heightPx] = [width, height].map((length) => Math.ceil(length * this.pixelsPerUnit));
    const [gutterX, gutterY] = [(GUTTER_PX * width) / widthPx, (GUTTER_PX * height) / heightPx];
    const area = { x: x - gutterX, y: y - gutterY, width: width + 2 * gutterX, height: height + 2 * gutterY };
    const sheet = new Sheet(area, widthPx + 2 * GUTTER_PX, heightPx + 2 * GUTTER_PX);
    const frame = new Rectangle(GUTTER_PX, GUTTER_PX, widthPx, heightPx);
    const texture = new Texture({ source: new CanvasSource({ resource: sheet.canvas }), frame });
    const chunk = { sheet, texture, usedInFrame: this.#frame };
    this.repaint(chunk);
    return chunk;
  }
}
