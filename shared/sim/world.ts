import type { GameMap } from "../map/game-map.ts";
import { Random } from "../sequence/random.ts";
import { snap } from "../space/exact.ts";
import type { Space } from "../space/space.ts";
import type { SpatialIndex } from "../space/spatial-index.ts";
import type { Point, Rect } from "../space/vector.ts";
import { TICK_RATE } from "./constants.ts";
import type { Mode } from "./mode.ts";
import { Paint } from "./paint.ts";
import { COUNTDOWN_TICKS, type Phase } from "./phase.ts";
import { type Entrant, Player } from "./player.ts";
import { PlayerSet } from "./player-set.ts";
import { checkPlace, settlePlayer, settleWorld } from "./settle.ts";
import type { Shot } from "./shots.ts";
import { randomPlace, safeSpawn, standingPlace } from "./spawning.ts";
import { smallestTeam, TEAM_NAMES } from "./teams.ts";
import type { Thing } from "./thing.ts";
import { type StateToken, TimedStates } from "./timed-states.ts";

export type { Phase, Thing };

export interface WorldOptions<Data = unknown> {
  map: GameMap;
  mode: Mode<Data>;
  seed?: number;
  /** The first tick. A room's ticks run on from one match to the next. */
  tick?: number;
  /** Default `playing`. A `waiting` world is a warm-up: players fly, and no rule runs. */
  phase?: "waiting" | "countdown" | "playing";
  matchSeconds?: number;
}

const DEFAULT_MATCH_SECONDS = 180;
const MAX_QUEUED_NOTICES = 4;

/** One match, as plain data. Only `step` advances it. */
export class World<Data = unknown> {
  readonly map: GameMap;
  readonly space: Space;
  readonly mode: Mode<Data>;
  readonly seed: number;
  readonly random: Random;
  /** Counts ticks of play, and stands still in every other phase. */
  readonly timers = new TimedStates();
  /** The length of the match; `Infinity` in an endless mode. */
  readonly matchTicks: number;
  /** What the mode's `setup` returned. */
  readonly data: Data;
  /** By team number; index 0 is unused. */
  readonly teamScores: number[];
  /** The mode's extra synced state: the stock page shows each entry as a label and its value. */
  readonly info = new Map<string, string | number>();
  tick: number;
  phase: Phase;
  /** Ticks until the countdown or the match ends. */
  ticksLeft: number;
  /** Set when the match ends. */
  result = "";
  /** @internal */
  readonly shots: Shot[] = [];
  /** @internal */
  readonly notices: string[] = [];
  readonly #players: PlayerSet;
  readonly #things = new Set<Thing>();
  readonly #paint: Paint;
  #serial = 0;
  #resumeTo: Phase = "playing";

  constructor({ map, mode, seed = 1, tick = 0, phase = "playing", matchSeconds }: WorldOptions<Data>) {
    this.map = map;
    this.space = map.space;
    this.mode = mode;
    this.seed = seed;
    this.random = new Random(seed);
    this.tick = tick;
    this.phase = phase;
    const seconds = matchSeconds ?? mode.matchSeconds ?? DEFAULT_MATCH_SECONDS;
    this.matchTicks = mode.endless ? Number.POSITIVE_INFINITY : Math.max(1, Math.round(seconds * TICK_RATE));
    this.ticksLeft = phase === "countdown" ? COUNTDOWN_TICKS : this.matchTicks;
    this.teamScores = new Array(mode.teams ? mode.teams + 1 : 0).fill(0);
    this.#players = new PlayerSet(map.space);
    this.#paint = new Paint(map.terrain);
    this.data = mode.setup?.(this) as Data;
    settleWorld(this);
  }

  /** In the order of joining. */
  get players(): readonly Player[] {
    return this.#players.list;
  }

  get things(): ReadonlySet<Thing> {
    return this.#things;
  }

  /** A value for each terrain cell: 0, or the team that painted it, plus 8 to show it faintly. Write with `paintCell`. */
  get paint(): Readonly<Uint8Array> {
    return this.#paint.values;
  }

  /** @internal Null until a mode has used paint. */
  get usedPaint(): Readonly<Uint8Array> | null {
    return this.#paint.used;
  }

  /** @internal Cells painted since the last patch. */
  get repainted(): Set<number> {
    return this.#paint.repainted;
  }

  /** @internal */
  get index(): SpatialIndex<Player> {
    return this.#players.index;
  }

  /** @internal */
  playersMoved(): void {
    this.#players.manyMoved();
  }

  player(id: string): Player | undefined {
    return this.#players.get(id);
  }

  /** The name of a team's colour on the stock page. */
  teamName(team: number): string {
    return TEAM_NAMES[team] ?? "";
  }

