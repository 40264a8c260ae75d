import { CanvasSource, Texture } from "pixi.js";
import type { ThingLook } from "../../shared/sim/mode.ts";
import { circle, createPen, fill, outline, type Pen, stroke, withColors } from "./canvas.ts";
import { css, mix, regularPolygon, SPACE_COLOR } from "./palette.ts";
import { paintShip, SHIP_ART_SIZE } from "./ship-art.ts";

const made = new Map<string, Texture>();

/** Paints a square texture once. `paint` draws about the origin, in a square `span` across. */
function painted(key: string, pixels: number, span: number, paint: (pen: Pen) => void): Texture {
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

export const shipTexture = (team: number, color: number): Texture =>
  painted(`ship ${team} ${color}`, 192, SHIP_ART_SIZE, (pen) => paintShip(pen, team, color));

const THING_SHAPES: Record<string, () => Path2D> = {
  circle: () => circle(0.95),
  diamond: () => outline(regularPolygon(4, [1.05, 0.75])),
  star: () => outline(regularPolygon(10, [1.1, 0.48])),
  shield: () => new Path2D("M0 -1 Q.4 -.7 .82 -.68 Q.9 .55 0 1 Q-.9 .55 -.82 -.68 Q-.4 -.7 0 -1 Z"),
  bolt: () => new Path2D("M.35 -1.05 L-.7 .18 L-.08 .18 L-.35 1.05 L.7 -.22 L.08 -.22 Z"),
  flag: () => new Path2D("M-.7 1 V-1 H-.48 L.95 -.42 L-.48 .16 V1 Z"),
};

/** How many of a thing's radii its texture is across. */
export const THING_ART_SPAN = 2.6;

export const thingTexture = (shape: ThingLook["shape"] = "circle", color: number): Texture =>
  painted(`thing ${shape} ${color}`, 128, THING_ART_SPAN, (pen) => {
    const path = (THING_SHAPES[shape] ?? THING_SHAPES.circle)();
    const light = css(mix(color, 0xffffff, 0.65));
    pen.lineJoin = "round";
    stroke(pen, path, css(SPACE_COLOR, 0.85), 0.32);
    fill(pen, path, withColors(pen.createLinearGradient(-0.5, -1, 0.4, 1), light, css(color), css(mix(color, 0, 0.3))));
    stroke(pen, path, light, 0.08);
  });

/** One slanted stripe of a warning band. */
export const hazardTexture = (): Texture =>
  painted("hazard", 64, 2, (pen) => {
    pen.fillStyle = "#1c1c1c";
    pen.fillRect(-1, -1, 2, 2);
    fill(pen, new Path2D("M-.9 1 L-.1 -1 H.9 L.1 1 Z"), "#8a8a8a");
  });
