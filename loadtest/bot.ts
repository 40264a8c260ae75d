import { setTimeout as sleep } from "node:timers/promises";
import { closeReasonOf } from "../shared/protocol/close-codes.ts";
import { ROOM_NAME } from "../shared/protocol/room.ts";
import { Random } from "../shared/sequence/random.ts";
import { type Driver, lightDriver, type MatchRoom, sampleDriver } from "./drivers.ts";
import { record } from "./histogram.ts";
import { Link } from "./link.ts";
import { needsBearings, Pilot } from "./pilot.ts";
import type { Part, Setup } from "./plan.ts";
import { countFault, type Tally } from "./tally.ts";

const JOIN_MS = 20_000;
const LEAVE_MS = 2000;
/** A socket this quiet counts as dropped. */
const SILENCE_MS = 10_000;
/** How long a churning bot stays, and stays away. */
const STAY_MS = [2000, 8000] as const;
const AWAY_MS = [100, 500] as const;

/** One pretended player. It joins once, or over and over if it churns; after a failure or a drop it stays out. */
export class Bot {
  status: "joining" | "playing" | "resting" | "out" = "joining";
  roomId = "";
  hasPlayed = false;
  readonly #setup: Setup;
  readonly #part: Part;
  readonly #meter: { tally: Tally };
  readonly #random: Random;
  #link!: Link;
  #driver: Driver | undefined;
  #leavesAtMs = Number.POSITIVE_INFINITY;
  #tickedAtMs = 0;

  constructor(setup: Setup, part: Part, meter: { tally: Tally }) {
    this.#setup = setup;
    this.#part = part;
    this.#meter = meter;
    this.#random = new Random(new Random(setup.seed).seed() + part.number);
    void this.#join();
  }

  tick(nowMs: number): void {
    if (this.status !== "playing") return;
    const { tally } = this.#meter;
    tally.connectedMs += nowMs - this.#tickedAtMs;
    this.#tickedAtMs = nowMs;
    if (nowMs - this.#link.lastPatchAtMs > SILENCE_MS) this.#fault("dropped", `no patch for ${SILENCE_MS / 1000} s`);
    else if (nowMs > this.#leavesAtMs) void this.#churn();
    else this.#driver?.tick(nowMs, tally);
  }

  /** Gives up the seat for good. */
  stop(): Promise<void> {
    this.status = "out";
    return this.#leave();
  }

  async #join(): Promise<void> {
    const startedAtMs = performance.now();
    const link = new Link(this.#setup, new Random(this.#random.seed()), this.#meter);
    const timeout = setTimeout(() => this.#fault("failed", `no answer in ${JOIN_MS / 1000} s`), JOIN_MS);
    this.status = "joining";
    this.#link = link;
    try {
      this.#driver = await this.#enter(link);
    } catch (error) {
      if (this.status === "joining") this.#fault("failed", (error as Error).message || "the socket closed");
    }
    clearTimeout(timeout);
    if (this.status !== "joining") return this.#leave();
    this.status = "playing";
    this.hasPlayed = true;
    this.#tickedAtMs = performance.now();
    if (this.#part.behaviour === "churn") this.#leavesAtMs = this.#tickedAtMs + this.#random.between(...STAY_MS);
    this.#meter.tally.joined++;
    record(this.#meter.tally.joinMs, link.firstStateAtMs - startedAtMs);
  }

  async #enter(link: Link): Promise<Driver> {
    const { mode, map, roomId, seams } = this.#setup;
    const { number, behaviour, sampled } = this.#part;
    const pilot = new Pilot(behaviour, new Random(this.#random.seed()));
    const client = link.client(this.#setup);
    const options = { name: `load ${number + 1}`, mode, map };
    link.decodes = sampled || needsBearings(behaviour);
    const room = (await (roomId
      ? client.joinById(roomId, options)
      : client.joinOrCreate(ROOM_NAME, options))) as MatchRoom;
    this.roomId = room.roomId;
    room.reconnection.enabled = false;
    room.onLeave((code) => {
      if (link !== this.#link || (this.status !== "playing" && this.status !== "joining")) return;
      this.#fault(this.status === "playing" ? "dropped" : "failed", `closed: ${closeReasonOf(code) ?? `code ${code}`}`);
    });
    if (sampled) return sampleDriver(client, room, link, pilot, seams);
    await link.ready;
    return lightDriver(room, link, pilot);
  }

  async #churn(): Promise<void> {
    this.status = "resting";
    await this.#leave();
    await sleep(this.#random.between(...AWAY_MS));
    if (this.status === "resting") await this.#join();
  }

  async #leave(): Promise<void> {
    const link = this.#link;
    const driver = this.#driver;
    this.#driver = undefined;
    if (driver && link.isOpen) await Promise.race([driver.leave(), sleep(LEAVE_MS)]);
    link.close();
  }

  #fault(kind: "failed" | "dropped", cause: string): void {
    if (this.status === "out") return;
    this.status = "out";
    this.#meter.tally[kind]++;
    countFault(this.#meter.tally, `${kind}: ${cause.replace(/\p{C}+/gu, " ").slice(0, 200)}`);
    this.#link.close();
  }
}
