import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The same from the sources and from dist/, since a package can resolve its own name. */
const root = dirname(createRequire(import.meta.url).resolve("wrapworld/package.json"));

export const PAGE_FOLDER = join(root, "dist", "page");
export const MAPS_FOLDER = join(root, "maps");
export const MANIFEST_FILE = join(root, "package.json");
