import type { Space } from "../../shared/space/space.ts";
import { lengthOf } from "../../shared/space/vector.ts";

export const DEFAULT_VIEW_RADIUS = 1100;
/** Up to these, sending everything costs no more than a big room's view does, and the whole-map camera shows everyone. */
const SMALL_ROOM_SEATS = 32;
const SMALL_MAP_REACH = 3000;

/** The greatest distance between two points. */
export function reachOf({ width, height, edgeX, edgeY }: Space): number {
  return lengthOf(edgeX === "wrap" ? width / 2 : width, edgeY === "wrap" ? height / 2 : height);
}

/** The host's view radius, or the default for a room of this size on this map. */
export function viewRadiusOf(settings: { viewRadius?: number; maxPlayers: number }, space: Space): number {
  const small = settings.maxPlayers <= SMALL_ROOM_SEATS && reachOf(space) <= SMALL_MAP_REACH;
  return settings.viewRadius ?? (small ? SMALL_MAP_REACH : DEFAULT_VIEW_RADIUS);
}
