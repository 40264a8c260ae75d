const reduced = matchMedia("(prefers-reduced-motion: reduce)");

export function prefersCalm(): boolean {
  return reduced.matches;
}
