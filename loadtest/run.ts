import { setTimeout as sleep } from "node:timers/promises";
import { type Figures, figuresOf } from "./figures.ts";
import { Fleet, type Reading } from "./fleet.ts";
import { type Behaviour, castParts, type Part, type Setup } from "./plan.ts";
import { addTally, countFault, emptyTally, type Tally } from "./tally.ts";
import { type Breach, judge, type Thresholds, type Verdict } from "./thresholds.ts";

export interface TestOptions extends Setup {
  /** With `stepPlayers`, the most to try. */
  players: number;
  /** Time at full strength, or at each step. */
  durationSeconds: number;
  joinsPerSecond: number;
  behaviours: readonly Behaviour[];
  sample: number;
  workers: number;
  thresholds: Thresholds;
  /** Finds the capacity, adding this many players at a time. */
  stepPlayers?: number;
  /** Ends the test early, with a report of what there is. */
  signal?: AbortSignal;
  onMoment?: (moment: Moment) => void;
}

/** About a second of a test. */
export interface Moment extends Figures {
  seconds: number;
  phase: "ramp" | "hold";
  playing: number;
  wanted: number;
}

/** A number of players, reached and held. */
export interface Step extends Figures {
  players: number;
  rooms: number;
  /** Time at full strength. Where it is 0, rates and times are those of the ramp. */
  seconds: number;
  verdict: Verdict;
  breaches: Breach[];
}

export interface Capacity {
  /** The most that passed. */
  players: number;
  limitedBy: "server" | "generator" | "players" | "interruption";
  steps: Step[];
}

/** In a search for capacity, the figures are those of the last step that passed, or of the first if none did. */
export interface Report extends Step {
  version: 1;
  url: string;
  startedAt: string;
  interrupted: boolean;
  settings: Pick<
    TestOptions,
    "behaviours" | "input" | "workers" | "seed" | "delayMs" | "jitterMs" | "seams" | "thresholds"
  >;
  /** The bots that decode and interpolate. Ticks, teleports, seam crossings and players in view come from them alone. */
  sample: number;
  faults: Record<string, number>;
  capacity: Capacity | null;
  timeline: Moment[];
}

const REACH_MS = 8000;
const MOMENT_MS = 1000;
const POLL_MS = 10;
/** Bots that are still reconnecting this long after a step's end count as dropped. A takeover needs up to 8 s. */
const STRAGGLER_MS = 8000;

/** Any answer will do: a proxy may not pass the route on. */
async function reach(url: string): Promise<void> {
  try {
    const health = new URL(url);
    health.pathname = `${health.pathname.replace(/\/$/, "")}/healthz`;
    await (await fetch(health, { signal: AbortSignal.timeout(REACH_MS), redirect: "manual" })).body?.cancel();
  } catch (error) {
    const { cause, name } = error as Error & { cause?: NodeJS.ErrnoException };
    const why = name === "TimeoutError" ? `no answer in ${REACH_MS / 1000} s` : (cause?.code ?? cause?.message ?? name);
    throw new Error(`cannot reach ${url} (${why}): check the address, or leave it out to test a local server`);
  }
}

class Test {
  readonly timeline: Moment[] = [];
  readonly total = emptyTally();
  readonly #options: TestOptions;
  readonly #fleet: Fleet;
  readonly #parts: Iterator<Part, never>;
  readonly #startedAtMs = performance.now();
  #readAtMs = this.#startedAtMs;
  #last: Reading | undefined;

  constructor(options: TestOptions, fleet: Fleet) {
    const { behaviours, sample, players, stepPlayers = players } = options;
    this.#options = options;
    this.#fleet = fleet;
    this.#parts = castParts(behaviours, sample, Math.min(players, stepPlayers));
  }

