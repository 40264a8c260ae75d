import { optional } from "../optional.ts";

/** A test of a media query, which is false where the browser will not say. */
function mediaQuery(query: string): () => boolean {
  const list = optional(() => matchMedia(query));
  return () => list?.matches ?? false;
}

export const prefersReducedMotion = mediaQuery("(prefers-reduced-motion: reduce)");
export const isTouchScreen = mediaQuery("(pointer: coarse)");
/** The style sheets use the same query. */
export const isSmallScreen = mediaQuery("(max-width: 720px), (max-height: 480px)");
