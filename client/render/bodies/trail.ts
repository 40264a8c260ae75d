import { lengthOf, type Point } from "../../../shared/space/vector.ts";
import type { DrawnBody } from "../../net/frame.ts";
import type { SpritePool } from "../sprite-pool.ts";
import { beamTexture } from "../textures.ts";
import { copiesOf, type View } from "../view.ts";

export const TRAIL_MS = 480;
const STEP_MS = 30;
/** The share of its width that is left at its end. */
const TAPER = 0.23;

export interface TrailLook {
  tint: number;
  /** In units, where it leaves the body. */
  width: number;
  alpha?: number;
  lifeMs?: number;
}

/** The fading ribbon behind a body. Each length of it goes the short way round, and has its own ghosts. */
export class Trail {
  #marks: (Point & { atMs: number })[] = [];

  draw(view: View, pool: SpritePool, body: DrawnBody, look: TrailLook): void {
    const { tint, alpha = 0.65, lifeMs = TRAIL_MS } = look;
    const marks = body.jumped ? [] : this.#marks.filter(({ atMs }) => view.nowMs - atMs < lifeMs);
    this.#marks = marks;
    let from: Point = body;
    for (const mark of marks) {
      const { x, y } = view.space.offset(from, mark);
      const width = lengthOf(x, y);
      const left = 1 - (view.nowMs - mark.atMs) / lifeMs;
      const height = look.width * (TAPER + (1 - TAPER) * left);
      const length = { width, height, rotation: Math.atan2(y, x), tint, alpha: alpha * left };
      if (width > 0) {
        for (const at of copiesOf(view, { x: from.x + x / 2, y: from.y + y / 2 }, width / 2 + height))
          pool.put(beamTexture(), at, length);
      }
      from = mark;
    }
    if (!marks[0] || view.nowMs - marks[0].atMs >= STEP_MS) marks.unshift({ x: body.x, y: body.y, atMs: view.nowMs });
  }
}
