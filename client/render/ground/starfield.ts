import { Space } from "../../../shared/space/space.ts";
import type { Point } from "../../../shared/space/vector.ts";
import { noise } from "../palette.ts";
import { SpritePool } from "../sprite-pool.ts";
import { dotTexture } from "../textures.ts";
import type { View } from "../view.ts";

/** The sky has a period of its own, in CSS pixels. The camera never wraps, so the sky never jumps. */
const SKY = new Space({ width: 1400, height: 1000, edgeX: "wrap", edgeY: "wrap" });
const TINTS = [0xffffff, 0xa9c4ff, 0xffe2c2, 0xc9b8ff];
const STARS = Array.from({ length: 170 }, (_, star) => {
  const nearness = noise(star, 0) ** 2;
  return {
    x: noise(star, 1) * SKY.width,
    y: noise(star, 2) * SKY.height,
    drift: 0.15 + 0.45 * nearness,
    sizePx: 1.6 + 1.8 * nearness,
    alpha: 0.3 + 0.5 * nearness,
    tint: TINTS[star % TINTS.length],
  };
});

/** Stars below the ground, which slide by more slowly than it does. */
export class Starfield {
  readonly pool = new SpritePool();
  /** How far the camera has moved, in CSS pixels. It is summed step by step, so that a zoom does not move the sky. */
  readonly #scroll = { x: 0, y: 0 };
  #middle: Point = { x: 0, y: 0 };

  draw({ viewport, scale, reducedMotion }: View): void {
    const screen = { x: 0, y: 0, width: viewport.width * scale, height: viewport.height * scale };
    const middle = { x: viewport.x + viewport.width / 2, y: viewport.y + viewport.height / 2 };
    this.#scroll.x += (middle.x - this.#middle.x) * scale;
    this.#scroll.y += (middle.y - this.#middle.y) * scale;
    this.#middle = middle;
    const corner = { x: screen.width / 2, y: screen.height / 2 };
    for (const { x, y, drift, sizePx, alpha, tint } of STARS) {
      const pace = reducedMotion ? 1 : drift;
      const star = { x: corner.x + x - this.#scroll.x * pace, y: corner.y + y - this.#scroll.y * pace, radius: sizePx };
      for (const copy of SKY.copies(star, screen)) {
        const at = { x: viewport.x + copy.x / scale, y: viewport.y + copy.y / scale };
        this.pool.put(dotTexture(), at, { width: sizePx / scale, tint, alpha });
      }
    }
    this.pool.flush();
  }
}
