import type { Input } from "../sim/input.ts";
import { idleInput } from "../sim/input.ts";
import type { Mode } from "../sim/mode.ts";
import { standings } from "../sim/standings.ts";
import { step } from "../sim/step.ts";
import { World } from "../sim/world.ts";
import { FINAL_SCORES, type Outcome, stepHash } from "./format.ts";
import { NUMBERS_PER_INPUT, readInput } from "./input-codec.ts";
import type { Replay } from "./read.ts";

export interface Verdict {
  /** The world as far as it was simulated. */
  world: World;
  /** The first tick whose hash is not the recorded one, the last if only the outcome is not, or null. */
  differsAt: number | null;
}

/** Simulates a replay again, with the one of `modes` that has its name and rules' version. */
export function verifyReplay({ header, map, entries, outcome }: Replay, modes: readonly Mode[]): Verdict {
  const { seed, tick, matchSeconds, rulesVersion } = header;
  const mode = modes.find(({ name, version = 1 }) => name === header.mode && version === rulesVersion);
  if (!mode) {
    throw new Error(
      `the replay needs version ${rulesVersion} of the mode "${header.mode}": give that mode's file with --mode`,
    );
  }
  const world = new World({ map, mode, seed, tick, matchSeconds, phase: "countdown" });
  const slots: string[] = [];
  const inputs = new Map<string, Input>();
  for (const entry of entries) {
    if (entry[0] === "join") {
      const [, id, name, bot] = entry;
      slots.push(id);
      inputs.set(id, idleInput());
      world.addPlayer({ id, name, bot });
    } else if (entry[0] === "leave") {
      world.removePlayer(entry[1]);
    } else if (entry[0] === "pause") {
      world.setPaused(entry[1]);
    } else if (entry[0] === "step") {
      const [, hash, numbers] = entry;
      for (let at = 0; at < numbers.length; at += NUMBERS_PER_INPUT)
        inputs.set(slots[numbers[at]], readInput(numbers, at));
      step(world, inputs);
      if (stepHash(world) !== hash) return { world, differsAt: world.tick };
    }
  }
  // A room may close in the middle of a tick, so only a finished match's outcome follows from its entries.
  return { world, differsAt: outcome?.finished && !hasEndedIn(world, outcome) ? world.tick : null };
}

function hasEndedIn(world: World, { result, scores, teamScores }: Outcome): boolean {
  const digest = (rows: readonly { id: string; name: string; score: number }[], teams: number[]): string =>
    JSON.stringify([rows.map(({ id, name, score }) => [id, name, score]), teams]);
  return (
    world.phase === "finished" &&
    world.result === result &&
    digest(standings(world).slice(0, FINAL_SCORES), world.teamScores) === digest(scores, teamScores)
  );
}
