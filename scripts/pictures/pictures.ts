import { ghosts } from "./ghosts.ts";
import { anchors, duals, sevenLattices } from "./grids.ts";
import { keyToPixel } from "./key-to-pixel.ts";
import { builtInMaps } from "./maps.ts";
import { routes } from "./routes.ts";

export const PICTURES_FOLDER = new URL("../../docs/pictures/", import.meta.url);

/** What draws each file in that folder. */
export const PICTURES: Record<string, () => string> = {
  "anchors.svg": anchors,
  "duals.svg": duals,
  "ghosts.svg": ghosts,
  "key-to-pixel.svg": keyToPixel,
  "lattices.svg": sevenLattices,
  "maps.svg": builtInMaps,
  "routes.svg": routes,
};
