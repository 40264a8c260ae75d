import { randomBytes } from "node:crypto";
import { createWriteStream, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Writable } from "node:stream";
import type { ReplayListing } from "../../shared/replay/format.ts";

/** Ids sort by age, and end in enough randomness that a private match's cannot be guessed. */
const ID = /^\d{8}-\d{9}-[\w-]{1,32}-[0-9a-f]{20}$/;
/** A match that has not been written to for this long is not coming back. */
const DEAD_MS = 10 * 60_000;

async function idsIn(folder: string, extension: string): Promise<string[]> {
  const files = await readdir(folder).catch(() => []);
  return files
    .filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length))
    .filter((id) => ID.test(id))
    .sort();
}

/**
 * The files under a data folder: `replays/ID.replay`, and `results/ID.json` for each public match that finished.
 * Beside a replay, `ID.running` withholds it, and `ID.part` is a new copy that is being written to replace it.
 * It keeps nothing in memory, so several nodes can share one folder. Files with other names are left alone.
 */
export class ReplayFolder {
  readonly #replays: string;
  readonly #results: string;

  constructor(dataDir: string) {
    this.#replays = resolve(dataDir, "replays");
    this.#results = resolve(dataDir, "results");
  }

  static newId(mode: string, now: Date): string {
    const stamp = now
      .toISOString()
      .replace(/[-:.Z]/g, "")
      .replace("T", "-");
    return `${stamp}-${mode}-${randomBytes(10).toString("hex")}`;
  }

  /** Undefined for anything that is not an id, so that a request can name no other file. */
  pathOf(id: string): string | undefined {
    return ID.test(id) ? this.#replayFile(id) : undefined;
  }

  /** A file that `replaces` the replay leaves the old one alone until `replace` is called. */
  create(id: string, replaces = false): Writable {
    mkdirSync(this.#replays, { recursive: true });
    const file = this.#replayFile(id, replaces ? ".part" : ".replay");
    if (replaces) rmSync(file, { force: true });
    return createWriteStream(file, { flags: "wx" });
  }

  /** A frozen node that wakes and writes on then writes into a file that has no name. */
  replace(id: string): Promise<void> {
    return rename(this.#replayFile(id, ".part"), this.#replayFile(id));
  }

  discardReplacement(id: string): Promise<void> {
    return rm(this.#replayFile(id, ".part"), { force: true });
  }

  /** Keeps a replay from being served, by any node, until `release`. */
  withhold(id: string): void {
    mkdirSync(this.#replays, { recursive: true });
    writeFileSync(this.#replayFile(id, ".running"), "");
  }

  release(id: string): Promise<void> {
    return rm(this.#replayFile(id, ".running"), { force: true });
  }

  async isWithheld(id: string): Promise<boolean> {
    const files = [this.#replayFile(id, ".running"), this.#replayFile(id)];
    const [mark, replay] = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
    return mark !== undefined && Date.now() - (replay ?? mark).mtimeMs < DEAD_MS;
  }

  async publish(listing: ReplayListing): Promise<void> {
    const file = this.#resultFile(listing.id);
    await mkdir(this.#results, { recursive: true });
    try {
      await writeFile(`${file}.part`, JSON.stringify({ version: 1, ...listing }));
      await rename(`${file}.part`, file);
    } finally {
      await rm(`${file}.part`, { force: true });
    }
  }

  /** The latest to end first. */
  async recent(count: number): Promise<ReplayListing[]> {
    const listings: ReplayListing[] = [];
    for (const id of (await idsIn(this.#results, ".json")).reverse()) {
      if (listings.length === count) break;
      try {
        const { version: _version, ...listing } = JSON.parse(await readFile(this.#resultFile(id), "utf8"));
        await stat(this.#replayFile(id));
        if (typeof listing.endedAt === "string") listings.push(listing);
      } catch {
        // Removed since the folder was read, by the cap or by hand.
      }
    }
    return listings.sort((a, b) => b.endedAt.localeCompare(a.endedAt));
  }

  /** Removes the replays that were written to longest ago, until the rest fit in `maxBytes`. */
  async trim(maxBytes: number, keep: (id: string) => boolean): Promise<void> {
    const files: { id: string; size: number; mtimeMs: number }[] = [];
    for (const id of await idsIn(this.#replays, ".replay")) {
      const found = await stat(this.#replayFile(id)).catch(() => undefined);
      if (found) files.push({ id, size: found.size, mtimeMs: found.mtimeMs });
    }
    let total = files.reduce((sum, { size }) => sum + size, 0);
    for (const { id, size } of files.sort((a, b) => a.mtimeMs - b.mtimeMs)) {
      if (total <= maxBytes) return;
      if (keep(id)) continue;
      await rm(this.#resultFile(id), { force: true });
      await rm(this.#replayFile(id), { force: true });
      await Promise.all([this.release(id), this.discardReplacement(id)]);
      total -= size;
    }
  }

  #replayFile(id: string, extension = ".replay"): string {
    return join(this.#replays, id + extension);
  }

  #resultFile(id: string): string {
    return join(this.#results, `${id}.json`);
  }
}
