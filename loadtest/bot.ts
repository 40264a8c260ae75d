import { setTimeout as sleep } from "node:timers/promises";
import type { SessionStatus } from "../client/net/session.ts";
import type { MatchRoom } from "../client/net/session-seat.ts";
import { ROOM_NAME } from "../shared/protocol/room.ts";
import { Random } from "../shared/sequence/random.ts";
import { type Driver, lightDriver, sampleDriver } from "./drivers.ts";
import { record } from "./histogram.ts";
import { Link, linkedClient } from "./link.ts";
import { needsBearings, Pilot } from "./pilot.ts";
import type { Part, Setup } from "./plan.ts";
import { countFault, type Tally } from "./tally.ts";

const JOIN_MS = 20_000;
const LEAVE_MS = 2000;
/** How long a churning bot stays, and stays away. */
const STAY_MS = [2000, 8000] as const;
const AWAY_MS = [100, 500] as const;

/** One pretended player. It joins once, or over and over if it churns. After a failure, or with its seat lost, it stays out. */
export class Bot {
  status: "joining" | "playing" | "reconnecting" | "resting" | "out" = "joining";
  roomId = "";
  hasPlayed = false;
  readonly #setup: Setup;
  readonly #part: Part;
  readonly #meter: { tally: Tally };
  readonly #random: Random;
  /** The latest connection. */
  #link: Link | undefined;
  #driver: Driver | undefined;
  #leavesAtMs = Number.POSITIVE_INFINITY;
  #tickedAtMs = 0;
  #lastHeardAtMs = 0;

  constructor(setup: Setup, part: Part, meter: { tally: Tally }) {
    this.#setup = setup;
    this.#part = part;
    this.#meter = meter;
    this.#random = new Random(new Random(setup.seed).seed() + part.number);
    void this.#join();
  }

  /** Returns in how many ticks to call it again. */
  tick(nowMs: number): number {
    if (this.status !== "playing") return 1;
    const { tally } = this.#meter;
    tally.connectedMs += nowMs - this.#tickedAtMs;
    this.#tickedAtMs = nowMs;
    if (nowMs > this.#leavesAtMs) void this.#churn();
    return this.#driver?.tick(nowMs, tally) ?? 1;
  }

  /** Gives up the seat for good. */
  stop(): Promise<void> {
    this.status = "out";
    return this.#leave();
  }

  async #join(): Promise<void> {
    const startedAtMs = performance.now();
    const timeout = setTimeout(() => this.#fault("failed", `no answer in ${JOIN_MS / 1000} s`), JOIN_MS);
    this.status = "joining";
    try {
      this.#driver = await this.#enter();
    } catch (error) {
      if (this.status === "joining") this.#fault("failed", (error as Error).message || "the socket closed");
    }
    clearTimeout(timeout);
    if (this.status !== "joining" || !this.#link) return this.#leave();
    this.#play();
    this.hasPlayed = true;
    if (this.#part.behaviour === "churn") this.#leavesAtMs = this.#tickedAtMs + this.#random.between(...STAY_MS);
    this.#meter.tally.joined++;
    record(this.#meter.tally.joinMs, this.#link.firstStateAtMs - startedAtMs);
  }

  async #enter(): Promise<Driver> {
    const setup = this.#setup;
    const { mode, map, roomId, reconnectSeconds } = setup;
    const { number, behaviour, sampled } = this.#part;
    const pilot = new Pilot(behaviour, new Random(this.#random.seed()));
    const jitter = new Random(this.#random.seed());
    const client = linkedClient(setup, (events) => {
      this.#link = new Link(setup, jitter, this.#meter, events);
      this.#link.decodes = sampled || needsBearings(behaviour);
      return this.#link;
    });
    const options = { name: `load ${number + 1}`, mode, map, ...(setup.input === "stamped" && { patchRate: 30 }) };
    const room = (await (roomId
      ? client.joinById(roomId, options)
      : client.joinOrCreate(ROOM_NAME, options))) as MatchRoom;
    this.roomId = room.roomId;
    const seat = { client, now: () => performance.now(), reconnectSeconds, onStatus: this.#onStatus };
    return (sampled ? sampleDriver : lightDriver)(room, seat, pilot, setup);
  }

  #play(): void {
    this.status = "playing";
    this.#tickedAtMs = performance.now();
  }

  readonly #onStatus = (status: SessionStatus): void => {
    if (this.status !== "playing" && this.status !== "reconnecting") return;
    const { tally } = this.#meter;
    if (status === "closed") {
      this.#fault("dropped", `closed: ${this.#driver?.closeReason()}`);
    } else if (status === "connected") {
      this.#play();
      tally.reconnected++;
      record(tally.reconnectMs, this.#tickedAtMs - this.#lastHeardAtMs);
    } else if (this.#setup.reconnectSeconds === 0) {
      this.#fault("dropped", "the connection closed or went silent");
    } else {
      this.status = "reconnecting";
      this.#lastHeardAtMs = this.#link?.lastPatchAtMs || performance.now();
    }
  };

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
    if (driver) await Promise.race([driver.leave(), sleep(LEAVE_MS)]);
    link?.close();
  }

  #fault(kind: "failed" | "dropped", cause: string): void {
    if (this.status === "out") return;
    this.#meter.tally[kind]++;
    countFault(this.#meter.tally, `${kind}: ${cause.replace(/\p{C}+/gu, " ").slice(0, 200)}`);
    void this.stop();
  }
}
