import { STEPS_PER_UNIT, snap } from "../space/exact.ts";
import type { Body } from "./mover.ts";
import type { ThingLook } from "./rules.ts";

/** All of a thing that decides where it goes next. Its velocity is that of its next move. */
export interface ThingBody extends Body {
  readonly kind: string;
  radius: number;
  mass: number;
  /** Kept by `Physics`, for a solid thing that lay still and met nothing. Clear it after moving the thing. */
  asleep?: boolean;
}

/** How a kind of thing moves, with every default filled in and made exact. */
export type ThingKind = Required<Pick<ThingLook, "radius" | "mass" | "solid" | "bounce" | "drag" | "shootable">>;

export interface ThingRules {
  things?: Record<string, Omit<ThingLook, "image">>;
}

export const exactRadius = (radius: number): number => Math.max(snap(radius), 1 / STEPS_PER_UNIT);

export function bodyOfKind({ things = {} }: ThingRules, kind: string): ThingKind {
  const { radius, mass = 1, solid = false, bounce = 0, drag = 0, shootable = false } = things[kind];
  return { radius: exactRadius(radius), mass: snap(mass), solid, bounce, drag, shootable };
}
