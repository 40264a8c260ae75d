import { realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { BUILT_IN_MODES } from "../../shared/modes/built-in.ts";
import { defineMode } from "../../shared/sim/define-mode.ts";
import { loadMovement } from "../../shared/sim/load-movement.ts";
import type { Mode } from "../../shared/sim/mode.ts";
import { readImages } from "./images.ts";
import { isTypeScript } from "./movement-source.ts";

let typeScriptLoader: Promise<unknown> | undefined;

/** Node 20 cannot import TypeScript. Later ones can, but neither all of its syntax nor from node_modules. */
async function allowTypeScript(path: string): Promise<void> {
  if (!isTypeScript(path)) return;
  typeScriptLoader ??= import("tsx/esm/api").then(async ({ register }) => {
    register();
    // A .ts file outside a package of "type": "module" is CommonJS.
    (await import("tsx/cjs/api")).register();
  });
  await typeScriptLoader;
}

/** The mode with each of its files as a URL, those given as paths being relative to `folder`. */
function withUrls(mode: Mode, folder: string): Mode {
  const urlOf = (file: URL | string): URL | string =>
    /^[a-z]{2,}:/i.test(String(file)) ? file : pathToFileURL(resolve(folder, String(file)));
  const withImage = <T extends { image?: URL | string }>(owner: T): T =>
    owner.image === undefined ? owner : { ...owner, image: urlOf(owner.image) };
  const { movement, things } = mode;
  const changes: Partial<Mode> = {};
  if (things) changes.things = Object.fromEntries(Object.entries(things).map(([kind, it]) => [kind, withImage(it)]));
  if (movement?.kind === "custom") changes.movement = { ...movement, module: urlOf(movement.module) };
  // A mode may be an instance of a class, whose hooks a copy would lose.
  return Object.setPrototypeOf({ ...withImage(mode), ...changes }, mode);
}

async function importMode(path: string): Promise<Mode> {
  await allowTypeScript(path);
  const module = await import(pathToFileURL(path).href);
  const exported = module.default?.__esModule ? module.default.default : module.default;
  if (exported === undefined) throw new Error("it has no default export; write `export default defineMode({ ... })`");
  const folder = dirname(path);
  const mode = withUrls(defineMode(exported), folder);
  readImages(mode, folder);
  if (mode.movement?.kind === "custom") await allowTypeScript(String(mode.movement.module));
  await loadMovement(mode);
  return mode;
}

/** Finds a built-in mode by name, or imports a JavaScript or TypeScript module whose default export is a mode. */
export async function loadMode(source: string): Promise<Mode> {
  const builtIn = BUILT_IN_MODES.find((mode) => mode.name === source);
  if (builtIn) return builtIn;
  if (!statSync(source, { throwIfNoEntry: false })?.isFile()) {
    const names = BUILT_IN_MODES.map(({ name }) => name).join(", ");
    throw new Error(`no mode ${source}: give a JavaScript or TypeScript file, or one of ${names}`);
  }
  try {
    return await importMode(realpathSync(source));
  } catch (cause) {
    throw new Error(`cannot load the mode ${source}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}
