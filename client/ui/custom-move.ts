import { movementPath } from "../../shared/protocol/mode-files.ts";
import type { CustomMove } from "../../shared/sim/custom-move.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import { SERVER_URL } from "./address.ts";

const TIMEOUT_MS = 5000;

/** A mode's custom movement, from the page's own origin. Without it the game still plays, but answers the keys later. */
export async function loadMove({ name, version = 1, movement }: Rules): Promise<CustomMove | undefined> {
  if (movement?.kind !== "custom") return undefined;
  // A page keeps a module for as long as it is open, and the host may deploy new rules meanwhile.
  const address = new URL(`${movementPath(name)}?version=${version}`, SERVER_URL);
  const late = new Promise<never>((_, reject) => setTimeout(reject, TIMEOUT_MS, new Error("it took too long")));
  try {
    return (await Promise.race([import(/* @vite-ignore */ address.href), late])).default;
  } catch (error) {
    console.warn("The mode's movement could not be loaded, so your own ship is not predicted.", error);
    return undefined;
  }
}
