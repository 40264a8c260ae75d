import { modeImagePath, movementPath } from "../../shared/protocol/mode-files.ts";
import { loadMovement } from "../../shared/sim/load-movement.ts";
import type { Mode } from "../../shared/sim/mode.ts";
import { readImages } from "./images.ts";
import { movementSource } from "./movement-source.ts";

export interface ModeFile {
  /** Its media type. */
  type: string;
  bytes: Buffer;
}

/** Loads and checks all that the modes keep in files. Gives what clients may fetch, by its path on the server. */
export async function loadModeFiles(modes: Iterable<Mode>): Promise<Map<string, ModeFile>> {
  const files = new Map<string, ModeFile>();
  for (const mode of modes) {
    for (const [name, image] of readImages(mode)) files.set(modeImagePath(mode.name, name), image);
    if (mode.movement?.kind !== "custom") continue;
    await loadMovement(mode);
    const source = await movementSource(mode.name, mode.movement.module);
    files.set(movementPath(mode.name), { type: "text/javascript", bytes: Buffer.from(source) });
  }
  return files;
}
