import type { CustomMove } from "./custom-move.ts";
import type { Mode } from "./mode.ts";

const loaded = new Map<string, CustomMove>();

/**
 * Imports a mode's custom movement, if it has one. A server does this as it starts; call it yourself before you make a
 * `World` of such a mode in a test.
 */
export async function loadMovement({ name, movement }: Pick<Mode, "name" | "movement">): Promise<void> {
  if (movement?.kind !== "custom") return;
  const address = String(movement.module);
  const failure = `mode ${name} cannot load its movement ${address}`;
  if (!/^(?:file|data|https?|blob):/.test(address)) {
    throw new Error(`${failure}: give its URL, as in new URL("./move.js", import.meta.url)`);
  }
  const module = await import(/* @vite-ignore */ address).catch((cause) => {
    throw new Error(`${failure}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  });
  // TypeScript outside a package of "type": "module" is compiled to CommonJS.
  const move = module.default?.__esModule ? module.default.default : module.default;
  if (move?.constructor?.name !== "Function") {
    throw new Error(`${failure}: its default export must be a plain function of (body, input, touching)`);
  }
  loaded.set(address, move);
}

/** What `loadMovement` loaded for a mode; undefined under the built-in kinds. */
export function customMoveOf({ name, movement }: Pick<Mode, "name" | "movement">): CustomMove | undefined {
  if (movement?.kind !== "custom") return undefined;
  const move = loaded.get(String(movement.module));
  if (!move) throw new Error(`mode ${name} has a custom movement: await loadMovement(mode) before making its World`);
  return move;
}
