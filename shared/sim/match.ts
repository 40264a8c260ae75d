import type { GameMap } from "../map/game-map.ts";
import { Navigator } from "../navigation/navigator.ts";
import { Random } from "../sequence/random.ts";
import { Bot } from "./bot.ts";
import { TICK_RATE } from "./constants.ts";
import type { Input } from "./input.ts";
import type { Mode } from "./mode.ts";
import type { Entrant } from "./player.ts";
import { step } from "./step.ts";
import { World } from "./world.ts";

export interface MatchOptions {
  map: GameMap;
  mode: Mode;
  seed: number;
  maxPlayers: number;
  /** Bots that play while there are seats for them. */
  bots: number;
  matchSeconds?: number;
  /** Whether matches start and restart by themselves, as in a public room. */
  automatic: boolean;
  /** Called as each match begins, before anyone is in it. */
  record?: (world: World) => MatchRecorder | undefined;
}

/** Hears of everything that changes a world from outside, in order, which is enough to play it again. */
export interface MatchRecorder {
  joined(entrant: Entrant): void;
  left(id: string): void;
  paused(paused: boolean): void;
  stepped(): void;
  /** The match is over, or was abandoned. */
  ended(): void;
}

const SCOREBOARD_TICKS = 12 * TICK_RATE;
const BOT_NAMES = "Quasar Comet Pulsar Nebula Photon Zenith Aurora Meteor Vortex Eclipse Orbit Plasma".split(" ");

/** A room's run of matches: who plays, bots, and the passage from warm-up to match to rematch. */
export class Match {
  world: World;
  /** The people who have asked for the next match. */
  readonly votes = new Set<string>();
  /** Ticks until the rematch starts by itself; 0 when none is due. */
  rematchInTicks = 0;
  readonly #options: MatchOptions;
  readonly #map: GameMap;
  readonly #random: Random;
  readonly #navigator: Navigator;
  readonly #people = new Map<string, Entrant>();
  readonly #bots = new Map<string, Bot>();
  #recorder: MatchRecorder | undefined;
  #botsMade = 0;

  constructor(options: MatchOptions) {
    this.#options = options;
    this.#map = options.mode.prepareMap ? options.mode.prepareMap(options.map) : options.map;
    if (!this.#map?.space) {
      throw new Error(
        `mode ${options.mode.name}: prepareMap must return a map, the one it was given or one from createMap`,
      );
    }
    this.#random = new Random(options.seed);
    this.#navigator = new Navigator(this.#map);
    this.world = this.#newWorld(options.mode.endless ? "playing" : "waiting", 0);
    this.#fillSeats();
  }

  get people(): number {
    return this.#people.size;
  }

  join(entrant: Entrant): void {
    this.#people.set(entrant.id, entrant);
    this.#fillSeats();
    this.#add(entrant);
  }

  leave(id: string): void {
    if (!this.#people.delete(id)) return;
    this.votes.delete(id);
    this.#remove(id);
    this.#fillSeats();
  }

  setPaused(paused: boolean): void {
    if (!this.world.mode.endless && this.world.setPaused(paused)) this.#recorder?.paused(paused);
  }

  vote(id: string): void {
    if (this.world.phase === "finished" && this.#people.has(id)) this.votes.add(id);
  }

  /** Begins the countdown of a new match, unless one is under way or there are too few players. */
  start(): void {
    const { phase, players, tick } = this.world;
    if ((phase !== "waiting" && phase !== "finished") || players.length < (this.#options.mode.minPlayers ?? 1)) return;
    this.#replaceWorld("countdown", tick);
  }

  /** Runs one tick. `inputs` holds the people's; the bots' are written into it. */
  tick(inputs: Map<string, Partial<Input>>): void {
    this.#advancePhase();
    const { world } = this;
    const thinking = world.phase === "playing" || world.phase === "waiting";
    this.#navigator.beginTick();
    for (const [id, bot] of this.#bots) {
      const self = world.player(id);
      if (!thinking || !self?.alive) continue;
      const chosen = world.phase === "playing" ? world.mode.bot?.(world, self, bot) : undefined;
      inputs.set(id, chosen ?? bot.wander(self));
    }
    step(world, inputs);
    for (const id of this.#bots.keys()) inputs.delete(id);
    this.#recorder?.stepped();
    if (world.phase === "finished") this.close();
  }

  /** Ends the recording of the match under way, if there is one. */
  close(): void {
    const recorder = this.#recorder;
    this.#recorder = undefined;
    recorder?.ended();
  }

  #advancePhase(): void {
    const { automatic } = this.#options;
    const { phase, tick } = this.world;
    if (phase === "waiting" && automatic) this.start();
    if (phase !== "finished") return;
    const timeUp = automatic && this.rematchInTicks === 1;
    if (automatic) this.rematchInTicks = (this.rematchInTicks || SCOREBOARD_TICKS) - 1;
    if (!timeUp && (this.votes.size === 0 || this.votes.size < this.#people.size)) return;
    this.start();
    if (this.world.phase === "finished") this.#replaceWorld("waiting", tick);
  }

  #replaceWorld(phase: "waiting" | "countdown", tick: number): void {
    const roster = this.world.players.map(({ id, name, bot }) => ({ id, name, bot }));
    this.votes.clear();
    this.rematchInTicks = 0;
    this.world = this.#newWorld(phase, tick);
    if (phase === "countdown") this.#recorder = this.#options.record?.(this.world);
    for (const entrant of roster) this.#add(entrant);
  }

  #newWorld(phase: "waiting" | "countdown" | "playing", tick: number): World {
    const { mode, matchSeconds } = this.#options;
    return new World({ map: this.#map, mode, seed: this.#random.seed(), tick, phase, matchSeconds });
  }

  #fillSeats(): void {
    const wanted = Math.max(0, Math.min(this.#options.bots, this.#options.maxPlayers - this.#people.size));
    for (const id of [...this.#bots.keys()].slice(wanted)) this.#remove(id);
    while (this.#bots.size < wanted) {
      const seat = this.#bots.size;
      const round = Math.floor(seat / BOT_NAMES.length);
      const name = BOT_NAMES[seat % BOT_NAMES.length] + (round > 0 ? ` ${round + 1}` : "");
      // A colon cannot occur in a session id.
      this.#add({ id: `bot:${++this.#botsMade}`, name, bot: true });
    }
  }

  #add(entrant: Entrant): void {
    if (entrant.bot) this.#bots.set(entrant.id, new Bot(this.#navigator, this.#random.seed()));
    this.#recorder?.joined(entrant);
    this.world.addPlayer(entrant);
  }

  #remove(id: string): void {
    this.#bots.delete(id);
    this.#recorder?.left(id);
    this.world.removePlayer(id);
  }
}
