import type { Body } from "./movement.ts";

/** A pickup, a flag, a ball: whatever a mode puts in the world. Each step moves it by its velocity, through walls. */
export interface Thing extends Body {
  readonly id: number;
  /** A key of the mode's `things`. */
  readonly kind: string;
  team: number;
}
