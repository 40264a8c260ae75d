import { Texture } from "pixi.js";
import type { Space } from "../../../shared/space/space.ts";
import type { Rect } from "../../../shared/space/vector.ts";
import { WALL_COLOR } from "../palette.ts";
import { SpritePool } from "../sprite-pool.ts";
import { beamTexture, hazardTexture } from "../textures.ts";
import { grown, type View } from "../view.ts";

const OUTSIDE_COLOR = 0x03040c;
const WALL_THICKNESS = 16;
const MIN_WALL_PX = 8;

/** What lies round the map: a wall along each clamped edge, and shade over the copies when the whole map is shown. */
export class Borders {
  readonly walls = new SpritePool();
  readonly shade = new SpritePool();

  draw(view: View, space: Space, screen: Rect, wholeMap: boolean): void {
    const [x, width] = space.edgeX === "clamp" ? [space.x, space.width] : [screen.x, screen.width];
    const [y, height] = space.edgeY === "clamp" ? [space.y, space.height] : [screen.y, screen.height];
    for (const rect of around({ x, y, width, height }, screen)) this.walls.cover(Texture.WHITE, rect, OUTSIDE_COLOR);
    const thickness = Math.max(WALL_THICKNESS, MIN_WALL_PX / view.scale);
    if (space.edgeY === "clamp") this.#wallsAlong("x", view, space, screen, thickness);
    if (space.edgeX === "clamp") this.#wallsAlong("y", view, space, screen, thickness);
    this.walls.flush();

    if (wholeMap) {
      const frame = grown(space, 1 / view.scale);
      for (const rect of around(space, screen)) this.shade.cover(Texture.WHITE, rect, OUTSIDE_COLOR, 0.5);
      for (const rect of around(space, frame)) this.shade.cover(Texture.WHITE, rect, 0x9db4ff, 0.6);
    }
    this.shade.flush();
  }

  /** The two walls that run along an axis. */
  #wallsAlong(axis: "x" | "y", { scale }: View, space: Space, screen: Rect, thickness: number): void {
    const [length, across, breadth, edge] =
      axis === "x" ? (["width", "y", "height", "edgeX"] as const) : (["height", "x", "width", "edgeY"] as const);
    const rotation = axis === "x" ? 0 : Math.PI / 2;
    const at = (along: number, out: number) => (axis === "x" ? { x: along, y: out } : { x: out, y: along });
    const closed = space[edge] === "clamp";
    const from = Math.max(screen[axis], closed ? space[axis] : Number.NEGATIVE_INFINITY);
    const to = Math.min(screen[axis] + screen[length], closed ? space[axis] + space[length] : Number.POSITIVE_INFINITY);
    // A whole number of stripes to the period.
    const step = space[length] / Math.max(1, Math.round(space[length] / (thickness * 2)));
    for (const [line, outward] of [
      [space[across], -1],
      [space[across] + space[breadth], 1],
    ]) {
      const reach = thickness * 2;
      const onScreen = line + reach >= screen[across] && line - reach <= screen[across] + screen[breadth];
      if (!onScreen) continue;
      for (let stripe = Math.floor((from - space[axis]) / step); space[axis] + (stripe + 0.01) * step < to; stripe++) {
        const centre = at(space[axis] + (stripe + 0.5) * step, line + (outward * thickness) / 2);
        this.walls.put(hazardTexture(), centre, { width: step, height: thickness, rotation, tint: WALL_COLOR });
      }
      const look = { width: to - from, rotation, tint: WALL_COLOR };
      this.walls.put(beamTexture(), at((from + to) / 2, line), { ...look, height: thickness * 2.5, alpha: 0.3 });
      this.walls.put(beamTexture(), at((from + to) / 2, line), { ...look, height: 5 / scale, tint: 0xffe3b0 });
    }
  }
}

/** The parts of `outer` above, below, left and right of `inner`. Some may be empty. */
function around(inner: Rect, outer: Rect): Rect[] {
  const top = Math.max(inner.y, outer.y);
  const bottom = Math.min(inner.y + inner.height, outer.y + outer.height);
  const right = inner.x + inner.width;
  return [
    { ...outer, height: top - outer.y },
    { ...outer, y: bottom, height: outer.y + outer.height - bottom },
    { x: outer.x, y: top, width: inner.x - outer.x, height: bottom - top },
    { x: right, y: top, width: outer.x + outer.width - right, height: bottom - top },
  ];
}
