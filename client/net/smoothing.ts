import { lengthOf, type Point } from "../../shared/space/vector.ts";

const HALF_LIFE_MS = 60;
const NEGLIGIBLE_UNITS = 0.01;

/** The gap between where a body was drawn and where it turned out to be, which is closed over the next frames. */
export class Smoothing implements Point {
  x = 0;
  y = 0;

  add(x: number, y: number): void {
    this.x += x;
    this.y += y;
  }

  clear(): void {
    this.x = this.y = 0;
  }

  /** Closes the gap by no more than `maxUnitsPerMs`, so that a large one is a glide and not a lurch. */
  fade(elapsedMs: number, maxUnitsPerMs: number): void {
    const gap = lengthOf(this.x, this.y);
    if (gap === 0) return;
    const left = gap < NEGLIGIBLE_UNITS ? 0 : gap * 0.5 ** (elapsedMs / HALF_LIFE_MS);
    const closed = Math.min(gap - left, maxUnitsPerMs * elapsedMs);
    this.x *= 1 - closed / gap;
    this.y *= 1 - closed / gap;
  }
}
