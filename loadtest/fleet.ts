import { type ChildProcess, fork } from "node:child_process";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import type { Part, Setup } from "./plan.ts";
import { addTally, emptyTally, type Tally } from "./tally.ts";

export type Order = "read" | { setup: Setup; part: Part };

/** What was measured since the last reading, and how the bots stand now. */
export interface Reading {
  tally: Tally;
  playing: number;
  /** Bots that failed to join or were dropped. */
  out: number;
  /** Bots whose first join is under way. */
  unanswered: number;
  /** Bots that are taking their seats up again. */
  reconnecting: number;
  rooms: Set<string>;
}

const here = fileURLToPath(import.meta.url);
const WORKER_FILE = fileURLToPath(new URL(`worker${extname(here)}`, import.meta.url));
/** Time for the bots to give up their seats. */
const STOP_MS = 5000;

class Worker {
  readonly child: ChildProcess;
  readonly exited: Promise<unknown>;
  #lastWords = "";

  constructor() {
    this.child = fork(WORKER_FILE, { serialization: "advanced", stdio: ["ignore", "ignore", "pipe", "ipc"] });
    this.exited = new Promise((resolve) => this.child.once("exit", resolve).on("error", resolve));
    this.child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.#lastWords = /^\w*Error.*/m.exec(text)?.[0] ?? this.#lastWords;
    });
  }

  nextReading(): Promise<Reading> {
    return new Promise((resolve, reject) => {
      const { child } = this;
      const died = (): void => {
        const cause = this.#lastWords || child.signalCode || `exit code ${child.exitCode}`;
        reject(new Error(`a worker of the load generator died (${cause}); try more --workers or fewer --players`));
      };
      if (!child.connected) return died();
      child.once("close", died).once("message", (reading) => {
        child.off("close", died);
        resolve(reading as Reading);
      });
    });
  }
}

/** The worker processes that the bots are spread over. */
export class Fleet {
  readonly #setup: Setup;
  readonly #workers: Worker[];
  /** Settles once every worker has loaded. */
  readonly ready: Promise<unknown>;
  #added = 0;

  constructor(setup: Setup, workers: number) {
    this.#setup = setup;
    this.#workers = Array.from({ length: workers }, () => new Worker());
    this.ready = Promise.all(this.#workers.map((worker) => worker.nextReading()));
  }

  get size(): number {
    return this.#added;
  }

  add(part: Part): void {
    this.#workers[this.#added++ % this.#workers.length].child.send({ setup: this.#setup, part } satisfies Order);
  }

  async read(): Promise<Reading> {
    const coming = this.#workers.map((worker) => worker.nextReading());
    for (const { child } of this.#workers) child.send("read" satisfies Order);
    const sum: Reading = { tally: emptyTally(), playing: 0, out: 0, unanswered: 0, reconnecting: 0, rooms: new Set() };
    for (const { tally, playing, out, unanswered, reconnecting, rooms } of await Promise.all(coming)) {
      addTally(sum.tally, tally);
      sum.playing += playing;
      sum.out += out;
      sum.unanswered += unanswered;
      sum.reconnecting += reconnecting;
      for (const room of rooms) sum.rooms.add(room);
    }
    return sum;
  }

  async stop(): Promise<void> {
    for (const { child } of this.#workers) if (child.connected) child.disconnect();
    const deadline = setTimeout(() => {
      for (const { child } of this.#workers) child.kill("SIGKILL");
    }, STOP_MS);
    await Promise.all(this.#workers.map((worker) => worker.exited));
    clearTimeout(deadline);
  }
}
