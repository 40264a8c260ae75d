import { boundsOf } from "../../../shared/grid/layout.ts";
import { cellLeft, cellTop, type TileLayout } from "../../../shared/map/tile-layout.ts";
import { clamp, type Point, type Rect } from "../../../shared/space/vector.ts";
import type { Allowance } from "../../limits.ts";

/** A cell is sampled at 8 by 8 points, a byte for each line of them. */
const SAMPLES = 8;
/** A little under half, so that a cell cut along its diagonal counts whichever way the samples fall. */
const ENOUGH_SAMPLES = 28;

/** Samples are kept in square blocks of cells, made as shapes reach them, so that a few shapes on a vast map are cheap. */
const BLOCK_SIDE = 16;

const BITS_IN = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll("0", "").length);

/** How much of each cell in an area some shapes cover together. A hex is sampled as the brick of the same area. */
export class Coverage {
  readonly #layout: TileLayout;
  readonly #area: Rect;
  readonly #steps: Allowance;
  readonly #blocksAcross: number;
  readonly #blocks = new Map<number, Uint8Array>();

  constructor(layout: TileLayout, area: Rect, steps: Allowance) {
    this.#layout = layout;
    this.#area = area;
    this.#steps = steps;
    this.#blocksAcross = Math.ceil(area.width / BLOCK_SIDE);
  }

  add(polygon: readonly Point[]): void {
    const layout = this.#layout;
    const area = this.#area;
    const box = boundsOf(polygon);
    const firstRow = Math.max(area.y, Math.floor((box.y - layout.height) / layout.stepY));
    const lastRow = Math.min(area.y + area.height - 1, Math.floor((box.y + box.height) / layout.stepY));
    // Where columns are staggered, a row's odd and even cells lie at different heights.
    const stride = layout.staggerAxis === "x" ? 2 : 1;
    for (let row = firstRow; row <= lastRow; row++) {
      for (let phase = 0; phase < stride; phase++) {
        const top = cellTop(layout, phase, row) + (layout.height - layout.stepY) / 2;
        for (let line = 0; line < SAMPLES; line++) {
          const y = top + ((line + 0.5) * layout.stepY) / SAMPLES;
          if (y < box.y || y > box.y + box.height) continue;
          const crossings = this.#crossings(polygon, y);
          for (let n = 0; n < crossings.length; n += 2)
            this.#fill(row, line, crossings[n], crossings[n + 1], phase, stride);
        }
      }
    }
  }

  #crossings(polygon: readonly Point[], y: number): number[] {
    this.#steps.spend(polygon.length + SAMPLES);
    const crossings: number[] = [];
    let from = polygon[polygon.length - 1];
    for (const to of polygon) {
      if (from.y <= y !== to.y <= y) crossings.push(from.x + ((y - from.y) * (to.x - from.x)) / (to.y - from.y));
      from = to;
    }
    this.#steps.spend(crossings.length * SAMPLES);
    return crossings.sort((a, b) => a - b);
  }

  #fill(row: number, line: number, fromX: number, toX: number, phase: number, stride: number): void {
    const layout = this.#layout;
    const area = this.#area;
    const left = cellLeft(layout, area.x, row) + (layout.width - layout.stepX) / 2;
    const sampleAt = (x: number): number =>
      clamp(Math.ceil(((x - left) * SAMPLES) / layout.stepX - 0.5), 0, area.width * SAMPLES);
    const [first, end] = [sampleAt(fromX), sampleAt(toX)];
    this.#steps.spend((end - first) / SAMPLES / 2);
    const down = row - area.y;
    let block: Uint8Array | undefined;
    for (let column = Math.floor(first / SAMPLES); column * SAMPLES < end; column++) {
      if (!block || column % BLOCK_SIDE === 0) block = this.#blockAt(column, down);
      if (stride === 2 && ((area.x + column) & 1) !== phase) continue;
      const below = Math.max(first - column * SAMPLES, 0);
      const upTo = Math.min(end - column * SAMPLES, SAMPLES);
      const cell = (down % BLOCK_SIDE) * BLOCK_SIDE + (column % BLOCK_SIDE);
      block[cell * SAMPLES + line] |= (1 << upTo) - (1 << below);
    }
  }

  #blockAt(across: number, down: number): Uint8Array {
    const index = Math.floor(down / BLOCK_SIDE) * this.#blocksAcross + Math.floor(across / BLOCK_SIDE);
    let block = this.#blocks.get(index);
    if (!block) {
      this.#steps.spend(BLOCK_SIDE * BLOCK_SIDE);
      block = new Uint8Array(BLOCK_SIDE * BLOCK_SIDE * SAMPLES);
      this.#blocks.set(index, block);
    }
    return block;
  }

  /** Visits each cell of which about half is covered, or more. */
  forEachCovered(visit: (column: number, row: number) => void): void {
    for (const [index, block] of this.#blocks) {
      const left = this.#area.x + (index % this.#blocksAcross) * BLOCK_SIDE;
      const top = this.#area.y + Math.floor(index / this.#blocksAcross) * BLOCK_SIDE;
      for (let cell = 0; cell < BLOCK_SIDE * BLOCK_SIDE; cell++) {
        let samples = 0;
        for (let line = 0; line < SAMPLES; line++) samples += BITS_IN[block[cell * SAMPLES + line]];
        if (samples >= ENOUGH_SAMPLES) visit(left + (cell % BLOCK_SIDE), top + Math.floor(cell / BLOCK_SIDE));
      }
    }
  }
}
