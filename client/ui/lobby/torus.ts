import { hullOf } from "../../render/bodies/hulls.ts";
import { circle, createPen, fill, outline, type Pen, stroke, withColors } from "../../render/canvas.ts";
import { css, OWN_COLOR, teamColor } from "../../render/palette.ts";
import { prefersReducedMotion } from "../media.ts";

const WIDTH = 520;
const HEIGHT = 350;
const RING = 172;
const TUBE = 58;
const TILT = 0.98;
const ROLL = -0.2;
const FRAME_MS = 33;
const TURN = 2 * Math.PI;
/** Each flies straight across the flat map, in turns a second round the ring and round the tube. */
const SHIPS = [
  { color: OWN_COLOR, ring: 0.055, tube: 0.11, start: 0.17 },
  { color: teamColor(2), ring: -0.07, tube: 0.05, start: 0.42 },
  { color: teamColor(4), ring: 0.04, tube: -0.13, start: 0.93 },
  { color: teamColor(5), ring: -0.045, tube: -0.08, start: 0.66 },
];

/** Where a point of the map lands on screen, and how squarely the surface there faces the viewer, from -1 to 1. */
function project(ringTurns: number, tubeTurns: number): { x: number; y: number; facing: number } {
  const [u, v] = [ringTurns * TURN, tubeTurns * TURN];
  const reach = RING + TUBE * Math.cos(v);
  const x = reach * Math.cos(u);
  const y = reach * Math.sin(u) * Math.cos(TILT) - TUBE * Math.sin(v) * Math.sin(TILT);
  const facing = Math.cos(v) * Math.sin(u) * Math.sin(TILT) + Math.sin(v) * Math.cos(TILT);
  return { x: x * Math.cos(ROLL) - y * Math.sin(ROLL), y: x * Math.sin(ROLL) + y * Math.cos(ROLL), facing };
}

/** Paints the grid as tiles from back to front, so that the near side hides the far one. */
function paintSurface(pen: Pen): void {
  const [columns, rows] = [48, 20];
  const tiles = Array.from({ length: columns * rows }, (_, tile) => {
    const [u, v] = [(tile % columns) / columns, Math.floor(tile / columns) / rows];
    const [nextU, nextV] = [u + 1 / columns, v + 1 / rows];
    const corners = [project(u, v), project(nextU, v), project(nextU, nextV), project(u, nextV)];
    const { facing } = project((u + nextU) / 2, (v + nextV) / 2);
    return { corners, facing, depth: RING * Math.sin(u * TURN) * Math.sin(TILT) + TUBE * facing };
  });
  for (const { corners, facing } of tiles.sort((a, b) => a.depth - b.depth)) {
    const tile = outline(corners);
    const rim = (1 - Math.abs(facing)) ** 2;
    const hue = 232 + corners[0].x / 9;
    fill(pen, tile, `hsl(${hue} 62% ${11 + 17 * rim}%)`);
    stroke(pen, tile, `hsl(${hue} 90% 70% / ${0.2 + 0.35 * rim})`, 0.8);
  }
}

function paintShips(pen: Pen, seconds: number): void {
  SHIPS.forEach(({ color, ring, tube, start }, team) => {
    const at = (ago: number) => project(start + ring * (seconds - ago), 0.16 + tube * (seconds - ago));
    const visibility = (facing: number): number => Math.min(1, Math.max(0.1, 0.4 + facing * 3));
    for (let step = 0; step < 36; step++) {
      const [from, to] = [at(step / 16), at((step + 1) / 16)];
      const left = 1 - step / 36;
      stroke(
        pen,
        new Path2D(`M${from.x} ${from.y}L${to.x} ${to.y}`),
        css(color, left * visibility(from.facing)),
        3 * left,
      );
    }
    const [here, behind] = [at(0), at(0.05)];
    pen.save();
    pen.globalAlpha = visibility(here.facing);
    pen.translate(here.x, here.y);
    pen.rotate(Math.atan2(here.y - behind.y, here.x - behind.x));
    fill(
      pen,
      circle(26),
      withColors(pen.createRadialGradient(0, 0, 0, 0, 0, 26), css(color, 0.5), css(color, 0.1), css(color, 0)),
    );
    fill(pen, outline(hullOf(team), 0, 0, 0.55), css(color));
    pen.restore();
  });
}

/** The lobby's picture: a map that wraps both ways, shown as the ring that it is. */
export function createTorus(signal: AbortSignal): HTMLCanvasElement {
  const density = Math.min(2, Math.ceil(devicePixelRatio));
  const [surface, pen] = [0, 1].map(() => createPen(WIDTH * density, HEIGHT * density));
  for (const each of [surface, pen])
    each.setTransform(density, 0, 0, density, each.canvas.width / 2, each.canvas.height / 2);
  paintSurface(surface);
  const startMs = performance.now();
  const paint = (): void => {
    pen.clearRect(-WIDTH / 2, -HEIGHT / 2, WIDTH, HEIGHT);
    pen.drawImage(surface.canvas, -WIDTH / 2, -HEIGHT / 2, WIDTH, HEIGHT);
    paintShips(pen, (performance.now() - startMs) / 1000);
  };
  paint();
  const timer = setInterval(() => !prefersReducedMotion() && !document.hidden && paint(), FRAME_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  pen.canvas.ariaHidden = "true";
  return pen.canvas;
}
