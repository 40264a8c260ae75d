import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";

const WATCHED = "WRAPWORLD_WATCHED";
/** What a map or a mode can name without importing it. */
const ASSETS = "{,*/}*.{png,jpg,jpeg,gif,webp,bmp,tsx,tsj,tx,tj}";

/** Whether this process is the server that `restartOnChange` runs. */
export const isWatched = (): boolean => process.env[WATCHED] === "1";

function patternsFor(path: string): string[] {
  const asPattern = (text: string): string => text.replaceAll("\\", "/").replace(/[()[\]{}*?!]/g, "[$&]");
  if (statSync(path).isDirectory()) return [asPattern(path)];
  return [asPattern(path), `${asPattern(dirname(path))}/${ASSETS}`];
}

/**
 * Runs this same command under tsx's watcher, which follows all that the mode imports, and outlives a server that fails
 * to start. `sources` are the mode and the map, of which the built-in ones are no files.
 */
export async function restartOnChange(sources: (string | undefined)[]): Promise<void> {
  const files = sources.flatMap((source) => (source && existsSync(source) ? resolve(source) : []));
  const includes = files.flatMap(patternsFor).flatMap((pattern) => ["--include", pattern]);
  process.env[WATCHED] = "1";
  // The watcher runs in this process, so that no signal has to be passed on to it. It reads its command as it loads.
  process.argv.splice(1, 0, "tsx", "watch", "--clear-screen=false", ...includes);
  await import(import.meta.resolve("tsx/cli"));
}
