// Bundled and run in the browser.
import { arena, roam, territory } from "../../shared/index.ts";
import { readReplay } from "../../shared/replay/read.ts";
import { verifyReplay } from "../../shared/replay/verify.ts";
import { hashWorld } from "../../shared/sim/hash.ts";

export function simulate(bytes) {
  const { world, differsAt } = verifyReplay(readReplay(bytes), [{ ...roam, endless: false }, arena, territory]);
  return { differsAt, tick: world.tick, hash: hashWorld(world) };
}
