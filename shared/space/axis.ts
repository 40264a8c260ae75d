import { clamp } from "./vector.ts";

export type Edge = "wrap" | "clamp";

/** One dimension of a space. Wrapped, it is `[min, min + size)`; clamped, it is closed. */
export class Axis {
  readonly min: number;
  readonly size: number;
  readonly max: number;
  readonly wraps: boolean;

  constructor(min: number, size: number, edge: Edge) {
    this.min = min;
    this.size = size;
    this.max = min + size;
    this.wraps = edge === "wrap";
  }

  confine(value: number, radius: number): number {
    if (!Number.isFinite(value)) throw new RangeError(`a position must be a finite number, not ${value}`);
    // Adding 0 turns -0 into 0.
    if (!this.wraps) {
      const inset = Math.min(radius, this.size / 2);
      return clamp(value, this.min + inset, this.max - inset) + 0;
    }
    if (value >= this.min && value < this.max) return value + 0;
    const rest = (value - this.min) % this.size;
    const wrapped = this.min + (rest < 0 ? rest + this.size : rest);
    // A value a hair below `min` rounds up to `max`, which is outside.
    return (wrapped < this.max ? wrapped : this.min) + 0;
  }

  /** In `[-size / 2, size / 2)` when wrapped, so that a tie goes the same way wherever it happens. */
  offset(from: number, to: number): number {
    const direct = to - from;
    const half = this.size / 2;
    if (!this.wraps || (direct >= -half && direct < half)) return direct + 0;
    return direct - this.size * Math.floor(direct / this.size + 0.5);
  }

  /** The first and last whole period by which `[low, high]` can move and still overlap `(viewLow, viewHigh)`. */
  periods(low: number, high: number, viewLow: number, viewHigh: number): [number, number] {
    if (!this.wraps) return high > viewLow && low < viewHigh ? [0, 0] : [0, -1];
    return [Math.floor((viewLow - high) / this.size) + 1, Math.ceil((viewHigh - low) / this.size) - 1];
  }
}
