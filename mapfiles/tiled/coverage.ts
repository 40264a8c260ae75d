import { boundsOf } from "../../shared/grid/layout.ts";
import { cellLeft, cellTop, type TileLayout } from "../../shared/map/tile-layout.ts";
import { clamp, type Point, type Rect } from "../../shared/space/vector.ts";
import type { Allowance } from "../limits.ts";

/** A cell is sampled at 8 by 8 points, a byte for each line of them. */
const SAMPLES = 8;
/** A little under half, so that a cell cut along its diagonal counts whichever way the samples fall. */
const ENOUGH_SAMPLES = 28;

const BITS_IN = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll("0", "").length);

/** How much of each cell in an area some shapes cover together. A hex is sampled as the brick of the same area. */
export class Coverage {
  readonly #layout: TileLayout;
  readonly #area: Rect;
  readonly #steps: Allowance;
  readonly #lines: Uint8Array;

  constructor(layout: TileLayout, area: Rect, steps: Allowance) {
    steps.spend(area.width * area.height);
    this.#layout = layout;
    this.#area = area;
    this.#steps = steps;
    this.#lines = new Uint8Array(area.width * area.height * SAMPLES);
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
          const crossings = this.#crossings(polygon, top + ((line + 0.5) * layout.stepY) / SAMPLES);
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
    for (let column = first >> 3; column * SAMPLES < end; column++) {
      if (stride === 2 && ((area.x + column) & 1) !== phase) continue;
      const below = Math.max(first - column * SAMPLES, 0);
      const upTo = Math.min(end - column * SAMPLES, SAMPLES);
      this.#lines[((row - area.y) * area.width + column) * SAMPLES + line] |= (1 << upTo) - (1 << below);
    }
  }

  /** Whether about half of a cell is covered, or more. The cell is an index into the area. */
  covers(cell: number): boolean {
    let samples = 0;
    for (let line = 0; line < SAMPLES; line++) samples += BITS_IN[this.#lines[cell * SAMPLES + line]];
    return samples >= ENOUGH_SAMPLES;
  }
}
