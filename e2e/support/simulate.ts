// Bundled and run in each engine, and imported in Node.
import cells from "../../examples/cells.js";
import cycles from "../../examples/cycles.js";
import flags from "../../examples/flags/mode.js";
import jump from "../../examples/jump.js";
import maze from "../../examples/maze.js";
import tag from "../../examples/tag.js";
import { arena, football, loadMovement, roam, rocks, territory } from "../../shared/index.ts";
import { readReplay } from "../../shared/replay/read.ts";
import { verifyReplay } from "../../shared/replay/verify.ts";
import { hashWorld } from "../../shared/sim/hash.ts";

// roam never ends and is not recorded, so its rules are given an end here.
export const BUILT_IN = [{ ...roam, endless: false }, arena, territory, rocks, football];
export const EXAMPLES = [tag, cells, cycles, maze, jump, flags];

/** Plays a replay's inputs again. `module` is the address at which this engine can import the mode's custom movement. */
export async function simulate({ base64, module }) {
  const replay = readReplay(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
  const listed = [...BUILT_IN, ...EXAMPLES].find(({ name }) => name === replay.header.mode);
  const mode = module ? { ...listed, movement: { kind: "custom", module } } : listed;
  await loadMovement(mode);
  const { world, differsAt } = verifyReplay(replay, [mode]);
  return { differsAt, tick: world.tick, hash: hashWorld(world) };
}
