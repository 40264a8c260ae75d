/** Stands for one started state. */
export interface StateToken<T> {
  readonly data: T;
  /** Time until it runs out; `Infinity` if it never does. */
  readonly remaining: number;
}

export type TimedStatesEvent = "active" | "inactive";

interface Running<T> extends StateToken<T> {
  remaining: number;
  /** What is left when rounding alone keeps thirty updates of 1/30 from adding up to 1. */
  slack: number;
  onTimeout: ((data: T) => void) | undefined;
}

/** Tracks states that end by themselves or when stopped. It is active while any of them is. */
export class TimedStates<T = unknown> {
  readonly #running = new Set<Running<T>>();
  readonly #listeners = { active: new Set<() => void>(), inactive: new Set<() => void>() };
  readonly #events: TimedStatesEvent[] = [];
  #paused = false;

  /** In the order of starting. */
  get activeTokens(): StateToken<T>[] {
    return [...this.#running];
  }

  get isActive(): boolean {
    return this.#running.size > 0;
  }

  get isPaused(): boolean {
    return this.#paused;
  }

  /** Calls `listener` each time the tracker changes to that state. Returns a function that unsubscribes. */
  on(event: TimedStatesEvent, listener: () => void): () => void {
    this.#listeners[event].add(listener);
    return () => void this.#listeners[event].delete(listener);
  }

  start(data: T, maxTime = Number.POSITIVE_INFINITY, onTimeout?: (data: T) => void): StateToken<T> {
    if (!(maxTime >= 0)) throw new RangeError(`maxTime must be 0 or more, not ${maxTime}`);
    const token = { data, remaining: maxTime, slack: Number.isFinite(maxTime) ? maxTime * 1e-10 : 0, onTimeout };
    this.#running.add(token);
    if (this.#running.size === 1) this.#emit("active");
    return token;
  }

  /** Whether `token` is one of this tracker's, and has not stopped. */
  has(token: StateToken<T>): boolean {
    return this.#running.has(token as Running<T>);
  }

  /** Ends a state without calling its callback. */
  stop(token: StateToken<T>): void {
    if (!token) throw new TypeError("stop needs the token that start returned");
    if (!this.#running.delete(token as Running<T>)) {
      throw new Error("this token is not active here: it has stopped already, or belongs to another tracker");
    }
    if (this.#running.size === 0) this.#emit("inactive");
  }

  /** Advances time. States that run out end soonest first; one started by a callback begins with the next update. */
  update(dt: number): void {
    if (!(dt >= 0 && Number.isFinite(dt))) throw new RangeError(`dt must be a finite number, 0 or more, not ${dt}`);
    if (this.#paused) return;
    let expired: Running<T>[] | undefined;
    for (const state of this.#running) {
      state.remaining -= dt;
      if (state.remaining > state.slack) continue;
      expired ??= [];
      expired.push(state);
    }
    for (const state of expired?.sort((a, b) => a.remaining - b.remaining) ?? NONE) {
      if (!this.#running.has(state)) continue;
      state.remaining = 0;
      this.stop(state);
      state.onTimeout?.(state.data);
    }
  }

  pause(): void {
    this.#paused = true;
  }

  unpause(): void {
    this.#paused = false;
  }

  /** A change made by a listener waits its turn, so that every listener hears the events in order. */
  #emit(event: TimedStatesEvent): void {
    const events = this.#events;
    if (events.push(event) > 1) return;
    try {
      for (const queued of events) for (const listener of [...this.#listeners[queued]]) listener();
    } finally {
      events.length = 0;
    }
  }
}

const NONE: readonly never[] = [];
