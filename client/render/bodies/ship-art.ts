import type { Texture } from "pixi.js";
import { circle, fill, outline, type Pen, stroke, withColors } from "../canvas.ts";
import { css, mix, SPACE_COLOR } from "../palette.ts";
import { painted } from "../textures.ts";
import { hullOf, mirrored } from "./hulls.ts";

/** The side of the square that holds a ship and its glow, in units. */
export const SHIP_ART_SIZE = 60;
/** How many of its radii a bubble's texture is across. */
export const BUBBLE_ART_SPAN = 2.1;

/** Paints a ship about the origin, in units, nose to the right. */
function paintShip(pen: Pen, team: number, color: number): void {
  const hull = outline(hullOf(team));
  const dark = mix(color, SPACE_COLOR, 0.55);
  pen.lineJoin = "round";
  pen.save();
  pen.shadowColor = css(color, 0.9);
  pen.shadowBlur = 7 * pen.getTransform().a;
  // A dark rim keeps a ship clear of its own team's paint.
  stroke(pen, hull, css(SPACE_COLOR), 4.5);
  pen.restore();
  fill(pen, hull, withColors(pen.createLinearGradient(-18, 0, 14, 0), css(dark), css(color), css(color)));
  pen.save();
  pen.clip(hull);
  pen.fillStyle = css(SPACE_COLOR, 0.2);
  pen.fillRect(-24, 0, 48, 24);
  fill(pen, outline(mirrored([15, 0, 2, 5.5, -14, 3.5, -14, 0])), css(mix(color, SPACE_COLOR, 0.72)));
  pen.restore();
  stroke(pen, hull, css(mix(color, 0xffffff, 0.6)), 1.3);
  fill(pen, outline(mirrored([9, 0, 2, 2.8, -3, 2, -4, 0])), "#fff");
}

/** `size` is how many times the usual size it will be drawn at. */
export const shipTexture = (team: number, color: number, size: number): Texture =>
  painted(`ship ${team} ${color}`, size > 1.5 ? 512 : 192, SHIP_ART_SIZE, (pen) => paintShip(pen, team, color));

/** White, to be tinted. */
export const bubbleTexture = (): Texture =>
  painted("bubble", 512, BUBBLE_ART_SPAN, (pen) => {
    const shades = [css(0x303030, 0.75), css(0x3c3c3c, 0.75), css(0x585858, 0.8), css(0xb0b0b0, 0.9)];
    fill(pen, circle(1), withColors(pen.createRadialGradient(0, 0, 0.2, 0, 0, 1), ...shades));
    stroke(pen, circle(0.965), "#fff", 0.07);
  });

/** A jet that leaves its nozzle at the right. */
export const flameTexture = (): Texture =>
  painted("flame", 128, 2, (pen) => {
    const tongue = (tip: number, half: number): Path2D =>
      new Path2D(`M${tip} 0 Q.3 ${-half * 1.5} .85 ${-half * 0.6} Q1 0 .85 ${half * 0.6} Q.3 ${half * 1.5} ${tip} 0 Z`);
    const fade = (tip: number, ...colors: string[]) => withColors(pen.createLinearGradient(tip, 0, 1, 0), ...colors);
    fill(pen, tongue(-1, 0.85), fade(-1, css(0xff3d1f, 0.1), css(0xff6a1f, 0.8), css(0xffa53d)));
    fill(pen, tongue(-0.3, 0.48), fade(-0.3, css(0xffd966, 0.4), css(0xfff2c2), "#fff"));
  });
