import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { type ImageFile, identifyImage } from "../../mapfiles/images.ts";
import { Allowance, LIMITS, MEGABYTE } from "../../mapfiles/limits.ts";
import { fileNameOf } from "../../shared/sim/define-mode.ts";
import type { Mode } from "../../shared/sim/mode.ts";

function pathOf(source: URL | string): string {
  if (String(source).startsWith("file:")) return fileURLToPath(source);
  throw new Error('give the URL of a file, as in new URL("./ship.png", import.meta.url)');
}

/** The real path of a file, which no `..` and no link may take out of `folder`. */
function realPathIn(folder: string, path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new Error(stats ? "it is not an ordinary file" : `there is no file ${path}`);
  const real = realpathSync(path);
  const way = relative(realpathSync(folder), real);
  if (way.split(sep)[0] === ".." || isAbsolute(way)) throw new Error(`it is outside ${folder}: put a copy in there`);
  return real;
}

/**
 * Reads the images that a mode names, by the names that its rules give them. `folder` is the mode's own. Where that is
 * unknown, because a program gave the mode as an object, each image must lie in the folder that its URL names.
 */
export function readImages(mode: Mode, folder?: string): Map<string, ImageFile> {
  const images = new Map<string, ImageFile>();
  const paths = new Map<string, string>();
  const bytes = new Allowance(LIMITS.imageBytes, `a mode's images may take ${LIMITS.imageBytes / MEGABYTE} MB in all`);

  function read(source: URL | string, name: string): void {
    const given = pathOf(source);
    const path = realPathIn(folder ?? dirname(given), given);
    if (paths.get(name) === path) return;
    if (paths.has(name)) throw new Error("another of its images has the same file name: rename one");
    paths.set(name, path);
    bytes.spend(statSync(path).size);
    images.set(name, identifyImage(readFileSync(path)));
  }

  for (const { image } of [mode, ...Object.values(mode.things ?? {})]) {
    if (image === undefined) continue;
    const name = fileNameOf(image);
    try {
      read(image, name);
    } catch (cause) {
      throw new Error(`mode ${mode.name} cannot use the image ${name}: ${(cause as Error).message}`, { cause });
    }
  }
  return images;
}
