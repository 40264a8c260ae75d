import type { Rules } from "../../../shared/sim/rules.ts";
import { lengthOf } from "../../../shared/space/vector.ts";
import type { DrawnShot, Frame } from "../../net/frame.ts";
import { playerColor } from "../palette.ts";
import { SpritePool } from "../sprite-pool.ts";
import { boltTexture, dotTexture, glowTexture } from "../textures.ts";
import { copiesOf, type View } from "../view.ts";

/** Shots in flight, each in its shooter's colour. */
export class Shots {
  readonly pool = new SpritePool("add");
  readonly #radius: number;

  constructor({ weapon }: Rules) {
    this.#radius = Math.max(weapon?.radius ?? 0, 3);
  }

  draw(view: View, { shots, self }: Frame): void {
    for (const shot of shots) this.#drawShot(view, shot, playerColor(shot.shooter, shot.team, self?.id));
    this.pool.flush();
  }

  #drawShot(view: View, shot: DrawnShot, tint: number): void {
    const radius = Math.max(this.#radius, 1.5 / view.scale);
    const rotation = Math.atan2(shot.vy, shot.vx);
    // The tail never reaches back past the muzzle.
    const length = radius * 2 + Math.min(shot.distance, lengthOf(shot.vx, shot.vy) * 2);
    const back = length / 2 - radius;
    for (const at of copiesOf(view, shot, length + radius * 5)) {
      const middle = { x: at.x - Math.cos(rotation) * back, y: at.y - Math.sin(rotation) * back };
      this.pool.put(glowTexture(), at, { width: radius * 10, tint, alpha: 0.7 });
      this.pool.put(boltTexture(), middle, { width: length, height: radius * 2.4, rotation, tint });
      this.pool.put(dotTexture(), at, { width: radius * 2.4, height: radius * 1.6, rotation });
    }
  }
}
