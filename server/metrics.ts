import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { type RefusalReason, RefusalStatus } from "../shared/protocol/refusals.ts";
import { TICK_MS } from "../shared/sim/constants.ts";
import type { MatchRoom } from "./room/room.ts";

const DROP_REASONS = ["bad-message", "too-many-messages", "not-reading"] as const;
export type DropReason = (typeof DROP_REASONS)[number];

const RESUME_FAILURES = ["mode", "map", "hash", "poison", "journal"] as const;
export type ResumeFailure = (typeof RESUME_FAILURES)[number];

interface Journalled {
  readonly isProtected: boolean;
  readonly isClosed: boolean;
  readonly bytes: number;
}

const TICK_BUCKETS = [
  0.0001, 0.00025, 0.0005, 0.001, 0.002, 0.003, 0.005, 0.0075, 0.01, 0.0125, 0.015, 0.0167, 0.02, 0.025, 0.0333, 0.05,
  0.1, 0.25,
];

/** Node's own metrics start observers that cannot be stopped, so servers that follow one another share them. */
let processRegistry: Registry | undefined;

/** What /metrics reports. docs/hosting.md lists each series. */
export class Metrics {
  readonly #own = new Registry();
  readonly #all: Registry;
  readonly #tickSeconds = new Histogram({
    ...this.#named("tick_seconds", "Time for one room's tick, with encoding and sending when it has a patch."),
    labelNames: ["patch"],
    buckets: TICK_BUCKETS,
  });
  readonly #lateTicks = new Counter(this.#named("late_ticks_total", "Ticks that began over half a tick late."));
  readonly #skippedTicks = new Counter(this.#named("skipped_ticks_total", "Ticks given up after a stall."));
  readonly #sentBytes = new Counter(this.#named("sent_bytes_total", "Bytes written to game sockets."));
  readonly #receivedBytes = new Counter(this.#named("received_bytes_total", "Bytes read from game sockets."));
  readonly #refusals = this.#byReason("refusals_total", "Requests turned down.", Object.keys(RefusalStatus));
  readonly #drops = this.#byReason("dropped_clients_total", "Sockets closed by a guard.", DROP_REASONS);
  readonly #resumeFailures = this.#byReason("resume_failures_total", "Rooms that could not resume.", RESUME_FAILURES);
  readonly resumeSeconds = new Histogram({
    ...this.#named("resume_seconds", "Time to bring a room that was taken over up to date."),
    buckets: [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30],
  });
  readonly handOvers = new Counter(this.#named("handed_over_rooms_total", "Rooms given to another node in a drain."));
  readonly lostRooms = new Counter(this.#named("lost_rooms_total", "Rooms that another node took from this one."));
  readonly modeFailures = new Counter(this.#named("mode_failures_total", "Rooms ended by an exception in a mode."));
  readonly ready = new Gauge(this.#named("ready", "1 while /readyz succeeds."));

  constructor(rooms: ReadonlyMap<string, MatchRoom>) {
    const total = (name: string, help: string, count: (room: MatchRoom) => number): Gauge =>
      new Gauge({
        ...this.#named(name, help),
        collect() {
          this.set([...rooms.values()].reduce((sum, room) => sum + count(room), 0));
        },
      });
    for (const patch of ["false", "true"]) this.#tickSeconds.zero({ patch });
    total("rooms", "Open rooms.", () => 1);
    total("players", "People with a seat, connected or about to reconnect.", (room) => room.metadata.players);
    total("bots", "The server's own bots.", (room) => room.metadata.bots);
    total("spectators", "People watching.", (room) => room.metadata.spectators);
    // A private room's id is its invitation, so rooms are labelled by their serial number.
    new Counter({
      ...this.#named("room_ticks_total", "Ticks run by each open room."),
      labelNames: ["room"],
      collect() {
        this.reset();
        for (const room of rooms.values()) this.inc({ room: room.serial }, room.ticksRun);
      },
    });

    if (!processRegistry) {
      processRegistry = new Registry();
      collectDefaultMetrics({ register: processRegistry });
    }
    this.#all = Registry.merge([this.#own, processRegistry]);
  }

  watchJournals(journals: ReadonlyMap<string, Journalled>): void {
    const total = (name: string, help: string, count: (journal: Journalled) => number): Gauge =>
      new Gauge({
        ...this.#named(name, help),
        registers: [this.#all],
        collect() {
          this.set([...journals.values()].reduce((sum, journal) => sum + (journal.isClosed ? 0 : count(journal)), 0));
        },
      });
    total("unprotected_rooms", "Rooms whose journal is not being written.", ({ isProtected }) => Number(!isProtected));
    total("journal_bytes", "The size of this node's journals.", ({ bytes }) => bytes);
  }

  resumeFailed(reason: ResumeFailure): void {
    this.#resumeFailures.inc({ reason });
  }

  ticked(tookMs: number, patched: boolean, lateMs: number, skippedTicks: number): void {
    this.#tickSeconds.observe({ patch: String(patched) }, tookMs / 1000);
    if (lateMs > TICK_MS / 2) this.#lateTicks.inc();
    if (skippedTicks > 0) this.#skippedTicks.inc(skippedTicks);
  }

  transferred(sentBytes: number, receivedBytes: number): void {
    this.#sentBytes.inc(sentBytes);
    this.#receivedBytes.inc(receivedBytes);
  }

  refused(reason: RefusalReason): void {
    this.#refusals.inc({ reason });
  }

  dropped(reason: DropReason): void {
    this.#drops.inc({ reason });
  }

  async scrape(): Promise<{ type: string; text: string }> {
    return { type: this.#all.contentType, text: await this.#all.metrics() };
  }

  #named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `wrapworld_${name}`, help, registers: [this.#own] };
  }

  /** Each reason starts at 0, since Prometheus cannot see a rise in a series that was not there. */
  #byReason(name: string, help: string, reasons: readonly string[]): Counter<"reason"> {
    const counter = new Counter({ ...this.#named(name, help), labelNames: ["reason"] as const });
    for (const reason of reasons) counter.inc({ reason }, 0);
    return counter;
  }
}
