import { TICK_RATE } from "./constants.ts";

export type Phase = "waiting" | "countdown" | "playing" | "paused" | "finished";

export const COUNTDOWN_TICKS = 3 * TICK_RATE;

export function allowsMovement(phase: string): boolean {
  return phase === "playing" || phase === "waiting";
}