  /** Ramps up to `players`, waits until each has been answered, and holds them. */
  async step(players: number): Promise<Step> {
    const { joinsPerSecond, durationSeconds, thresholds } = this.#options;
    const fleet = this.#fleet;
    const whole = emptyTally();
    const steady = emptyTally();
    const from = fleet.size;
    const rampAtMs = performance.now();
    do {
      await this.#wait(this.#readAtMs + MOMENT_MS, () => {
        const due = from + 1 + ((performance.now() - rampAtMs) * joinsPerSecond) / 1000;
        while (fleet.size < Math.min(players, Math.floor(due))) fleet.add(this.#parts.next().value);
      });
      addTally(whole, await this.#read("ramp", players));
    } while (!this.#isOver(players) && (fleet.size < players || this.#last?.unanswered));

    const holdAtMs = this.#readAtMs;
    const moments = Math.ceil((durationSeconds * 1000) / MOMENT_MS);
    const endAtMs = holdAtMs + durationSeconds * 1000;
    for (let moment = 1; !this.#isOver(players) && this.#readAtMs < endAtMs; moment++) {
      await this.#wait(Math.max(holdAtMs + (moment * durationSeconds * 1000) / moments, this.#readAtMs + POLL_MS));
      addTally(steady, await this.#read("hold", players));
    }
    const seconds = Math.round((this.#readAtMs - holdAtMs) / 100) / 10;
    addTally(whole, await this.#awaitStragglers(players));
    const figures = figuresOf(addTally(whole, steady), steady.connectedMs > 0 ? steady : whole);
    return { players, rooms: this.#last?.rooms.size ?? 0, seconds, ...figures, ...judge(figures, thresholds) };
  }

  async #awaitStragglers(players: number): Promise<Tally> {
    const tally = emptyTally();
    const untilMs = this.#readAtMs + STRAGGLER_MS;
    while (this.#last?.reconnecting && !this.#isOver(players) && this.#readAtMs < untilMs) {
      await this.#wait(this.#readAtMs + MOMENT_MS);
      addTally(tally, await this.#read("hold", players));
    }
    const stragglers = this.#last?.reconnecting ?? 0;
    tally.dropped += stragglers;
    if (stragglers > 0) countFault(this.total, "dropped: still reconnecting at the end", stragglers);
    return tally;
  }

  #isOver(players: number): boolean {
    return Boolean(this.#options.signal?.aborted) || this.#last?.out === players;
  }

  async #wait(untilMs: number, meanwhile?: () => void): Promise<void> {
    while (performance.now() < untilMs && !this.#options.signal?.aborted) {
      meanwhile?.();
      await sleep(meanwhile ? POLL_MS : Math.max(1, Math.min(10 * POLL_MS, untilMs - performance.now())));
    }
  }

  async #read(phase: Moment["phase"], wanted: number): Promise<Tally> {
    this.#last = await this.#fleet.read();
    this.#readAtMs = performance.now();
    const { tally, playing } = this.#last;
    const seconds = Math.round((this.#readAtMs - this.#startedAtMs) / 100) / 10;
    const moment = { seconds, phase, playing, wanted, ...figuresOf(tally) };
    addTally(this.total, tally);
    this.timeline.push(moment);
    this.#options.onMoment?.(moment);
    return tally;
  }
}

async function findCapacity(test: Test, { players, signal }: TestOptions, stepPlayers: number): Promise<Capacity> {
  const steps: Step[] = [];
  let held = 0;
  while (held < players) {
    const step = await test.step(Math.min(players, held + stepPlayers));
    steps.push(step);
    if (signal?.aborted) return { players: held, limitedBy: "interruption", steps };
    // An overloaded generator sends less than it should, so a pass proves no more than a failure does.
    if (step.generatorSaturated) return { players: held, limitedBy: "generator", steps };
    if (step.verdict === "failed") return { players: held, limitedBy: "server", steps };
    held = step.players;
  }
  return { players: held, limitedBy: "players", steps };
}

/** Runs a load test. It throws only if there is nothing to report: the server is out of reach, or seats nobody. */
export async function runTest(options: TestOptions): Promise<Report> {
  const { url, token, mode, map, roomId, seed, delayMs, jitterMs, seams, behaviours, thresholds, stepPlayers } =
    options;
  const { input, reconnectSeconds } = options;
  await reach(url);
  const workers = Math.min(options.workers, options.players);
  const fleet = new Fleet(
    { url, token, mode, map, roomId, seed, input, reconnectSeconds, delayMs, jitterMs, seams },
    workers,
  );
  try {
    await fleet.ready;
    const startedAt = new Date().toISOString();
    const test = new Test(options, fleet);
    const capacity = stepPlayers ? await findCapacity(test, options, stepPlayers) : null;
    const step = capacity
      ? (capacity.steps.find(({ players }) => players === capacity.players) ?? capacity.steps[0])
      : await test.step(options.players);
    const { joined, faults } = test.total;
    const interrupted = Boolean(options.signal?.aborted);
    const [fault] = faults.keys();
    if (joined === 0 && fault) throw new Error(`no bot could join ${url}: ${fault.replace(/^failed: /, "")}`);
    return {
      version: 1,
      url,
      startedAt,
      interrupted,
      settings: { behaviours, input, workers, seed, delayMs, jitterMs, seams, thresholds },
      sample: Math.min(options.sample, step.players),
      ...step,
      faults: Object.fromEntries(faults),
      capacity,
      timeline: test.timeline,
    };
  } finally {
    await fleet.stop();
  }
}