  /** The living players within `radius`, across seams, nearest first. */
  playersNear(point: Point, radius: number): Player[] {
    return this.#players.livingNear(point, radius);
  }

  addPlayer(entrant: Entrant): Player {
    if (this.player(entrant.id)) throw new Error(`player ${entrant.id} is in the world already`);
    const player = new Player(entrant, this.#serial++);
    player.team = smallestTeam(this.players, this.mode.teams);
    player.reloadTicks = this.mode.weapon?.reloadTicks ?? 0;
    this.spawn(player);
    this.#players.add(player);
    this.mode.join?.(this, player);
    settlePlayer(this, player);
    return player;
  }

  removePlayer(id: string): void {
    const player = this.player(id);
    if (!player) return;
    this.#players.remove(player);
    for (const token of [player.reloading, player.respawning, ...player.effects.values()]) this.#stop(token);
    // No hook hears of a player after `leave`.
    for (const shot of this.shots) if (shot.shooter === player) shot.lifeTicks = 0;
    this.mode.leave?.(this, player);
  }

  /** Puts a player, alive and well, at a spawn or at `place`. Clients draw it as a respawn, never as a glide. */
  spawn(player: Player, place?: Point): void {
    const wanted = place ?? this.mode.spawnPoint?.(this, player) ?? safeSpawn(this, player);
    player.standAt(standingPlace(this.map, checkPlace(this, "a spawn", wanted)));
    Object.assign(player, { vx: 0, vy: 0, alive: true, health: 100 });
    this.#stop(player.respawning);
    player.respawning = null;
    player.life++;
    player.forgetTrail();
    this.#players.oneMoved(player);
  }

  /** Takes a player out of play, ending its effects, and spawns it again after `respawnTicks` if that is given. */
  kill(player: Player, respawnTicks?: number): void {
    Object.assign(player, { vx: 0, vy: 0, alive: false, health: 0 });
    for (const name of [...player.effects.keys()]) this.removeEffect(player, name);
    this.#stop(player.respawning);
    player.respawning =
      respawnTicks === undefined ? null : this.timers.start("respawn", respawnTicks, () => this.spawn(player));
  }

  /** Starts or restarts one of the mode's `effects`. Without `ticks` it lasts until it is removed. */
  addEffect(player: Player, name: string, ticks?: number): void {
    this.#require("effects", name);
    this.removeEffect(player, name);
    player.effects.set(
      name,
      this.timers.start(name, ticks, () => player.effects.delete(name)),
    );
  }

  removeEffect(player: Player, name: string): void {
    this.#stop(player.effects.get(name));
    player.effects.delete(name);
  }

  hasEffect(player: Player, name: string): boolean {
    return player.effects.has(name);
  }

  addThing(kind: string, place: Point): Thing {
    this.#require("things", kind);
    checkPlace(this, `a new "${kind}" thing`, place);
    const { x, y } = this.space.confine({ x: snap(place.x), y: snap(place.y) });
    const thing = { id: this.#serial++, kind, x, y, vx: 0, vy: 0, team: 0 };
    this.#things.add(thing);
    return thing;
  }

  removeThing(thing: Thing): void {
    this.#things.delete(thing);
  }

  paintCell(cell: number, value: number): void {
    this.#paint.set(cell, value);
  }

  /** A random place that players can get to, in `area` if it can be found there. */
  randomPlace(area: Rect = this.space): Point {
    return randomPlace(this.map, this.random, area);
  }

  /** Shows a line of text to one player, or to all. When lines come faster than they can be read, older ones are lost. */
  announce(text: string, to?: Player): void {
    if (to) to.notice = { text };
    else if (this.notices.push(text) > MAX_QUEUED_NOTICES) this.notices.shift();
  }

  /** Freezes or resumes a countdown or a match. Returns whether anything changed. */
  setPaused(paused: boolean): boolean {
    if (paused && (this.phase === "playing" || this.phase === "countdown")) {
      this.#resumeTo = this.phase;
      this.phase = "paused";
      this.timers.pause();
    } else if (!paused && this.phase === "paused") {
      this.phase = this.#resumeTo;
      this.timers.unpause();
    } else {
      return false;
    }
    return true;
  }

  #stop(token: StateToken<unknown> | null | undefined): void {
    if (token && this.timers.has(token)) this.timers.stop(token);
  }

  #require(table: "effects" | "things", name: string): void {
    if (!Object.hasOwn(this.mode[table] ?? {}, name)) {
      throw new Error(`mode ${this.mode.name} has no "${name}": declare it in the mode's ${table}`);
    }
  }
}
