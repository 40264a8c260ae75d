import { randomBytes } from "node:crypto";
import { appendFile, close, constants, existsSync, open, rmSync, writeFileSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { RECONNECT_SECONDS } from "../../shared/protocol/room.ts";
import {
  type ClaimedJournal,
  JOURNAL_LIFE_MS,
  type JournalStore,
  type JournalWrite,
  LEASE_MS,
  type Leases,
  type WriteAnswer,
} from "./journal-store.ts";

const FILE_NAME = /^(?<roomId>[\w-]+)\.[0-9a-f]{12}\.(?<kind>journal|part|running)$/;
/** Without the flag that would make the file anew. */
const APPEND_ONLY = constants.O_WRONLY | constants.O_APPEND;
/** Journals hold users' ids, and what their modes hide. */
const OWNER_ONLY = 0o600;

// With a plain descriptor, a write costs a quarter of what opening and closing the file for it does.
const [openFile, appendTo] = [promisify(open), promisify(appendFile)];

const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "ENOENT";

/**
 * A lone server's journals: `journals/ROOM.HOLDER.journal` under its data folder. The time of a file's last write is
 * its lease, and it is claimed by renaming it, after which its old holder can no longer find it.
 * Nothing is synced to the disk, so a journal outlives its process and may not outlive a power cut.
 */
export class DiskJournals implements JournalStore {
  readonly #folder: string;
  readonly #holder = randomBytes(6).toString("hex");
  /** The journals that were there at the start, by room. Later ones belong to another server on the same folder. */
  #inherited: Map<string, { path: string; writtenAtMs: number }> | undefined;
  readonly #failed = new Set<string>();
  readonly #open = new Set<string>();
  readonly #descriptors = new Map<string, { fd: number; writtenAtMs: number }>();

  constructor(dataDir: string) {
    this.#folder = resolve(dataDir, "journals");
  }

  async write(roomId: string, { lines, after, needs, inDoubt }: JournalWrite): Promise<WriteAnswer> {
    const path = this.#pathOf(roomId, "journal");
    const text = lines.map((line) => `${line}\n`).join("");
    if (needs.length > 0) this.#open.add(roomId);
    else this.#open.delete(roomId);
    if (after > 0) {
      const writing = text ? this.#append(roomId, text) : touch(path);
      return writing.then(
        () => "written",
        (error) => (isMissing(error) ? "behind" : Promise.reject(error)),
      );
    }
    if (!(await stat(path).catch(() => undefined))) {
      const isAnothers = (await this.#files()).some((file) => file.roomId === roomId && file.kind === "journal");
      if (inDoubt || isAnothers) {
        this.#open.delete(roomId);
        return "lost";
      }
      await mkdir(this.#folder, { recursive: true });
    }
    await this.#replace(roomId, text);
    return "written";
  }

  /** It does not read what a room needs, since there is no other node to choose. */
  async scan(): Promise<Leases> {
    this.#inherited ??= await this.#inherit();
    const orphans = [];
    for (const [roomId, { path, writtenAtMs }] of this.#inherited) {
      const now = await stat(path).catch(() => undefined);
      if (now?.mtimeMs !== writtenAtMs) this.#inherited.delete(roomId);
      else if (Math.abs(Date.now() - writtenAtMs) > LEASE_MS) orphans.push({ roomId, needs: [] });
    }
    return { orphans, held: {}, inherited: [...this.#inherited.keys()] };
  }

  async claim(roomId: string): Promise<ClaimedJournal | undefined> {
    const found = this.#inherited?.get(roomId);
    if (!found) return undefined;
    const from = found.path;
    const expired = Date.now() - found.writtenAtMs > JOURNAL_LIFE_MS;
    const path = this.#pathOf(roomId, "journal");
    try {
      await touch(from);
      await rename(from, path);
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
    this.#open.add(roomId);
    const stoppedInside = existsSync(from.replace(/journal$/, "running"));
    await Promise.all(["running", "part"].map((kind) => rm(from.replace(/journal$/, kind), { force: true })));
    const bytes = await readFile(path);
    // The last write may have been cut short.
    const wholeBytes = bytes.lastIndexOf("\n") + 1;
    // Its old holder may still have the file open.
    await this.#replace(roomId, bytes.subarray(0, wholeBytes));
    return { lines: bytes.toString("utf8", 0, wholeBytes).split("\n").slice(0, -1), stoppedInside, expired };
  }

  markRunning(roomId: string, running: boolean): void {
    try {
      if (running) writeFileSync(this.#pathOf(roomId, "running"), "");
      else rmSync(this.#pathOf(roomId, "running"), { force: true });
    } catch {
      // The journal's own writes report a disk that fails.
    }
  }

  async remove(roomId: string, failed: boolean): Promise<void> {
    this.#open.delete(roomId);
    this.#closeFile(roomId);
    if (failed) {
      this.#failed.add(roomId);
      setTimeout(() => this.#failed.delete(roomId), RECONNECT_SECONDS * 1000).unref();
    }
    await Promise.all(["journal", "part"].map((kind) => rm(this.#pathOf(roomId, kind), { force: true })));
  }

  async fateOf(roomId: string): Promise<"journalled" | "failed" | undefined> {
    if (this.#failed.has(roomId)) return "failed";
    return this.#open.has(roomId) || this.#inherited?.has(roomId) ? "journalled" : undefined;
  }

  /** The file is found by its name again whenever its lease may have run out. */
  async #append(roomId: string, text: string): Promise<void> {
    const writtenAtMs = Date.now();
    const known = this.#descriptors.get(roomId);
    if (known && Math.abs(writtenAtMs - known.writtenAtMs) > LEASE_MS / 2) this.#closeFile(roomId);
    const fd = this.#descriptors.get(roomId)?.fd ?? (await openFile(this.#pathOf(roomId, "journal"), APPEND_ONLY));
    this.#descriptors.set(roomId, { fd, writtenAtMs });
    await appendTo(fd, text);
  }

  async #replace(roomId: string, content: string | Buffer): Promise<void> {
    this.#closeFile(roomId);
    await writeFile(this.#pathOf(roomId, "part"), content, { mode: OWNER_ONLY });
    await rename(this.#pathOf(roomId, "part"), this.#pathOf(roomId, "journal"));
  }

  #closeFile(roomId: string): void {
    const known = this.#descriptors.get(roomId);
    if (known) close(known.fd, () => {});
    this.#descriptors.delete(roomId);
  }

  /** Lists the journals, and removes the other files that a crash left long ago. */
  async #inherit(): Promise<Map<string, { path: string; writtenAtMs: number }>> {
    const inherited = new Map();
    for (const { roomId, kind, path } of await this.#files()) {
      const writtenAtMs = (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;
      if (kind === "journal") inherited.set(roomId, { path, writtenAtMs });
      else if (Date.now() - writtenAtMs > JOURNAL_LIFE_MS) await rm(path, { force: true });
    }
    return inherited;
  }

  async #files(): Promise<{ roomId: string; kind: string; path: string }[]> {
    const names = await readdir(this.#folder).catch(() => []);
    return names.flatMap((name) => {
      const parts = FILE_NAME.exec(name)?.groups;
      return parts ? { roomId: parts.roomId, kind: parts.kind, path: join(this.#folder, name) } : [];
    });
  }

  #pathOf(roomId: string, kind: string): string {
    return join(this.#folder, `${roomId}.${this.#holder}.${kind}`);
  }
}

function touch(path: string): Promise<void> {
  const now = new Date();
  return utimes(path, now, now);
}
