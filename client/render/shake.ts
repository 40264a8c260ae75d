import type { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { DrawnPlayer, Frame } from "../net/frame.ts";
import type { Cue } from "./cues.ts";

export const MAX_SHAKE_PX = 5;
const SHAKE_MS = 240;
/** A burst is felt within this many of its radii, and in full if it is this large. */
const BURST_REACH = 8;
const LARGE_BURST = 64;

/** How hard the followed player is shaken by what happens in a frame, from 0 to 1. */
export function joltOf(space: Space, focus: DrawnPlayer, { events }: Frame, cues: readonly Cue[]): number {
  if (events.some(({ type, player }) => player === focus.id && (type === "hurt" || type === "death"))) return 1;
  const jolts = cues.map((cue) => {
    if (cue.type === "cheer") return 1;
    if (cue.type === "kick") return 0;
    const nearness = 1 - space.distance(focus, cue) / (cue.radius * BURST_REACH);
    return nearness * Math.min(1, cue.radius / LARGE_BURST);
  });
  return Math.max(0, ...jolts);
}

/** The camera's tremble after a jolt. */
export class Shake {
  #endsAtMs = Number.NEGATIVE_INFINITY;

  jolt(strength: number, nowMs: number): void {
    this.#endsAtMs = Math.max(this.#endsAtMs, nowMs + strength * SHAKE_MS);
  }

  /** How far it may move the picture now, and how far it does, in CSS pixels. */
  at(nowMs: number): Point & { reach: number } {
    const reach = MAX_SHAKE_PX * Math.max(0, (this.#endsAtMs - nowMs) / SHAKE_MS);
    return { reach, x: reach * Math.sin(nowMs / 13), y: reach * Math.cos(nowMs / 17) };
  }
}
