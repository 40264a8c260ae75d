import { CanvasSource, Texture } from "pixi.js";
import { circle, createPen, fill, type Pen, stroke, withColors } from "./canvas.ts";
import { css, SPACE_COLOR } from "./palette.ts";

const made = new Map<string, Texture>();

/** Paints a square texture once. `paint` draws about the origin, in a square `span` across. */
export function painted(name: string, pixels: number, span: number, paint: (pen: Pen) => void): Texture {
  const key = `${name} ${pixels}`;
  let texture = made.get(key);
  if (!texture) {
    const pen = createPen(pixels, pixels);
    pen.setTransform(pixels / span, 0, 0, pixels / span, pixels / 2, pixels / 2);
    paint(pen);
    texture = new Texture({ source: new CanvasSource({ resource: pen.canvas, autoGenerateMipmaps: true }) });
    made.set(key, texture);
  }
  return texture;
}

const white = (...alphas: number[]): string[] => alphas.map((alpha) => css(0xffffff, alpha));
const radial = (pen: Pen, from: number, alphas: number[]): void =>
  fill(pen, circle(1), withColors(pen.createRadialGradient(0, 0, from, 0, 0, 1), ...white(...alphas)));

export const glowTexture = (): Texture => painted("glow", 64, 2, (pen) => radial(pen, 0, [1, 0.5, 0.2, 0.06, 0]));

export const dotTexture = (): Texture => painted("dot", 32, 2, (pen) => radial(pen, 0.55, [1, 0]));

export const ringTexture = (): Texture =>
  painted("ring", 256, 2, (pen) => {
    radial(pen, 0.55, [0, 0.04, 0.12, 0.3, 0]);
    stroke(pen, circle(0.9), "#fff", 0.055);
  });

/** Four arcs, which mark the player's own ship and its goal. */
export const bracketTexture = (): Texture =>
  painted("bracket", 128, 2, (pen) => {
    pen.setLineDash([0.2 * Math.PI, 0.25 * Math.PI]);
    stroke(pen, circle(0.9), "#fff", 0.06);
  });

/** Even along x and soft along y, so that lengths of it join into a ribbon. */
export const beamTexture = (): Texture =>
  painted("beam", 32, 2, (pen) => {
    pen.fillStyle = withColors(pen.createLinearGradient(0, -1, 0, 1), ...white(0, 0.45, 1, 0.45, 0));
    pen.fillRect(-1, -1, 2, 2);
  });

/** A comet with its head to the right. */
export const boltTexture = (): Texture =>
  painted("bolt", 64, 2, (pen) => {
    const comet = new Path2D("M-1 0 L.7 -.8 Q.98 -.7 .98 0 Q.98 .7 .7 .8 Z");
    fill(pen, comet, withColors(pen.createLinearGradient(-1, 0, 1, 0), ...white(0, 0.55, 1)));
  });

/** A splinter of something that has burst. */
export const shardTexture = (): Texture =>
  painted("shard", 32, 2, (pen) => {
    const shard = new Path2D("M-.8 -.3 L.1 -.75 L.85 .1 L-.25 .7 Z");
    fill(pen, shard, css(0xffffff, 0.45));
    stroke(pen, shard, "#fff", 0.16);
  });

/** A dark badge for an icon, with a point to the right. */
export const arrowTexture = (): Texture =>
  painted("arrow", 128, 2, (pen) => {
    pen.lineJoin = "round";
    fill(pen, circle(0.5), css(SPACE_COLOR, 0.85));
    stroke(pen, circle(0.5), css(0xffffff, 0.8), 0.05);
    fill(pen, new Path2D("M.96 0 L.52 -.34 Q.7 0 .52 .34 Z"), "#fff");
  });

/** One slanted stripe of a warning band. */
export const hazardTexture = (): Texture =>
  painted("hazard", 64, 2, (pen) => {
    pen.fillStyle = "#1c1c1c";
    pen.fillRect(-1, -1, 2, 2);
    fill(pen, new Path2D("M-.9 1 L-.1 -1 H.9 L.1 1 Z"), "#8a8a8a");
  });
