import { accessSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const REMEDIES: Record<string, string> = {
  ENOENT: "its folder does not exist; create it, or give --out another place",
  ENOTDIR: "part of its path is a file; give --out another place",
  EISDIR: "it is a folder; give --out a file name",
  ENOSPC: "the disk is full; make room, or give --out another place",
  ENAMETOOLONG: "its name is too long; give --out a shorter one",
};

function replace(file: string, text: string): void {
  const old = statSync(file, { throwIfNoEntry: false });
  // A pipe or a device has nothing to lose, and must not be replaced by a file.
  if (old && !old.isFile()) {
    writeFileSync(file, text);
    return;
  }
  const target = old ? realpathSync(file) : file;
  if (old) accessSync(target, constants.W_OK);
  const draft = join(dirname(target), `.wrapworld-${process.pid}.tmp`);
  try {
    writeFileSync(draft, text, { mode: old?.mode, flush: true });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes the file that `--out` names, whole or not at all: after a failure, what was there is untouched. */
export function writeOutFile(file: string, text: string): void {
  try {
    replace(file, text);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new Error(`cannot write ${file}: ${REMEDIES[code] ?? `${code}; give --out a file that you may write`}`);
  }
}
