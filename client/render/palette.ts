import type { Point } from "../../shared/space/vector.ts";

export const SPACE_COLOR = 0x070a18;
export const WALL_COLOR = 0xffb84d;

/** In the order of `TEAM_NAMES`: the Okabe-Ito hues, lightened for a dark ground. */
const TEAM_COLORS = [0xffffff, 0x4db2ff, 0xffa21f, 0x14cc9a, 0xf08fc8, 0xf5e94f, 0xf0502e, 0xf2f5ff];
/** Without teams, only the player's own ship has a cool colour. */
export const OWN_COLOR = 0x4de3ff;
const RIVAL_COLORS = [0xffa21f, 0xf08fc8, 0xf5e94f, 0xff6b57, 0xffc48a, 0xff5fa2];

export function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) >>> 0;
  return hash;
}

/** A fixed value from 0 to 1 for each pair of whole numbers. */
export function noise(a: number, b: number): number {
  let bits = Math.imul(a + 1, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

export function teamColor(team: number): number {
  return TEAM_COLORS[team] ?? TEAM_COLORS[0];
}

export function playerColor(id: string, team: number, ownId: string | undefined): number {
  if (team > 0) return teamColor(team);
  return id === ownId ? OWN_COLOR : RIVAL_COLORS[hashOf(id) % RIVAL_COLORS.length];
}

export function thingColor({ team }: { team: number }, { color }: { color: number }): number {
  return team > 0 ? teamColor(team) : color;
}

export function channelsOf(color: number): [red: number, green: number, blue: number] {
  return [color >> 16, (color >> 8) & 255, color & 255];
}

export function css(color: number, alpha = 1): string {
  return `rgb(${channelsOf(color).join(" ")} / ${alpha})`;
}

export function mix(from: number, to: number, share: number): number {
  const channel = (shift: number): number =>
    Math.round(((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

/** A regular polygon with a corner at the top, or a star if it has several radii. */
export function regularPolygon(corners: number, radii = [1], turn = 0): Point[] {
  return Array.from({ length: corners }, (_, corner) => {
    const angle = ((corner + turn) / corners) * 2 * Math.PI;
    const radius = radii[corner % radii.length];
    return { x: Math.sin(angle) * radius, y: -Math.cos(angle) * radius };
  });
}

const EMBLEMS = [
  regularPolygon(16, [0.8]),
  regularPolygon(16, [0.9]),
  regularPolygon(3, [1.15]).map(({ x, y }) => ({ x, y: y + 0.2 })),
  regularPolygon(4, [1.1], 0.5),
  regularPolygon(4, [1.1, 0.8]),
  regularPolygon(10, [1.15, 0.5]),
  regularPolygon(12, [1.1, 1.1, 0.45], -0.5),
  regularPolygon(3, [1.15]).map(({ x, y }) => ({ x, y: -y - 0.2 })),
];

/** The shape that goes with a team's colour wherever it is shown, about 1 in radius. */
export function emblemOf(team: number): readonly Point[] {
  return EMBLEMS[team] ?? EMBLEMS[0];
}

export const DEBUG_COLORS = {
  seam: 0xff4fd8,
  ghost: 0xb79bff,
  velocity: 0xf5e94f,
  server: 0x3dff9e,
  correction: 0xff5a4d,
} as const;
