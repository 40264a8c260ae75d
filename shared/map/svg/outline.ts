import type { Point } from "../../space/vector.ts";

/** A number to two decimals, as short as it can be written. */
export function svgNumber(value: number): string {
  return `${Math.round(value * 100) / 100}`;
}

export function svgPair({ x, y }: Point): string {
  return `${svgNumber(x)} ${svgNumber(y)}`;
}

/**
 * Path data for the union of clockwise polygons that meet side to side. Drawn one by one, they would show a hairline
 * along every shared side.
 */
export function outlineOf(polygons: Iterable<Point[]>): string {
  const sides = new Map<string, string[]>();
  for (const polygon of polygons) {
    const corners = polygon.map(svgPair);
    corners.forEach((from, n) => {
      const to = corners[(n + 1) % corners.length];
      const back = sides.get(to) ?? [];
      const shared = back.indexOf(from);
      if (shared >= 0) back.splice(shared, 1);
      else if (from !== to) sides.set(from, [...(sides.get(from) ?? []), to]);
    });
  }
  // As many sides leave each corner as reach it, so a walk can stop only where it began.
  const loops: string[] = [];
  for (const [start, leaving] of sides) {
    while (leaving.length > 0) {
      const loop = [start];
      for (let at = leaving.pop(); at !== undefined && at !== start; at = sides.get(at)?.pop()) loop.push(at);
      loops.push(`M${loop.join(" ")}Z`);
    }
  }
  return loops.join("");
}
