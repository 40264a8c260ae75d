import type { Walkability } from "../map/walkability.ts";
import { clamp, type Point } from "../space/vector.ts";
import { type Effort, planWay, type Task } from "./planning.ts";

/** The work that all routes may do in a tick, where settling one cell is 1. */
export const WORK_PER_TICK = 4000;

/** A search that outgrows its lane starts again in the next, so a long one never holds up a short one. */
const LANES: readonly Effort[] = [
  { maxCells: 600, greed: 1 },
  { maxCells: 12_000, greed: 1.5 },
  { maxCells: Infinity, greed: 2 },
];

/** One search. */
interface Errand {
  walkability: Walkability;
  from: Point;
  goal: Point;
  /** Takes the waypoints with both ends, or none if there is no way. */
  answer(waypoints: Point[]): void;
}

export interface PlanRequest {
  /** Asked when the search starts, which may be some ticks after the request. */
  begin(): Errand;
}

interface Lane {
  effort: Effort;
  /** First come, first served. */
  waiting: Set<PlanRequest>;
  running?: { request: PlanRequest; errand: Errand; task: Task<Point[] | null> };
  /** The work done this tick. */
  spent: number;
}

/** Shares a budget of search between requests. Only one search runs in each lane, which bounds their memory. */
export class PlanQueue {
  /** What is left of this tick's budget. An overdraft is paid back from the next tick's, and no further. */
  budget = WORK_PER_TICK;
  readonly #lanes: Lane[] = LANES.map((effort) => ({ effort, waiting: new Set(), spent: 0 }));

  /** Refills the budget, and spends it on those that wait. What is left serves this tick's requests at once. */
  beginTick(): void {
    this.budget = clamp(this.budget, -WORK_PER_TICK, 0) + WORK_PER_TICK;
    for (const lane of this.#lanes) lane.spent = 0;
    this.#work();
  }

  add(request: PlanRequest): void {
    this.#lanes[0].waiting.add(request);
    this.#work();
  }

  cancel(request: PlanRequest): void {
    for (const lane of this.#lanes) {
      lane.waiting.delete(request);
      if (lane.running?.request === request) lane.running = undefined;
    }
  }

  #work(): void {
    while (this.budget > 0) {
      let next: Lane | undefined;
      for (const lane of this.#lanes) {
        if ((lane.running || lane.waiting.size > 0) && (!next || lane.spent < next.spent)) next = lane;
      }
      if (!next) return;
      this.#advance(next);
    }
  }

  #advance(lane: Lane): void {
    if (!lane.running) {
      const [request] = lane.waiting;
      lane.waiting.delete(request);
      const errand = request.begin();
      lane.running = { request, errand, task: planWay(errand.walkability, errand.from, errand.goal, lane.effort) };
    }
    const { request, errand, task } = lane.running;
    const { done, value } = task.next();
    if (done) {
      lane.running = undefined;
      if (value) errand.answer(value);
      else this.#lanes[this.#lanes.indexOf(lane) + 1].waiting.add(request);
    } else {
      lane.spent += value;
      this.budget -= value;
    }
  }
}
