import { readFileSync } from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import type { Command } from "commander";
import { loadMode } from "../server/modes/load.ts";
import { BUILT_IN_MODES } from "../shared/modes/built-in.ts";
import { readReplay } from "../shared/replay/read.ts";
import { verifyReplay } from "../shared/replay/verify.ts";
import { TICK_RATE } from "../shared/sim/constants.ts";

function read(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === "ENOENT" ? "there is no such file" : code === "EISDIR" ? "it is a folder" : code;
    throw new Error(`cannot read it (${cause}): give one of the files in the data folder's replays/`);
  }
}

/** A cut is no damage, but a wrong checksum or a broken block is. */
function damageIn(bytes: Buffer): string | undefined {
  try {
    gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

async function verify(file: string, modeFile: string | undefined): Promise<string> {
  const bytes = read(file);
  const replay = readReplay(bytes);
  const modes = modeFile ? [await loadMode(modeFile), ...BUILT_IN_MODES] : BUILT_IN_MODES;
  const { world, differsAt } = verifyReplay(replay, modes);
  const ticks = world.tick - replay.header.tick;
  const seconds = (ticks / TICK_RATE).toFixed(1);
  if (differsAt !== null) {
    throw new Error(
      `first differs at tick ${differsAt}, ${seconds} s in: the file was changed, or the mode's rules were`,
    );
  }
  const damage = damageIn(bytes);
  if (damage) throw new Error(`the file is damaged (${damage}); it matches up to tick ${world.tick}`);
  const { outcome } = replay;
  const ending = !outcome
    ? `cut short after tick ${world.tick}`
    : outcome.finished
      ? "complete"
      : "abandoned before its end";
  return `${ticks} ticks (${seconds} s) of ${world.mode.name} match their hashes; ${ending}`;
}

export function addReplayCommands(program: Command): void {
  program
    .command("replay")
    .description("work with recorded matches")
    .command("verify <file>")
    .description("simulate a replay again, and name the first tick that differs")
    .option("--mode <file>", "the mode that it was played with, if that is your own")
    .action(async (file: string, { mode }: { mode?: string }) => {
      try {
        console.log(`${file}: ${await verify(file, mode)}`);
      } catch (error) {
        throw new Error(`${file}: ${error instanceof Error ? error.message : error}`);
      }
    });
}
