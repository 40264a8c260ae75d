import { performance } from "node:perf_hooks";

/** The most clients in a room that counts as small. */
const SMALL_ROOM = 32;
/** Shares of the time for which the event loop is busy. Between the two, nothing changes. */
const CALM = 0.45;
const BUSY = 0.65;
const REVIEW_MS = 1000;
/** How many more clients may go to the fast rate after each calm review. */
const GROWTH = 2 * SMALL_ROOM;
/** A room that the node has slowed down stays so for this long, so that its rate does not flap. */
const REST_MS = 10_000;

/** How many clients the process can afford to patch on every tick. It grows while it is calm, and halves when it is busy. */
export class PatchBudget {
  /** Clients at the fast rate. Rooms keep it up to date. */
  used = 0;
  #allowed = GROWTH;
  #reviewedAtMs = Number.NEGATIVE_INFINITY;
  readonly #busyShare: () => number;

  /** `busyShare` covers the time since it was last asked. */
  constructor(busyShare: () => number) {
    this.#busyShare = busyShare;
  }

  allowed(nowMs: number): number {
    const sinceMs = nowMs - this.#reviewedAtMs;
    if (sinceMs < REVIEW_MS) return this.#allowed;
    this.#reviewedAtMs = nowMs;
    const busy = this.#busyShare();
    // A share that reaches far back, maybe to the start of the process, says little about now.
    if (sinceMs > REST_MS) return this.#allowed;
    if (busy < CALM) this.#allowed = this.used + GROWTH;
    else this.#allowed = busy > BUSY ? this.used / 2 : this.used;
    return this.#allowed;
  }
}

let loopAtReview = performance.eventLoopUtilization();

/** A process has one event loop, however many servers it has had. */
const processBudget = new PatchBudget(() => {
  const before = loopAtReview;
  loopAtReview = performance.eventLoopUtilization();
  return performance.eventLoopUtilization(loopAtReview, before).utilization;
});

/** A room's people, with the most patches a second that each can take. */
export interface Audience {
  readonly size: number;
  readonly members: readonly { readonly patchRate: 15 | 30 }[];
}

/** Decides whether one room patches on every tick, or on every other. */
export class PatchRate {
  readonly #setting: "auto" | 15 | 30;
  readonly #audience: Audience;
  readonly #budget: PatchBudget;
  /** Its part of the budget's `used`. */
  #claimed = 0;
  #restsUntilMs = Number.NEGATIVE_INFINITY;

  constructor(setting: "auto" | 15 | 30, audience: Audience, budget = processBudget) {
    this.#setting = setting;
    this.#audience = audience;
    this.#budget = budget;
  }

  /** Whether to patch on a tick that the slow rate leaves out. */
  isFast(nowMs: number): boolean {
    if (this.#setting !== "auto") return this.#setting === 30;
    const budget = this.#budget;
    const { size } = this.#audience;
    const allowed = budget.allowed(nowMs);
    const wasFast = this.#claimed > 0;
    this.release();
    if (size === 0 || size > SMALL_ROOM || nowMs < this.#restsUntilMs) return false;
    if (budget.used + size > allowed) {
      if (wasFast) this.#restsUntilMs = nowMs + REST_MS;
      return false;
    }
    if (this.#audience.members.some(({ patchRate }) => patchRate !== 30)) return false;
    this.#claimed = size;
    budget.used += size;
    return true;
  }

  /** Gives its part of the budget back. */
  release(): void {
    this.#budget.used -= this.#claimed;
    this.#claimed = 0;
  }
}
