import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { type JournalStore, LEASE_MS } from "./journal-store.ts";

/** How often each journal is written. It bounds the play that a crash can lose. */
export const WRITE_MS = 500;
/** A process that stood still for this long may have outstayed its leases. */
const STALL_MS = LEASE_MS - 2 * WRITE_MS;
/** How long a room in doubt waits for the store's word, before it goes on unprotected. */
const DOUBT_MS = 5000;
/** The longest that anything waits for one write. A room that has gone this long without one is unprotected. */
const SLOW_MS = 1500;
const RETRY_MS = 100;
const MAX_ENTRY_BYTES = 64 * 2 ** 20;
/** For all of a node's journals together. */
const MAX_NODE_BYTES = 256 * 2 ** 20;
/** A journal is written anew once its outdated heads outweigh both its entries and this. */
const MIN_OUTDATED_BYTES = 64 * 2 ** 10;

/** What the store is known to have. */
interface Stored {
  lines: number;
  chunks: number;
  head: string;
  /** Of all its heads, the outdated ones too. Infinite when the store may not have what was sent. */
  headBytes: number;
}

export interface Subject {
  /** The room as it is now, apart from its entries, as JSON. */
  head(): string;
  /** What a node must offer to run the room. */
  needs(): string[];
  /** Whether the room was taken over, and nobody has come back to it yet. */
  isIdle(): boolean;
  /** The room is another node's now. The journal writes nothing more. */
  lost(): void;
}

/**
 * One room's journal: the entries of the match under way, and a head that says the rest. A stored line is a run of
 * entries, a tab, and the head if that has changed. All is kept in memory too, to write again if the store loses it.
 */
export class Journal {
  readonly roomId: string;
  /** Until it is set, a claimed journal only renews its lease. */
  subject: Subject | undefined;
  /** Whether the match's entries outgrew their bound, and were dropped. */
  overflowed = false;
  isLost = false;
  readonly #store: JournalStore;
  readonly #log: Logger;
  readonly #claimedNeeds: string[];
  #chunks: string[] = [];
  #entryBytes = 0;
  #pending: string[] = [];
  #stored: Stored | undefined;
  #writing: Promise<void> | undefined;
  #nextWrite: Promise<void> | undefined;
  #offering = false;
  #closed = false;
  #failing = false;
  #everSent = false;
  #writtenAtMs = performance.now();
  #awakeAtMs = performance.now();
  #doubtedAtMs: number | undefined;

  constructor(store: JournalStore, roomId: string, log: Logger, claimed?: { lines: string[]; needs: string[] }) {
    this.#store = store;
    this.roomId = roomId;
    this.#log = log;
    this.#claimedNeeds = claimed?.needs ?? [];
    this.#everSent = claimed !== undefined;
    if (claimed) this.#read(claimed.lines);
  }

  /** The head that the store has. */
  get storedHead(): string {
    return this.#stored?.head ?? "";
  }

  /** The entries so far, as pieces of a JSON array without its brackets. */
  get chunks(): readonly string[] {
    this.#seal();
    return this.#chunks;
  }

  get entryBytes(): number {
    return this.#entryBytes;
  }

  get bytes(): number {
    return this.#entryBytes + this.storedHead.length;
  }

  /** Whether another node could take the room up from where it is. */
  get isProtected(): boolean {
    return !this.overflowed && !this.#failing && performance.now() - this.#writtenAtMs < SLOW_MS;
  }

