import { strFromU8 } from "fflate";
import type { GameMap } from "../map/game-map.ts";
import { packMap } from "../map/pack.ts";
import type { MatchState } from "../protocol/state.ts";
import { TICK_RATE } from "../sim/constants.ts";
import { type Input, idleInput } from "../sim/input.ts";
import type { MatchRecorder } from "../sim/match.ts";
import type { Entrant } from "../sim/player.ts";
import { standings } from "../sim/standings.ts";
import type { World } from "../sim/world.ts";
import {
  FINAL_SCORES,
  type Outcome,
  REPLAY_FORMAT,
  REPLAY_VERSION,
  type ReplayEntry,
  type ReplayHeader,
  stepHash,
} from "./format.ts";
import { writeInput } from "./input-codec.ts";
import { StateDiffer } from "./picture.ts";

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

/** Writes one match as it runs. */
export class Recorder implements MatchRecorder {
  readonly #world: World;
  readonly #state: MatchState;
  readonly #sink: ReplaySink;
  readonly #differ = new StateDiffer();
  readonly #players = new Map<string, { slot: number; last: Input }>();
  #joins = 0;
  #playedTicks = 0;
  #shownTick: number;

  constructor(world: World, state: MatchState, sink: ReplaySink, startedAt: string) {
    const { map, mode, seed, tick } = world;
    this.#world = world;
    this.#state = state;
    this.#sink = sink;
    this.#shownTick = tick;
    if (!encodedMaps.has(map)) encodedMaps.set(map, btoa(strFromU8(packMap(map), true)));
    this.#write({
      format: REPLAY_FORMAT,
      version: REPLAY_VERSION,
      mode: mode.name,
      rulesVersion: mode.version ?? 1,
      seed,
      tick,
      matchSeconds: world.matchTicks / TICK_RATE,
      startedAt,
      map: encodedMaps.get(map) as string,
    });
    sink.flush();
  }

  joined({ id, name, bot = false }: Entrant): void {
    this.#players.set(id, { slot: this.#joins++, last: idleInput() });
    this.#write(["join", id, name, bot]);
  }

  left(id: string): void {
    this.#players.delete(id);
    this.#write(["leave", id]);
  }

  paused(paused: boolean): void {
    this.#write(["pause", paused]);
  }

  stepped(): void {
    if (!this.#sink.open) return;
    const world = this.#world;
    if (world.phase === "playing") this.#playedTicks++;
    // The state is read on the tick after its patch, which has time to spare.
    if (this.#state.tick > this.#shownTick) {
      this.#shownTick = this.#state.tick;
      this.#write(["show", this.#shownTick, this.#differ.diff(this.#state)]);
    }
    const inputs: number[] = [];
    for (const { id, input } of world.players) {
      const player = this.#players.get(id);
      if (player) writeInput(player.slot, input, player.last, inputs);
    }
    this.#write(["step", stepHash(world), inputs]);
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
