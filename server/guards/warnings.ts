import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Host } from "../host.ts";

/** Whether a folder can be written to, or made. It makes nothing. */
function isWritable(folder: string): boolean {
  if (!existsSync(folder)) return dirname(folder) !== folder && isWritable(dirname(folder));
  try {
    accessSync(folder, constants.W_OK);
    return statSync(folder).isDirectory();
  } catch {
    return false;
  }
}

/** Settings that a server can run with, but whose cost its host would otherwise learn from the players. */
export function* startupWarnings({ modes, settings }: Host): Generator<string> {
  const [{ name, minPlayers = 1, endless }] = modes.values();
  // Bots take seats too, so they cannot make up the number.
  if (!endless && settings.maxPlayers < minPlayers) {
    yield `no match of ${name} can start, since it needs ${minPlayers} players: raise --max-players`;
  }
  const replays = resolve(settings.dataDir, "replays");
  if (settings.replayMegabytes > 0 && !isWritable(replays)) {
    yield `cannot write to ${replays}, so no match will be recorded: give --data-dir a writable folder`;
  }
}
