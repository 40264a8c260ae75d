import { strFromU8 } from "fflate";
import type { GameMap } from "../map/game-map.ts";
import { packMap } from "../map/pack.ts";
import type { Mirror } from "../mirror/mirror.ts";
import type { MatchState } from "../protocol/state.ts";
import { TICK_RATE, TICKS_PER_PATCH } from "../sim/constants.ts";
import type { MatchRecorder } from "../sim/match.ts";
import { standings } from "../sim/standings.ts";
import type { World } from "../sim/world.ts";
import { StateDiffer } from "./differ.ts";
import { EntryWriter } from "./entries.ts";
import {
  FINAL_SCORES,
  type Outcome,
  REPLAY_FORMAT,
  REPLAY_VERSION,
  type ReplayEntry,
  type ReplayHeader,
} from "./format.ts";

/** Where a recording's lines go. */
export interface ReplaySink {
  /** False once writing has failed, so that nothing more is prepared. */
  readonly open: boolean;
  write(line: string): void;
  /** Comes once a second of the match: what was written so far should now survive a crash. */
  flush(): void;
  close(outcome: Outcome): void;
}

const encodedMaps = new WeakMap<GameMap, string>();

/** Writes one match as it runs: its header, its entries with pictures between them, and its outcome. */
export class Recorder extends EntryWriter implements MatchRecorder {
  readonly #world: World;
  readonly #state: MatchState;
  readonly #sink: ReplaySink;
  readonly #differ: StateDiffer;
  #playedTicks = 0;
  #patchTick: number;

  /** `onEntry` is given the JSON of each entry that it takes to play the match again, even once the sink has failed. */
  constructor(world: World, mirror: Mirror, sink: ReplaySink, startedAt: string, onEntry?: (json: string) => void) {
    super(world, (entry) => {
      const json = JSON.stringify(entry);
      onEntry?.(json);
      if (sink.open) sink.write(`${json}\n`);
    });
    const { startMap, mode, seed, tick, maxRewindTicks } = world;
    this.#world = world;
    this.#state = mirror.state;
    this.#sink = sink;
    this.#differ = new StateDiffer(mirror);
    this.#patchTick = tick;
    const map = encodedMaps.get(startMap) ?? btoa(strFromU8(packMap(startMap, { objects: true }), true));
    encodedMaps.set(startMap, map);
    this.#write({
      format: REPLAY_FORMAT,
      version: REPLAY_VERSION,
      mode: mode.name,
      rulesVersion: mode.version ?? 1,
      seed,
      tick,
      matchSeconds: world.matchTicks / TICK_RATE,
      maxRewindTicks,
      startedAt,
      map,
    });
    sink.flush();
  }

  override stepped(): void {
    const world = this.#world;
    const { tick } = this.#state;
    if (world.phase === "playing") this.#playedTicks++;
    // The state is read on the tick after its patch. A room that patches on every tick gets no more pictures than another.
    if (tick > this.#patchTick && this.#sink.open) {
      this.#patchTick = tick;
      this.#differ.gatherEvents();
      if (tick % TICKS_PER_PATCH === 0) this.#write(["show", tick, this.#differ.diff()]);
    }
    super.stepped();
    if (world.tick % TICK_RATE === 1) this.#sink.flush();
  }

  ended(): void {
    const { phase, result, teamScores } = this.#world;
    const scores = standings(this.#world)
      .slice(0, FINAL_SCORES)
      .map(({ id, name, team, bot, score, detail }) => ({ id, name, team, bot, score, detail }));
    const outcome = { finished: phase === "finished", playedTicks: this.#playedTicks, result, scores, teamScores };
    this.#write(["end", outcome]);
    this.#sink.close(outcome);
  }

  #write(line: ReplayHeader | ReplayEntry): void {
    if (this.#sink.open) this.#sink.write(`${JSON.stringify(line)}\n`);
  }
}
