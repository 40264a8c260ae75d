import type { GameMap } from "../map/game-map.ts";
import { Navigator } from "../navigation/navigator.ts";
import { Random } from "../sequence/random.ts";
import { Bot } from "./bot.ts";
import { TICK_RATE } from "./constants.ts";
import type { Input } from "./input.ts";
import { restorePlayer, restoreWorld, type Snapshot, snapshotOf } from "./match-snapshot.ts";
import type { Mode } from "./mode.ts";
import type { Entrant, Player } from "./player.ts";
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
  maxRewindTicks?: number;
  /** Whether matches start and restart by themselves, as in a public room. */
  automatic: boolean;
  /** Called as each match begins, before anyone is in it. */
  record?: (world: World) => MatchRecorder | undefined;
}

/** What a `Match` needs in order to go on elsewhere, besides the recording of the match under way. It is plain JSON. */
export interface SavedMatch {
  botsMade: number;
  votes: string[];
  rematchInTicks: number;
  /** How the world began, if it is one that is recorded. */
  start?: { seed: number; tick: number };
  /** The world as it is, if it is not being recorded: a warm-up, an endless mode, or a match that has finished. */
  snapshot?: Snapshot;
}

/** Hears of everything that changes a world from outside, in order, which is enough to play it again. */
export interface MatchRecorder {
  joined(entrant: Entrant): void;
  left(id: string): void;
  paused(paused: boolean): void;
  messaged(id: string, type: string, data: unknown): void;
  stepped(): void;
  /** The match is over, or was abandoned. */
  ended(): void;
}

const SCOREBOARD_TICKS = 12 * TICK_RATE;
const BOT_NAMES = "Quasar Comet Pulsar Nebula Photon Zenith Aurora Meteor Vortex Eclipse Orbit Plasma".split(" ");

/** A room's run of matches: who plays, bots, and the passage from warm-up to match to rematch. */
export class Match {
  world!: World;
  /** The people who have asked for the next match. */
  readonly votes = new Set<string>();
  /** Ticks until the rematch starts by itself; 0 when none is due. */
  rematchInTicks = 0;
  readonly #options: MatchOptions;
  readonly #map: GameMap;
  readonly #random: Random;
  #navigator!: Navigator;
  readonly #people = new Set<string>();
  readonly #bots = new Map<string, Bot>();
  readonly #botNames = new Set<string>();
  #recorder: MatchRecorder | undefined;
  #start: SavedMatch["start"];
  #botsMade = 0;

  /** Given `saved`, it is empty. Play the recording into `rerun`, if there is one, and then run `restore` to its end. */
  constructor(options: MatchOptions, saved?: Pick<SavedMatch, "start" | "snapshot">) {
    this.#options = options;
    this.#map = options.mode.prepareMap ? options.mode.prepareMap(options.map) : options.map;
    if (!this.#map?.space) {
      throw new Error(
        `mode ${options.mode.name}: prepareMap must return a map, the one it was given or one from createMap`,
      );
    }
    this.#random = new Random(options.seed);
    if (saved?.start) this.#beginWorld("countdown", saved.start.tick, saved.start.seed);
    else this.#beginWorld(options.mode.endless ? "playing" : "waiting", saved?.snapshot?.tick ?? 0);
    if (!saved) this.#seatBots();
  }

  get people(): number {
    return this.#people.size;
  }

  join(entrant: Entrant): void {
    this.#removeBotsBeyond(this.#seatsForBots(this.people + 1));
    this.#add(entrant);
    this.#evenTeams();
  }