  /** True from the moment that the process wakes from a stall, until the store says that the room is still its own. */
  get inDoubt(): boolean {
    const nowMs = performance.now();
    // A room that had no lease has had none to lose.
    if (nowMs - this.#awakeAtMs > STALL_MS && this.#everSent && !this.#failing) {
      this.#doubtedAtMs = nowMs;
      void this.writeSoon();
    }
    this.#awakeAtMs = nowMs;
    if (this.#doubtedAtMs !== undefined && nowMs - this.#doubtedAtMs > DOUBT_MS) this.#doubtedAtMs = undefined;
    return this.#doubtedAtMs !== undefined;
  }

  /** `entry` is JSON. */
  append(entry: string): void {
    if (!this.overflowed) this.#pending.push(entry);
  }

  /** Drops the entries, since a new match has begun. */
  restart(): void {
    this.#chunks = [];
    this.#pending = [];
    this.#entryBytes = 0;
    this.#stored = undefined;
    this.overflowed = false;
  }

  /** Drops the entries, and takes no more until the next match. */
  overflow(): void {
    this.restart();
    this.overflowed = true;
    this.#log.warn("there is no more space for this match's journal, so it goes on unprotected");
  }

  /** Call it every `WRITE_MS`. */
  beat(): void {
    this.#seal();
    if (this.inDoubt || !this.#writing) void this.writeSoon();
  }

  /** Resolves when a write that begins after this call has ended, well or badly. */
  writeSoon(): Promise<void> {
    this.#nextWrite ??= Promise.resolve(this.#writing).then(() => {
      this.#nextWrite = undefined;
      this.#writing = this.#write().finally(() => {
        this.#writing = undefined;
      });
      return this.#writing;
    });
    return this.#nextWrite;
  }

  /** Writes what has happened so far, if the store will take it, and says whether the room is still this node's. */
  async commit(): Promise<boolean> {
    await this.#writeOrGiveUp();
    while (!this.isLost && !this.#closed && this.inDoubt) await sleep(RETRY_MS);
    return !this.isLost;
  }

  /** Lets go of the lease, and takes it back unless another node claims the room within `waitMs`. */
  async offer(waitMs: number): Promise<void> {
    const deadlineMs = performance.now() + waitMs;
    this.#offering = true;
    while (!this.isLost && performance.now() < deadlineMs) await Promise.all([this.#writeOrGiveUp(), sleep(RETRY_MS)]);
    this.#offering = false;
    // The room may have been claimed, and have ended, since the last answer.
    this.#doubtedAtMs = performance.now();
    await this.commit();
  }

  /** Runs code that may bring the process down, so that the next node can tell if it did. */
  runOnTrial<T>(action: () => T): T {
    this.#store.markRunning(this.roomId, true);
    try {
      return action();
    } finally {
      this.#store.markRunning(this.roomId, false);
    }
  }

  /** Writes no more, and leaves what is stored for another node. */
  abandon(): void {
    this.#closed = true;
  }

  get isClosed(): boolean {
    return this.#closed;
  }

  async remove(failed = false): Promise<void> {
    this.#closed = true;
    await this.#writing;
    // What cannot be removed expires.
    if (!this.isLost) await this.#store.remove(this.roomId, failed).catch(() => {});
  }

  #read(lines: string[]): void {
    const stored = { lines: lines.length, chunks: 0, head: "", headBytes: 0 };
    for (const line of lines) {
      const [chunk, head = ""] = line.split("\t");
      if (chunk) stored.chunks = this.#chunks.push(chunk);
      this.#entryBytes += chunk.length;
      stored.head = head || stored.head;
      stored.headBytes += head.length;
    }
    this.#stored = stored;
  }

  #seal(): void {
    if (this.#pending.length === 0) return;
    const chunk = this.#pending.join(",");
    this.#pending = [];
    this.#chunks.push(chunk);
    this.#entryBytes += chunk.length;
    if (this.#entryBytes > MAX_ENTRY_BYTES) this.overflow();
  }

  async #writeOrGiveUp(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const slow = new Promise((resolve) => {
      timer = setTimeout(resolve, SLOW_MS);
    });
    await Promise.race([this.writeSoon(), slow]);
    clearTimeout(timer);
  }

  /** The lines that bring the store up to date, and what it will then have. */
  #update(): { lines: string[]; after: number; stored: Stored } {
    const { chunks } = this;
    const before = this.#stored;
    const head = this.subject?.head() ?? this.storedHead;
    if (!before || before.headBytes > Math.max(MIN_OUTDATED_BYTES, this.#entryBytes)) {
      const lines = [...chunks, `\t${head}`];
      return { lines, after: 0, stored: { lines: lines.length, chunks: chunks.length, head, headBytes: head.length } };
    }
    const newHead = head === before.head ? "" : head;
    const line = `${chunks.slice(before.chunks).join(",")}\t${newHead}`;
    const lines = line === "\t" ? [] : [line];
    const headBytes = before.headBytes + newHead.length;
    const stored = { lines: before.lines + lines.length, chunks: chunks.length, head, headBytes };
    return { lines, after: before.lines, stored };
  }

  async #write(): Promise<void> {
    if (this.#closed) return;
    const { inDoubt, subject } = this;
    const doubtedAtMs = this.#doubtedAtMs;
    const startedAtMs = performance.now();
    try {
      const { lines, after, stored } = this.#update();
      // A `restart` during the write clears this again.
      this.#stored = stored;
      this.#everSent = true;
      const needs = subject?.needs() ?? this.#claimedNeeds;
      const terms = { after, needs, inDoubt, offering: this.#offering, idle: subject?.isIdle() ?? true };
      const answer = await this.#store.write(this.roomId, { lines, ...terms });
      if (answer === "lost") return this.#lose();
      if (answer === "behind") {
        this.#forgetStored();
        return await this.#write();
      }
      this.#writtenAtMs = startedAtMs;
      if (this.#doubtedAtMs === doubtedAtMs) this.#doubtedAtMs = undefined;
      if (this.#failing) this.#log.info("the room's journal is being written again");
      this.#failing = false;
    } catch (error) {
      this.#forgetStored();
      const cause = (error as Error).message;
      if (!this.#failing) this.#log.warn({ cause }, "the room's journal cannot be written: it goes on unprotected");
      this.#failing = true;
    }
  }

  /** The next write is a whole one. */
  #forgetStored(): void {
    if (this.#stored) this.#stored = { ...this.#stored, headBytes: Number.POSITIVE_INFINITY };
  }

  #lose(): void {
    this.isLost = this.#closed = true;
    this.subject?.lost();
  }
}

/** Drops the entries of the largest journals, until the rest fit in `maxBytes`. */
export function keepWithinBudget(journals: Journal[], maxBytes = MAX_NODE_BYTES): void {
  let total = journals.reduce((sum, { entryBytes }) => sum + entryBytes, 0);
  if (total <= maxBytes) return;
  for (const journal of journals.toSorted((a, b) => b.entryBytes - a.entryBytes)) {
    if (total <= maxBytes) return;
    total -= journal.entryBytes;
    journal.overflow();
  }
}
