import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { DrawnPlayer } from "../net/frame.ts";
import type { SpritePool } from "./sprite-pool.ts";
import { beamTexture } from "./textures.ts";
import { copiesOf, type View } from "./view.ts";

const LIFE_MS = 480;
const STEP_MS = 30;

/** The fading ribbon behind a ship. Each length of it goes the short way round, and has its own ghosts. */
export class Trail {
  #marks: (Point & { atMs: number })[] = [];

  draw(view: View, pool: SpritePool, ship: DrawnPlayer, tint: number, strength: number): void {
    const lifeMs = LIFE_MS * strength;
    const marks = ship.jumped ? [] : this.#marks.filter(({ atMs }) => view.nowMs - atMs < lifeMs);
    this.#marks = marks;
    let from: Point = ship;
    for (const mark of marks) {
      const { x, y } = view.space.offset(from, mark);
      const width = lengthOf(x, y);
      const left = 1 - (view.nowMs - mark.atMs) / lifeMs;
      const height = (3 + 10 * left) * strength;
      const look = { width, height, rotation: Math.atan2(y, x), tint, alpha: 0.65 * left };
      if (width > 0) {
        for (const at of copiesOf(view, { x: from.x + x / 2, y: from.y + y / 2 }, width / 2 + height))
          pool.put(beamTexture(), at, look);
      }
      from = mark;
    }
    if (!marks[0] || view.nowMs - marks[0].atMs >= STEP_MS) marks.unshift({ x: ship.x, y: ship.y, atMs: view.nowMs });
  }
}