  leave(id: string): void {
    if (!this.#people.has(id)) return;
    this.#remove(id);
    this.#seatBots();
  }

  /** Hands the mode a player's message, whose data is already checked. */
  message(id: string, type: string, data: unknown): void {
    const player = this.world.player(id);
    if (!player) return;
    this.#recorder?.messaged(id, type, data);
    this.world.deliver(player, type, data);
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
    this.#step(inputs);
    for (const id of this.#bots.keys()) inputs.delete(id);
  }

  /** Ends the recording of the match under way, if there is one. */
  close(): void {
    const recorder = this.#recorder;
    this.#recorder = undefined;
    recorder?.ended();
  }

  save(): SavedMatch {
    const { world, rematchInTicks } = this;
    const snapshot = this.#start && world.phase !== "finished" ? undefined : snapshotOf(world);
    return { botsMade: this.#botsMade, votes: [...this.votes], rematchInTicks, start: this.#start, snapshot };
  }

  /** Does again just what a recorder heard. No bot thinks, or takes or leaves a seat, since that is in the recording. */
  readonly rerun = {
    join: (entrant: Entrant): void => void this.#add(entrant),
    leave: (id: string): void => this.#remove(id),
    pause: (paused: boolean): void => this.setPaused(paused),
    message: (id: string, type: string, data: unknown): void => this.message(id, type, data),
    step: (inputs: ReadonlyMap<string, Partial<Input>>): void => this.#step(inputs),
  };

  /** Takes up what `save` returned. It yields after each player, so that the caller can spread the work. */
  *restore({ botsMade, votes, rematchInTicks, start, snapshot }: SavedMatch): Generator<void> {
    const { world } = this;
    this.#botsMade = botsMade;
    this.rematchInTicks = rematchInTicks;
    for (const id of votes) this.votes.add(id);
    if (!snapshot) return;
    world.tick = snapshot.tick;
    const present = new Set(snapshot.players.map(({ id }) => id));
    for (const { id } of [...world.players]) if (!present.has(id)) this.#remove(id);
    for (const saved of snapshot.players) {
      if (!world.player(saved.id)) restorePlayer(world, this.#add(entrantOf(saved)), saved);
      yield;
    }
    if (!start) restoreWorld(world, snapshot);
  }

  #step(inputs: ReadonlyMap<string, Partial<Input>>): void {
    step(this.world, inputs);
    this.#recorder?.stepped();
    if (this.world.phase === "finished") this.close();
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
    const roster = this.world.players.map(entrantOf);
    this.votes.clear();
    this.rematchInTicks = 0;
    this.#beginWorld(phase, tick);
    for (const entrant of roster) this.#add(entrant);
  }

  #beginWorld(phase: "waiting" | "countdown" | "playing", tick: number, seed = this.#random.seed()): void {
    const { mode, matchSeconds, maxRewindTicks, record } = this.#options;
    this.world = new World({ map: this.#map, mode, seed, tick, phase, matchSeconds, maxRewindTicks });
    this.#navigator = new Navigator(this.world, mode.movement);
    this.#start = phase === "countdown" ? { seed, tick } : undefined;
    if (this.#start) this.#recorder = record?.(this.world);
  }

  #seatsForBots(people: number): number {
    return Math.max(0, Math.min(this.#options.bots, this.#options.maxPlayers - people));
  }

  #seatBots(): void {
    while (this.#bots.size < this.#seatsForBots(this.people)) this.#addBot();
    this.#evenTeams();
  }

  #removeBotsBeyond(count: number): void {
    while (this.#bots.size > count) this.#remove(this.#botOfLargestTeam(teamSizes(this.world)).id);
  }

  /** Moves bots from large teams to small ones. A bot moves by leaving and joining again, which a recording can tell. */
  #evenTeams(): void {
    if (!this.world.mode.teams || this.world.phase === "finished") return;
    for (let moves = 0; moves < this.#bots.size; moves++) {
      // A mode that sets teams itself, as one of infection does, means them to be uneven.
      if (this.world.players.some(({ team, dealtTeam }) => team !== dealtTeam)) return;
      const sizes = teamSizes(this.world);
      const bot = this.#botOfLargestTeam(sizes);
      if (sizes[bot.team] - Math.min(...sizes.slice(1)) <= 1) return;
      this.#remove(bot.id);
      this.#addBot();
    }
  }

  /** Among bots on teams of one size, the newest. */
  #botOfLargestTeam(sizes: number[]): Player {
    const bots = this.world.players.filter(({ bot }) => bot);
    return bots.reduce((chosen, bot) => (sizes[bot.team] >= sizes[chosen.team] ? bot : chosen));
  }

  #addBot(): Player {
    let seat = this.#bots.size;
    while (this.#botNames.has(botName(seat))) seat = (seat + 1) % (this.#bots.size + 1);
    // A colon cannot occur in a session id.
    return this.#add({ id: `bot:${++this.#botsMade}`, name: botName(seat), bot: true });
  }

  #add(entrant: Entrant): Player {
    if (entrant.bot) {
      this.#bots.set(entrant.id, new Bot(this.#navigator, this.#random.seed()));
      this.#botNames.add(entrant.name);
    } else {
      this.#people.add(entrant.id);
    }
    this.#recorder?.joined(entrant);
    return this.world.addPlayer(entrant);
  }

  #remove(id: string): void {
    if (this.#bots.delete(id)) this.#botNames.delete((this.world.player(id) as Player).name);
    this.#people.delete(id);
    this.votes.delete(id);
    this.#recorder?.left(id);
    this.world.removePlayer(id);
  }
}

function entrantOf({ id, name, bot, options }: Entrant): Entrant {
  return { id, name, bot, options };
}

function botName(seat: number): string {
  const lap = Math.floor(seat / BOT_NAMES.length);
  return BOT_NAMES[seat % BOT_NAMES.length] + (lap > 0 ? ` ${lap + 1}` : "");
}

/** By team number. Index 0 stays 0: those without a team are not one. */
function teamSizes({ mode, players }: World): number[] {
  const sizes = new Array<number>((mode.teams ?? 0) + 1).fill(0);
  for (const { team } of players) if (team > 0) sizes[team]++;
  return sizes;
}
