import { plural } from "../../shared/text/plural.ts";

/** Whole seconds as m:ss. */
export function clockOf(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** A mode's or a map's name, as a heading. */
export function titleOf(name: string): string {
  return (name.charAt(0).toUpperCase() + name.slice(1)).replaceAll(/[-_]/g, " ");
}

/** A mode may score in fractions. */
export function scoreOf(score: number): string {
  return String(Math.round(score * 10) / 10);
}

export function agoOf(elapsedMs: number): string {
  const minutes = Math.floor(elapsedMs / 60_000);
  if (!(minutes >= 1)) return "just now";
  if (minutes < 60) return `${minutes} min ago`;
  return minutes < 24 * 60
    ? `${Math.floor(minutes / 60)} h ago`
    : `${plural(Math.floor(minutes / (24 * 60)), "day")} ago`;
}
