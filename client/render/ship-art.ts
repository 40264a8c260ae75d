import type { Point } from "../../shared/space/vector.ts";
import { fill, outline, type Pen, stroke, withColors } from "./canvas.ts";
import { css, mix, SPACE_COLOR } from "./palette.ts";

/** The side of the square that holds a ship and its glow, in units. */
export const SHIP_ART_SIZE = 60;

/** One side of each team's hull, as x and y pairs from the nose to the tail. */
const HALF_HULLS = [
  [21, 0, 5, 6, -6, 16, -15, 16, -9, 6, -13, 4, -11, 0],
  [20, 0, 16, 6, 7, 13, -4, 16, -15, 14, -8, 8, -12, 4, -12, 0],
  [22, 0, -14, 17, -8, 5, -14, 0],
  [14, 0, 6, 5, 5, 10, 17, 11, 15, 15, -14, 15, -14, 8, -9, 5, -13, 0],
  [22, 0, -1, 17, -6, 7, -18, 0],
  [22, 0, 6, 5, 6, 18, -4, 8, -17, 12, -10, 0],
  [20, 0, 8, 4, 4, 6, 13, 16, -2, 10, -15, 16, -8, 4, -13, 0],
  [12, 0, 9, 5, 20, 10, 2, 16, -8, 8, -18, 0],
];

function mirrored(half: number[]): Point[] {
  const side = Array.from({ length: half.length / 2 }, (_, at) => ({ x: half[at * 2], y: half[at * 2 + 1] }));
  return [
    ...side,
    ...side
      .slice(1, -1)
      .reverse()
      .map(({ x, y }) => ({ x, y: -y })),
  ];
}

export function hullOf(team: number): Point[] {
  return mirrored(HALF_HULLS[team] ?? HALF_HULLS[0]);
}

/** Paints a ship about the origin, in units, nose to the right. */
export function paintShip(pen: Pen, team: number, color: number): void {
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
