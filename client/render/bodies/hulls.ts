import type { Point } from "../../../shared/space/vector.ts";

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

export function mirrored(half: number[]): Point[] {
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
