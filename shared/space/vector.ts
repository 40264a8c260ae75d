export interface Point {
  x: number;
  y: number;
}

/** A rectangle by its minimum corner. y grows downward. */
export interface Rect extends Point {
  width: number;
  height: number;
}

export interface Circle extends Point {
  radius: number;
}

/** A vector drawn from `origin` for debugging; `end` makes it exactly as long as the vector. */
export interface DebugRay {
  origin: Point;
  end: Point;
  length: number;
  color: number;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** `Math.sqrt` is correctly rounded everywhere, which `Math.hypot` is not. */
export function lengthOf(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

/** Cuts a vector to `maxLength`, keeping its direction. A shorter one is copied as it is. */
export function limitLength(vector: Point, maxLength: number): Point {
  if (!(maxLength >= 0)) throw new RangeError(`maxLength must be 0 or more, not ${maxLength}`);
  const length = lengthOf(vector.x, vector.y);
  if (length <= maxLength) return { x: vector.x, y: vector.y };
  return { x: (vector.x * maxLength) / length, y: (vector.y * maxLength) / length };
}

export function debugRay(origin: Point, vector: Point, color: number): DebugRay {
  return {
    origin: { x: origin.x, y: origin.y },
    end: { x: origin.x + vector.x, y: origin.y + vector.y },
    length: lengthOf(vector.x, vector.y),
    color,
  };
}
