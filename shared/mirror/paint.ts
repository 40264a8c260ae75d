import { type MatchState, PAINT_CHUNK_SIDE, PAINT_ROWS, PaintChunk } from "../protocol/state.ts";
import type { World } from "../sim/world.ts";
import { type Entry, Layer } from "./layer.ts";

/** Keeps `state.paint` in step with a world's painted cells. A chunk exists once one of its cells has been painted. */
export class PaintMirror {
  readonly layer: Layer<Entry<PaintChunk>>;

  constructor(state: MatchState) {
    this.layer = new Layer(state.paint);
  }

  clear(): void {
    for (const { record } of this.layer.entries) for (const row of PAINT_ROWS) record[row] = 0;
  }

  sync(world: World): void {
    const { terrain } = world.map;
    if (!terrain || world.repainted.size === 0) return;
    const { columns, rows } = terrain;
    for (const cell of world.repainted) {
      const row = Math.floor(cell / columns);
      const column = cell - row * columns;
      const left = column - (column % PAINT_CHUNK_SIDE);
      const top = row - (row % PAINT_CHUNK_SIDE);
      const key = String(top * columns + left);
      let entry = this.layer.get(key);
      if (!entry) {
        const half = PAINT_CHUNK_SIDE / 2;
        const { x, y } = terrain.centre(Math.min(top + half, rows - 1) * columns + Math.min(left + half, columns - 1));
        entry = this.layer.add({ key, x, y, record: new PaintChunk(), seenInPatch: 0, removed: false });
      }
      const field = PAINT_ROWS[row - top];
      const shift = (column - left) * 4;
      // Signed, because the wire's `number` carries only 32-bit signed integers without going through a float.
      entry.record[field] = (entry.record[field] & ~(15 << shift)) | (world.paint[cell] << shift);
    }
    world.repainted.clear();
  }
}
