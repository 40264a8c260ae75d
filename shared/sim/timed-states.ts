/** Stands for one started state. */
export interface StateToken<T> {
  readonly data: T;
  /** Time until it runs out; `Infinity` if it never does. */
  readonly remaining: number;
}

export type TimedStatesEvent = "active" | "inactive";

interface Running<T> extends StateToken<T> {
  remaining: number;
  onTimeout: ((data: T) => void) | undefined;
}

/** Tracks states that end by themselves or when stopped. It is active while any of them is. */
export class TimedStates<T = unknown> {
  readonly #running = new Set<Running<T>>();
  readonly #listeners = { active: new Set<() => void>(), inactive: new Set<() => void>() };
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
    const token = { data, remaining: maxTime, onTimeout };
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
      if (state.remaining > 0) continue;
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

  #emit(event: TimedStatesEvent): void {
    if (this.#listeners[event].size > 0) for (const listener of [...this.#listeners[event]]) listener();
  }
}

const NONE: readonly never[] = [];
