import type { GameMap } from "../map/game-map.ts";
import type { Circle } from "../space/vector.ts";

/** The sides on which a body touches a wall, a clamped edge or a solid body. `down` is towards larger y. */
export type Touching = Readonly<Record<"left" | "right" | "up" | "down", boolean>>;

export const Side = { left: 1, right: 2, up: 4, down: 8 } as const;

/** A wall this near is touched. */
const PROBE_UNITS = 0.5;
const PROBES = [
  { side: Side.left, dx: -PROBE_UNITS, dy: 0 },
  { side: Side.right, dx: PROBE_UNITS, dy: 0 },
  { side: Side.up, dx: 0, dy: -PROBE_UNITS },
  { side: Side.down, dx: 0, dy: PROBE_UNITS },
];

const TOUCHINGS: readonly Touching[] = Array.from({ length: 16 }, (_, bits) =>
  Object.freeze({
    left: (bits & Side.left) !== 0,
    right: (bits & Side.right) !== 0,
    up: (bits & Side.up) !== 0,
    down: (bits & Side.down) !== 0,
  }),
);

export const touchingOf = (bits: number): Touching => TOUCHINGS[bits];

/** The side that faces most nearly along a vector. */
export function sideTowards(x: number, y: number): number {
  if (Math.abs(x) > Math.abs(y)) return x < 0 ? Side.left : Side.right;
  return y < 0 ? Side.up : Side.down;
}

/** The sides on which a circle touches a wall or a clamped edge. */
export function wallSides({ space, terrain }: GameMap, { x, y, radius }: Circle): number {
  const walls = terrain && !terrain.isOpen({ x, y }, radius + PROBE_UNITS) ? terrain : null;
  let bits = 0;
  for (const { side, dx, dy } of PROBES) {
    const atEdge =
      space.offsetX(x, space.confineX(x + dx, radius)) !== dx ||
      space.offsetY(y, space.confineY(y + dy, radius)) !== dy;
    if (atEdge || (walls && walls.sweep(x, y, radius, dx, dy) < 1)) bits |= side;
  }
  return bits;
}
