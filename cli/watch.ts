import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";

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
  const tsx = fileURLToPath(import.meta.resolve("tsx/cli"));
  const watcher = spawn(
    process.execPath,
    [tsx, "watch", "--clear-screen=false", ...includes, ...process.argv.slice(1)],
    {
      env: { ...process.env, [WATCHED]: "1" },
      stdio: "inherit",
    },
  );
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => watcher.kill("SIGINT"));
  await once(watcher, "exit");
}
