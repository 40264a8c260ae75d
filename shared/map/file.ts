import { z } from "zod";
import { createMap, type GameMap } from "./game-map.ts";

const edge = z.enum(["wrap", "clamp"]);
const mapFile = z.strictObject({
  version: z.literal(1),
  x: z.number().optional(),
  y: z.number().optional(),
  width: z.number(),
  height: z.number(),
  edgeX: edge,
  edgeY: edge,
});

/** Reads the text of a native map file. */
export function parseMap(text: string, name = "map"): GameMap {
  const parsed = mapFile.safeParse(JSON.parse(text));
  if (parsed.success) return createMap({ name, ...parsed.data });
  const [{ path, message }] = parsed.error.issues;
  throw new Error(`${path.join(".")}: ${message}`);
}
