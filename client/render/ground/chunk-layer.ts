import type { Space } from "../../../shared/space/space.ts";
import { clamp, type Rect } from "../../../shared/space/vector.ts";
import { SpritePool } from "../sprite-pool.ts";
import { grown, type View } from "../view.ts";
import { type Chunk, ChunkGrid } from "./chunk-grid.ts";
import type { Painter } from "./sheet.ts";

const ZOOM_STEPS_PER_DOUBLING = 4;
/** Chunks that are this many times too fine or too coarse cannot stand in while better ones are painted. */
const MAX_STRETCH = 2;
/** Time in a frame for chunks that are missing from the screen, and for those that are only out of date or nearby. */
const URGENT_MS = 60;
const SPARE_MS = 3;
/** Out-of-date chunks that are painted in each frame, however long they take. */
const MIN_REPAINTS = 2;

/** A picture of one period, painted piece by piece as it comes into view, and repeated across seams. */
export class ChunkLayer {
  readonly pool = new SpritePool();
  readonly #createGrid: (pixelsPerUnit: number) => ChunkGrid;
  readonly #chunkPx: number;
  #shown: ChunkGrid | undefined;
  /** Painted in spare time while the camera eases to another zoom, and shown once it covers the screen. */
  #next: ChunkGrid | undefined;
  #frames = 0;

  constructor(space: Space, chunkPx: number, painter: Painter) {
    this.#chunkPx = chunkPx;
    this.#createGrid = (pixelsPerUnit) => new ChunkGrid(space, chunkPx, pixelsPerUnit, painter);
  }

  /** Marks what lies in a region for painting again. */
  invalidate(region: Rect): void {
    this.#shown?.invalidate(region);
    this.#next?.invalidate(region);
  }

  draw(view: View): void {
    const { space, viewport, elapsedMs } = view;
    const grid = this.#gridFor(view);
    const startMs = performance.now();
    const stale: Chunk[] = [];
    const covering = grid.cover(space, viewport, startMs + URGENT_MS);
    for (const { chunk } of covering) if (chunk?.sheet.stale) stale.push(chunk);
    // Slow frames gather more changes each, and a cell that lies in two chunks would be left half painted.
    const repaintMs = clamp(elapsedMs / 5, SPARE_MS, URGENT_MS);
    // Starting somewhere else each frame keeps a busy chunk from starving the others.
    const first = ++this.#frames * MIN_REPAINTS;
    for (let at = 0; at < stale.length; at++) {
      if (at >= MIN_REPAINTS && performance.now() >= startMs + repaintMs) break;
      grid.repaint(stale[(first + at) % stale.length]);
    }
    for (const { chunk, place } of covering) if (chunk && !chunk.sheet.blank) this.pool.cover(chunk.texture, place);
    this.pool.flush();
    grid.cover(space, grown(viewport, this.#chunkPx / grid.pixelsPerUnit / 4), startMs + SPARE_MS);
    grid.endFrame();
  }

  destroy(): void {
    this.pool.container.destroy({ children: true });
    this.#shown?.destroy();
    this.#next?.destroy();
  }

  #gridFor({ space, viewport, scale, density }: View): ChunkGrid {
    const steps = Math.ceil(Math.log2(scale * density) * ZOOM_STEPS_PER_DOUBLING);
    const wanted = 2 ** (steps / ZOOM_STEPS_PER_DOUBLING);
    if (this.#next?.pixelsPerUnit !== wanted) {
      this.#next?.destroy();
      this.#next = undefined;
    }
    const shown = this.#shown;
    if (shown?.pixelsPerUnit === wanted) return shown;
    this.#next ??= this.#createGrid(wanted);
    const next = this.#next;
    if (shown && Math.max(wanted / shown.pixelsPerUnit, shown.pixelsPerUnit / wanted) < MAX_STRETCH) {
      const ready = next.cover(space, viewport, performance.now() + SPARE_MS).every(({ chunk }) => chunk);
      if (!ready) return shown;
    }
    shown?.destroy();
    this.#shown = next;
    this.#next = undefined;
    return next;
  }
}
