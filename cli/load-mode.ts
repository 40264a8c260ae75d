import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { BUILT_IN_MODES } from "../shared/modes/built-in.ts";
import { defineMode } from "../shared/sim/define-mode.ts";
import type { Mode } from "../shared/sim/mode.ts";

/** Finds a built-in mode by name, or imports a module whose default export is a mode. */
export async function loadMode(source: string): Promise<Mode> {
  const builtIn = BUILT_IN_MODES.find((mode) => mode.name === source);
  if (builtIn) return builtIn;
  if (!existsSync(source)) {
    throw new Error(
      `no mode ${source}: give a JavaScript file, or one of ${BUILT_IN_MODES.map(({ name }) => name).join(", ")}`,
    );
  }
  try {
    const module = await import(pathToFileURL(resolve(source)).href);
    if (module.default === undefined)
      throw new Error("it has no default export; write `export default defineMode({ ... })`");
    return defineMode(module.default);
  } catch (error) {
    throw new Error(`cannot load the mode ${source}: ${error instanceof Error ? error.message : error}`, {
      cause: error,
    });
  }
}
