import type { Texture } from "pixi.js";
import type { ThingLook } from "../../../shared/sim/rules.ts";
import { circle, fill, outline, type Pen, stroke, trace, withColors } from "../canvas.ts";
import { css, emblemOf, mix, regularPolygon, SPACE_COLOR } from "../palette.ts";
import { painted } from "../textures.ts";
import { paintRock } from "./rock-art.ts";

type Shape = NonNullable<ThingLook["shape"]>;

/** How many of a thing's radii its texture is across. */
export const THING_ART_SPAN = 2.6;
/** The same for a dot, whose glow is part of its texture. */
export const DOT_ART_SPAN = 5;

/** Rocks, balls and goals have art of their own, and use these only where they are drawn very small. */
const OUTLINES: Record<Shape, () => Path2D> = {
  circle: () => circle(0.95),
  diamond: () => outline(regularPolygon(4, [1.05, 0.75])),
  star: () => outline(regularPolygon(10, [1.1, 0.48])),
  shield: () => new Path2D("M0 -1 Q.4 -.7 .82 -.68 Q.9 .55 0 1 Q-.9 .55 -.82 -.68 Q-.4 -.7 0 -1 Z"),
  bolt: () => new Path2D("M.35 -1.05 L-.7 .18 L-.08 .18 L-.35 1.05 L.7 -.22 L.08 -.22 Z"),
  flag: () => new Path2D("M-.7 1 V-1 H-.48 L.95 -.42 L-.48 .16 V1 Z"),
  rock: () => outline(regularPolygon(9, [1.05, 0.95, 0.72, 1])),
  ball: () => circle(0.95),
  goal: () => new Path2D("M1 0 A1 1 0 0 0 -1 0 A1 1 0 0 0 1 0 M.55 0 A.55 .55 0 0 1 -.55 0 A.55 .55 0 0 1 .55 0"),
};

const outlineOf = (shape: Shape): Path2D => (OUTLINES[shape] ?? OUTLINES.circle)();

/** Enough pixels for a body of this radius on a dense screen. */
const pixelsFor = (radius: number): number => (radius <= 24 ? 128 : radius <= 72 ? 256 : 512);

export const thingTexture = (shape: Shape = "circle", color: number, radius = 0): Texture =>
  painted(`thing ${shape} ${color}`, pixelsFor(radius), THING_ART_SPAN, (pen) => {
    const path = outlineOf(shape);
    const light = css(mix(color, 0xffffff, 0.65));
    pen.lineJoin = "round";
    stroke(pen, path, css(SPACE_COLOR, 0.85), 0.32);
    fill(pen, path, withColors(pen.createLinearGradient(-0.5, -1, 0.4, 1), light, css(color), css(mix(color, 0, 0.3))));
    stroke(pen, path, light, 0.08);
  });

/** White, to be tinted. */
export const smallThingTexture = (shape: Shape = "circle"): Texture =>
  painted(`small ${shape}`, 64, DOT_ART_SPAN, (pen) => {
    const reach = DOT_ART_SPAN / 2;
    const glow = [0.3, 0.09, 0].map((alpha) => css(0xffffff, alpha));
    fill(pen, circle(reach), withColors(pen.createRadialGradient(0, 0, 0.6, 0, 0, reach), ...glow));
    fill(pen, outlineOf(shape), "#fff");
  });

/** Lines keep about the same width on a rock of any size. */
export function rockTexture(variant: number, color: number, radius: number): Texture {
  const doublings = Math.max(3, Math.round(Math.log2(radius)));
  return painted(`rock ${variant} ${color} ${doublings}`, pixelsFor(2 ** doublings), THING_ART_SPAN, (pen) =>
    paintRock(pen, variant * 100 + doublings, color, 2 ** -doublings),
  );
}

function traceNet(mesh: number): Path2D {
  const net = new Path2D();
  const reach = Math.ceil(1 / mesh);
  for (let row = -reach; row <= reach; row++) {
    for (let column = -reach; column <= reach; column++)
      trace(net, regularPolygon(6), (column + (row & 1) / 2) * mesh * Math.sqrt(3), row * mesh * 1.5, mesh);
  }
  return net;
}

function paintGoal(pen: Pen, team: number, color: number): void {
  const mouth = circle(1);
  const depth = [css(color, 0.06), css(color, 0.12), css(color, 0.36)];
  fill(pen, mouth, withColors(pen.createRadialGradient(0, 0, 0, 0, 0, 1), ...depth));
  pen.save();
  pen.clip(mouth);
  stroke(pen, traceNet(0.12), css(color, 0.3), 0.014);
  pen.restore();
  pen.lineJoin = "round";
  fill(pen, outline(emblemOf(team), 0, 0, 0.26), css(color, 0.55));
  pen.shadowColor = css(color);
  pen.shadowBlur = 0.18 * pen.getTransform().a;
  stroke(pen, mouth, css(color), 0.08);
  stroke(pen, mouth, css(mix(color, 0xffffff, 0.7)), 0.025);
}

export const goalTexture = (team: number, color: number): Texture =>
  painted(`goal ${team} ${color}`, 512, THING_ART_SPAN, (pen) => paintGoal(pen, team, color));
