import type { Space } from "../../shared/space/space.ts";
import type { Point, Rect } from "../../shared/space/vector.ts";
import type { DrawnPlayer } from "../net/frame.ts";

/** What every layer needs to know of the frame being drawn. */
export interface View {
  /** The map's space, or one with no wrapping while seam handling is off. */
  space: Space;
  viewport: Rect;
  /** CSS pixels to a unit. */
  scale: number;
  /** Device pixels to a CSS pixel. */
  density: number;
  nowMs: number;
  elapsedMs: number;
  /** The player whom the camera follows, or would follow. */
  focus: DrawnPlayer | null;
  /** The user asks for reduced motion. */
  reducedMotion: boolean;
}

/** Each place on screen where something within `radius` of a point is to be drawn. */
export function copiesOf({ space, viewport }: View, { x, y }: Point, radius: number): Point[] {
  return space.copies({ x, y, radius }, viewport);
}

export function grown({ x, y, width, height }: Rect, margin: number): Rect {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}
