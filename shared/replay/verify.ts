import type { Mode } from "../sim/mode.ts";
import { standings } from "../sim/standings.ts";
import { step } from "../sim/step.ts";
import { World } from "../sim/world.ts";
import { EntryReader } from "./entries.ts";
import { FINAL_SCORES, type Outcome, stepHash } from "./format.ts";
import type { Replay } from "./read.ts";

export interface Verdict {
  /** The world as far as it was simulated. */
  world: World;
  /** The first tick whose hash is not the recorded one, the last if only the outcome is not, or null. */
  differsAt: number | null;
}

/** The one of `modes` that has a replay's name and rules' version. */
function modeOf({ header }: Replay, modes: readonly Mode[]): Mode {
  const mode = modes.find(({ name, version = 1 }) => name === header.mode && version === header.rulesVersion);
  if (mode) return mode;
  throw new Error(
    `the replay needs version ${header.rulesVersion} of the mode "${header.mode}": give that mode's file with --mode`,
  );
}

/** Simulates a replay again. If its mode has a custom movement, load that first. */
export function verifyReplay(replay: Replay, modes: readonly Mode[]): Verdict {
  const { header, map, entries, outcome } = replay;
  const { seed, tick, matchSeconds, maxRewindTicks } = header;
  const mode = modeOf(replay, modes);
  const world = new World({ map, mode, seed, tick, matchSeconds, maxRewindTicks, phase: "countdown" });
  const reader = new EntryReader(mode.buttons, {
    join: (entrant) => world.addPlayer(entrant),
    leave: (id) => world.removePlayer(id),
    pause: (paused) => world.setPaused(paused),
    message(id, type, data) {
      const player = world.player(id);
      if (player) world.deliver(player, type, data);
    },
    step: (inputs) => step(world, inputs),
  });
  for (const entry of entries) {
    reader.apply(entry);
    if (entry[0] === "step" && stepHash(world) !== entry[1]) return { world, differsAt: world.tick };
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
