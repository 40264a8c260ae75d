import type { Texture } from "pixi.js";
import { lengthOf, type Point } from "../../../shared/space/vector.ts";
import { circle, fill, outline, stroke, withColors } from "../canvas.ts";
import { css, regularPolygon, SPACE_COLOR } from "../palette.ts";
import type { SpritePool } from "../sprite-pool.ts";
import { painted } from "../textures.ts";
import type { Ball } from "./ball.ts";
import { THING_ART_SPAN } from "./thing-art.ts";

/** A pentagon's corners lie on the ball, this many radii from its middle, which is this far from the ball's. */
const PANEL_RADIUS = 0.33;
const PANEL_HEIGHT = 0.9;
/** How many of a pentagon's radii its texture is across. */
const PANEL_ART_SPAN = 3.2;

/** The light on a ball, which stays put while the ball rolls under it. */
const ballShadeTexture = (): Texture =>
  painted("ball shade", 128, THING_ART_SPAN, (pen) => {
    const shades = [css(0xffffff, 0.4), css(0xffffff, 0), css(0x141c4a, 0.16), css(0x141c4a, 0.6)];
    fill(pen, circle(1), withColors(pen.createRadialGradient(-0.35, -0.4, 0, -0.2, -0.25, 1.35), ...shades));
    stroke(pen, circle(1.02), css(SPACE_COLOR, 0.9), 0.1);
  });

const discTexture = (): Texture => painted("disc", 128, THING_ART_SPAN, (pen) => fill(pen, circle(1), "#fff"));

/** One of a ball's pentagons, with the seams that run from its corners. */
const ballPanelTexture = (): Texture =>
  painted("ball panel", 64, PANEL_ART_SPAN, (pen) => {
    const seams = new Path2D();
    for (const { x, y } of regularPolygon(5, [1.5])) {
      seams.moveTo(0, 0);
      seams.lineTo(x, y);
    }
    stroke(pen, seams, css(0x1a2142, 0.6), 0.12);
    fill(pen, outline(regularPolygon(5)), css(0x1a2142));
  });

export function drawBall(pool: SpritePool, ball: Ball, at: Point, radius: number, tint: number): void {
  const width = radius * THING_ART_SPAN;
  const size = radius * PANEL_RADIUS * PANEL_ART_SPAN;
  pool.put(discTexture(), at, { width, tint });
  for (const { out, up } of ball.panels) {
    if (out[2] <= 0) continue;
    // The sprite's two axes are the pentagon's, as they look from above.
    const side = { x: out[1] * up[2] - out[2] * up[1], y: out[2] * up[0] - out[0] * up[2] };
    const rotation = Math.atan2(side.y, side.x);
    const middle = { x: at.x + out[0] * radius * PANEL_HEIGHT, y: at.y + out[1] * radius * PANEL_HEIGHT };
    pool.put(ballPanelTexture(), middle, {
      width: size * lengthOf(side.x, side.y),
      height: size * lengthOf(up[0], up[1]),
      rotation,
      skew: rotation - Math.atan2(-up[1], -up[0]) + Math.PI / 2,
    });
  }
  pool.put(ballShadeTexture(), at, { width });
}
