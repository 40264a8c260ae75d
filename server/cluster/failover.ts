import { matchMaker } from "@colyseus/core";
import { RECONNECT_SECONDS } from "../../shared/protocol/room.ts";
import type { Host } from "../host.ts";
import type { Cluster } from "./cluster.ts";
import { Journal, keepWithinBudget, WRITE_MS } from "./journal.ts";
import { type ClaimedJournal, LEASE_MS, type Leases, type Orphan } from "./journal-store.ts";
import { place } from "./placement.ts";

const SCAN_MS = 250;
/** An orphan that its own node has left for this long is anyone's who can run it. */
const UNCLAIMED_MS = 2000;

/** Takes up a claimed room, or ends it. It never rejects. */
export type Resume = (journal: Journal, claimed: ClaimedJournal) => Promise<void>;

/** Keeps the journals of this node's rooms written, and takes over the rooms that have lost their node. */
export class Failover {
  readonly #host: Host;
  readonly #cluster: Cluster;
  readonly #resume: Resume;
  readonly #journals = new Map<string, Journal>();
  readonly #claiming = new Set<string>();
  /** For each room that is moving, when its players will have stopped looking for it here. */
  readonly #leftUntilMs = new Map<string, number>();
  #orphanedAtMs = new Map<string, number>();
  #timers: NodeJS.Timeout[] = [];
  #scanning = false;
  #claimsFromMs = 0;

  constructor(host: Host, cluster: Cluster, resume: Resume) {
    this.#host = host;
    this.#cluster = cluster;
    this.#resume = resume;
    host.metrics.watchJournals(this.#journals);
  }

  /** Whether a room is on its way to this node. */
  get isResuming(): boolean {
    return this.#claiming.size > 0;
  }

  /** Whether every journal is removed or left to another node. */
  get isSettled(): boolean {
    return [...this.#journals.values()].every(({ isClosed }) => isClosed);
  }

  /** Resolves once it knows which rooms are to be resumed, so that none of their players is told that it is gone. */
  async start(): Promise<void> {
    const leases = await this.#cluster.journals.scan().catch(() => undefined);
    for (const roomId of leases?.inherited ?? []) this.noteMoving(roomId);
    this.#timers = [setInterval(() => this.#beat(), WRITE_MS), setInterval(() => void this.#scan(), SCAN_MS)];
  }

  async commitAll(): Promise<void> {
    await Promise.all([...this.#journals.values()].map((journal) => journal.commit()));
  }

  stop(): void {
    for (const timer of this.#timers) clearInterval(timer);
    for (const journal of this.#journals.values()) journal.abandon();
  }

  /** Begins the journal of a new room. */
  open(roomId: string, claimed?: { lines: string[]; needs: string[] }): Journal {
    const journal = new Journal(this.#cluster.journals, roomId, this.#host.log.child({ roomId }), claimed);
    this.#journals.set(roomId, journal);
    return journal;
  }

  /** Has sockets that ask for this room told to try again, for as long as its players may be looking for it. */
  noteMoving(roomId: string): void {
    this.#host.moving.add(roomId);
    this.#leftUntilMs.set(roomId, performance.now() + RECONNECT_SECONDS * 1000);
  }

  /** Those of `rooms` that another node can run, and has space for. */
  async thatFitElsewhere(rooms: Orphan[]): Promise<string[]> {
    try {
      const { held } = await this.#cluster.journals.scan();
      const places = place({ orphans: rooms, held }, await this.#cluster.nodes());
      return places.filter(({ node, runnable }) => node && runnable).map(({ roomId }) => roomId);
    } catch {
      return [];
    }
  }

  #beat(): void {
    // One that is being caught up with is still being read.
    keepWithinBudget([...this.#journals.values()].filter(({ roomId }) => !this.#claiming.has(roomId)));
    for (const [roomId, journal] of this.#journals) {
      if (journal.isClosed) this.#journals.delete(roomId);
      else journal.beat();
    }
    for (const [roomId, untilMs] of this.#leftUntilMs) {
      if (performance.now() < untilMs) continue;
      this.#leftUntilMs.delete(roomId);
      this.#host.moving.delete(roomId);
    }
  }

  async #scan(): Promise<void> {
    if (this.#scanning || this.#host.closing) return;
    this.#scanning = true;
    const startedAtMs = performance.now();
    try {
      const leases = await this.#cluster.journals.scan();
      // After the store was away or slow, leases have run out on nodes that are well, and they need time to renew.
      if (performance.now() - startedAtMs > LEASE_MS / 3) this.#claimsFromMs = performance.now() + LEASE_MS / 2;
      if (startedAtMs >= this.#claimsFromMs) await this.#claimShare(leases);
    } catch {
      this.#claimsFromMs = performance.now() + LEASE_MS;
    }
    this.#scanning = false;
  }

  async #claimShare({ orphans, held }: Leases): Promise<void> {
    const nowMs = performance.now();
    this.#orphanedAtMs = new Map(orphans.map(({ roomId }) => [roomId, this.#orphanedAtMs.get(roomId) ?? nowMs]));
    if (orphans.length === 0) return;
    const { processId } = matchMaker;
    const nodes = await this.#cluster.nodes();
    const isOverdue = ({ roomId }: Orphan): boolean => nowMs - (this.#orphanedAtMs.get(roomId) ?? 0) > UNCLAIMED_MS;
    const alone = new Map([...nodes].filter(([id]) => id === processId));
    const places = [
      ...place({ orphans: orphans.filter((orphan) => !isOverdue(orphan)), held }, nodes),
      ...place({ orphans: orphans.filter(isOverdue), held }, alone).filter(({ runnable }) => runnable),
      ...place({ orphans: orphans.filter(isOverdue), held }, nodes).filter(({ runnable }) => !runnable),
    ];
    for (const orphan of places) if (orphan.node === processId) void this.#claim(orphan);
  }

  async #claim({ roomId, needs }: Orphan): Promise<void> {
    const { closing, moving, log } = this.#host;
    if (closing || this.#journals.has(roomId) || this.#claiming.has(roomId)) return;
    this.#claiming.add(roomId);
    try {
      const claimed = await this.#cluster.journals.claim(roomId);
      if (!claimed) return;
      const journal = this.open(roomId, { lines: claimed.lines, needs });
      this.#leftUntilMs.delete(roomId);
      moving.delete(roomId);
      // Its row names the old node.
      void this.#cluster.driver.remove(roomId);
      moving.add(roomId);
      await this.#resume(journal, claimed);
      if (!this.#leftUntilMs.has(roomId)) moving.delete(roomId);
    } catch (error) {
      log.warn({ roomId, cause: (error as Error).message }, "could not read a room's journal");
    } finally {
      this.#claiming.delete(roomId);
    }
  }
}
