import type { Point } from "../../../shared/space/vector.ts";
import { circle, fill, outline, type Pen, stroke, withColors } from "../canvas.ts";
import { css, mix, noise, SPACE_COLOR } from "../palette.ts";

/** Paints a rock about 1 in radius, whose outline, facets and craters follow from `seed`. `unit` is one unit's length. */
export function paintRock(pen: Pen, seed: number, color: number, unit: number): void {
  let draws = 0;
  const random = (from: number, to: number): number => from + (to - from) * noise(seed, draws++);
  const polar = (turns: number, reach: number): Point => ({
    x: Math.cos(turns * 2 * Math.PI) * reach,
    y: Math.sin(turns * 2 * Math.PI) * reach,
  });
  const tone = (light: number): string => css(mix(SPACE_COLOR, color, light));
  const corners = Math.floor(random(9, 13) + 0.08 / unit);
  // Notches stay shallow, since a ship is struck by the rock's circle and not by its outline.
  const rim = Array.from({ length: corners }, (_, corner) => {
    const notched = corner % 3 === 1 && random(0, 1) < 0.85;
    return polar((corner + random(-0.3, 0.3)) / corners, notched ? random(0.72, 0.84) : random(0.94, 1.12));
  });
  const peak = polar(random(0, 1), 0.18);
  const ridge = rim.map((_, corner) => {
    const { x, y } = rim[corner - (corner % 2)];
    const inset = 0.5 + 0.2 * noise(seed + 1, corner >> 1);
    return { x: x * inset + peak.x * 0.6, y: y * inset + peak.y * 0.6 };
  });
  const body = outline(rim);

  pen.lineJoin = "round";
  pen.save();
  pen.shadowColor = css(color, 0.55);
  pen.shadowBlur = Math.min(0.2, 9 * unit) * pen.getTransform().a;
  fill(pen, body, tone(0.2));
  pen.restore();
  rim.forEach((from, corner) => {
    const next = (corner + 1) % corners;
    const facet = outline([from, rim[next], ridge[next], ridge[corner]]);
    const light = 0.34 - 0.17 * (from.x + from.y) + random(-0.05, 0.05);
    fill(pen, facet, tone(light));
    stroke(pen, facet, css(color, 0.16), 0.8 * unit);
  });
  const top = outline(ridge);
  fill(pen, top, withColors(pen.createLinearGradient(-0.5, -0.5, 0.5, 0.5), tone(0.64), tone(0.4)));
  stroke(pen, top, css(color, 0.4), 0.9 * unit);

  pen.save();
  pen.clip(body);
  const craters = Math.floor(random(2, 4.6));
  const firstTurn = random(0, 1);
  for (let crater = 0; crater < craters; crater++) {
    const { x, y } = polar(firstTurn + crater / craters, random(0.25, 0.62));
    const size = random(0.07, 0.19);
    fill(pen, circle(size, x + size * 0.2, y + size * 0.2), tone(0.74));
    fill(pen, circle(size, x, y), tone(0.2));
  }
  pen.restore();
  stroke(pen, body, css(mix(color, 0xffffff, 0.35)), 1.8 * unit);
}
