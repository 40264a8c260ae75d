import type { GameMap } from "../map/game-map.ts";
import { type MatchState, PAINT_CHUNK_SIDE, PAINT_ROWS, PaintChunk } from "../protocol/state.ts";
import type { World } from "../sim/world.ts";
import { lengthOf } from "../space/vector.ts";
import { Entry, Layer } from "./layer.ts";

/** From a chunk's middle cell to its edge, in cells: half a side, and the overhang of hexes and triangles. */
const REACH_CELLS = PAINT_CHUNK_SIDE / 2 + 1.5;

/** Keeps `state.paint` in step with a world's painted cells. A chunk exists once one of its cells has been painted. */
export class PaintMirror {
  readonly layer: Layer<Entry<PaintChunk>>;
  readonly #radius: number;

  constructor(state: MatchState, { space, terrain }: GameMap) {
    const cellDiagonal = terrain ? lengthOf(space.width / terrain.columns, space.height / terrain.rows) : 0;
    this.#radius = REACH_CELLS * cellDiagonal;
    this.layer = new Layer(state.paint, space);
  }

  #clear(): void {
    for (const entry of this.layer.entries) {
      for (const row of PAINT_ROWS) entry.record[row] = 0;
      this.layer.wrote(entry);
    }
  }

  sync(world: World, isNewRound: boolean): void {
    const { terrain } = world.map;
    this.layer.beginPatch(world.tick);
    if (isNewRound) this.#clear();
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
        const middle = terrain.centre(Math.min(top + half, rows - 1) * columns + Math.min(left + half, columns - 1));
        entry = this.layer.add(new Entry(key, new PaintChunk(), world.space.confine(middle), this.#radius));
        this.layer.see(entry, { x: entry.x, y: entry.y, vx: 0, vy: 0, radius: this.#radius }, false);
      }
      this.layer.wrote(entry);
      const field = PAINT_ROWS[row - top];
      const shift = (column - left) * 4;
      // Signed, because the wire's `number` carries only 32-bit signed integers without going through a float.
      entry.record[field] = (entry.record[field] & ~(15 << shift)) | (world.paint[cell] << shift);
    }
    world.repainted.clear();
  }
}
