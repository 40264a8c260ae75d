import type { GameMap } from "../map/game-map.ts";
import { PLAYER_RADIUS } from "../map/scale.ts";
import type { Route } from "../navigation/navigator.ts";
import { Random } from "../sequence/random.ts";
import type { CircleIndex } from "../space/circle-index.ts";
import type { Space } from "../space/space.ts";
import { clamp, type Point, type Rect } from "../space/vector.ts";
import { DEFAULT_REWIND_TICKS, MAX_REWIND_TICKS, TICK_RATE } from "./constants.ts";
import { type ModeEvent, queueEvent } from "./events.ts";
import { Ground, unsettleBodiesAt } from "./ground.ts";
import { REWIND_STEPS } from "./input.ts";
import { customMoveOf } from "./load-movement.ts";
import type { Mode } from "./mode.ts";
import { Paint } from "./paint.ts";
import { COUNTDOWN_TICKS, type Phase } from "./phase.ts";
import { Physics } from "./physics.ts";
import { type Entrant, Player } from "./player.ts";
import { PlayerSet } from "./player-set.ts";
import { pushBody } from "./push.ts";
import { checkPlace, settlePlayer, settlePlayers, settleSize, settleThing, settleWorld } from "./settle.ts";
import type { Shot } from "./shots.ts";
import { randomPlace, safeSpawn, standingPlace } from "./spawning.ts";
import { smallestTeam, TEAM_NAMES } from "./teams.ts";
import { Thing } from "./thing.ts";
import { ThingRoutes } from "./thing-routes.ts";
import { ThingSet } from "./thing-set.ts";
import { type StateToken, TimedStates } from "./timed-states.ts";
import { Trail } from "./trail.ts";

export interface WorldOptions<Data = unknown, Options = unknown> {
  map: GameMap;
  mode: Mode<Data, Options>;
  seed?: number;
  /** The first tick. A room's ticks run on from one match to the next. */
  tick?: number;
  /** Default `playing`. A `waiting` world is a warm-up: players fly, and no rule runs. */
  phase?: "waiting" | "countdown" | "playing";
  matchSeconds?: number;
  /** How far a shot may be rewound, up to 30 ticks. Default 7.5. */
  maxRewindTicks?: number;
}

const DEFAULT_MATCH_SECONDS = 180;
const MAX_QUEUED_NOTICES = 4;

/** One match, as plain data. Only `step` advances it. */
export class World<Data = unknown, Options = unknown> {
  /** The map as the match began, whatever cells have changed since. */
  readonly startMap: GameMap;
  readonly space: Space;
  readonly mode: Mode<Data, Options>;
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
  /** @internal Emitted since the last patch. */
  readonly events: ModeEvent[] = [];
  /** @internal */
  readonly maxRewindTicks: number;
  /** @internal */
  readonly physics: Physics;
  /** @internal */
  readonly thingSet: ThingSet;
  /** @internal */
  readonly thingRoutes = new ThingRoutes(this);
  /** @internal */
  readonly ground: Ground;
  readonly #players: PlayerSet;
  readonly #paint: Paint;
  #serial = 0;
  #resumeTo: Phase = "playing";

  constructor(options: WorldOptions<Data, Options>) {
    const { map, mode, seed = 1, tick = 0, phase = "playing", matchSeconds } = options;
    const rewindTicks = clamp(options.maxRewindTicks ?? DEFAULT_REWIND_TICKS, 0, MAX_REWIND_TICKS);
    this.maxRewindTicks = Math.floor(rewindTicks * REWIND_STEPS) / REWIND_STEPS;
    this.startMap = map;
    this.ground = new Ground(map);
    this.physics = new Physics(mode, customMoveOf(mode));
    this.thingSet = new ThingSet(map.space);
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

  /** The map as it is now. Read it anew after `setCell`, since the first change gives the match a copy of its own. */
  get map(): GameMap {
    return this.ground.map;
  }

  /** In the order of joining. */
  get players(): readonly Player<Options>[] {
    return this.#players.list as Player<Options>[];
  }

  get things(): ReadonlySet<Thing> {
    return this.thingSet.all;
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
  get index(): CircleIndex<Player> {
    return this.#players.index;
  }

  /** @internal Cells changed since the last patch. */
  get changedCells(): Set<number> {
    return this.ground.changedCells;
  }

  player(id: string): Player<Options> | undefined {
    return this.#players.get(id) as Player<Options> | undefined;
  }

  /** The name of a team's colour on the stock page. */
  teamName(team: number): string {
    return TEAM_NAMES[team] ?? "";
  }

  /** The living players within `radius`, across seams, nearest first. */
  playersNear(point: Point, radius: number): Player<Options>[] {
    return this.#players.livingNear(point, radius) as Player<Options>[];
  }

  /** The things whose centres are within `radius`, across seams, nearest first. */
  thingsNear(point: Point, radius: number): Thing[] {
    return this.thingSet.near(point, radius);
  }

  addPlayer(entrant: Entrant): Player<Options> {
    if (this.player(entrant.id)) throw new Error(`player ${entrant.id} is in the world already`);
    const player = new Player<Options>(entrant, this.#serial++, new Trail(this.maxRewindTicks));
    this.#forgetSightQueries();
    player.team = player.dealtTeam = smallestTeam(this.players, this.mode.teams);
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

  /** Runs the `message` hook, as a room does once the mode's schema has passed the data. */
  deliver(player: Player<Options>, type: string, data: unknown): void {
    this.#require("messages", type);
    this.#forgetSightQueries();
    this.mode.message?.(this, player, type, data);
    settlePlayers(this);
    settleWorld(this);
  }

  /** Puts a player, alive and well, at a spawn or at `place`. Clients draw it as a respawn, never as a glide. */
  spawn(player: Player<Options>, place?: Point): void {
    settleSize(this, player);
    const wanted = place ?? this.mode.spawnPoint?.(this, player) ?? safeSpawn(this, player);
    player.standAt(standingPlace(this.map, checkPlace(this, "a spawn", wanted), player.radius));
    Object.assign(player, { alive: true, health: 100 });
    player.halt();
    if (this.physics.movement.kind === "custom") player.memory.fill(0);
    this.#stop(player.respawning);
    player.respawning = null;
    player.life++;
    player.rewindTrail.restart(player);
    this.#players.oneMoved(player);
  }

  /** Takes a player out of play, ending its effects, and spawns it again after `respawnTicks` if that is given. */
  kill(player: Player<Options>, respawnTicks?: number): void {
    Object.assign(player, { alive: false, health: 0 });
    player.halt();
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
    const ofKind = this.physics.kindOf(kind);
    const thing = new Thing(
      this.#serial++,
      kind,
      ofKind,
      place,
      ofKind.shootable ? new Trail(this.maxRewindTicks) : null,
    );
    settleThing(this, thing);
    this.thingSet.add(thing);
    return thing;
  }

  removeThing(thing: Thing): void {
    this.thingSet.remove(thing);
    this.thingRoutes.forget(thing);
  }

  /** Adds to a body's velocity, in units a tick. Under `direct` and `forward` it fades within about half a second. */
  push(body: Player | Thing, velocity: Point): void {
    pushBody(body, checkPlace(this, "a push", velocity));
  }

  /** Sets a thing's velocity so that it goes to `goal` round walls and through seams. Call it on each tick. */
  goTo(thing: Thing, goal: Point, speed: number): Route["status"] {
    return this.thingRoutes.steer(thing, checkPlace(this, "a goal", goal), speed);
  }

  /** Changes a cell of this match's terrain to a `Cell` value. Bodies in a new wall are moved out of it. */
  setCell(cell: number, value: number): void {
    if (this.ground.setCell(cell, value)) unsettleBodiesAt(this, cell);
  }

  paintCell(cell: number, value: number): void {
    this.#paint.set(cell, value);
  }

  /** A random place that players can get to, in `area` if it can be found there. */
  randomPlace(area: Rect = this.space, radius = PLAYER_RADIUS): Point {
    return randomPlace(this.map, this.random, area, radius);
  }

  /** Sends an event to one player, or to all. Clients find it in `frame.events`. */
  emit(name: string, data?: unknown, to?: Player): void {
    queueEvent(this.events, this.mode.name, { name, data, to: to ?? null });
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

  /** `sees` may have built the index since the last step, which in a replay it has not. A hook must not be able to tell. */
  #forgetSightQueries(): void {
    if (this.mode.sees) this.index.invalidate();
  }

  #stop(token: StateToken<unknown> | null | undefined): void {
    if (token && this.timers.has(token)) this.timers.stop(token);
  }

  #require(table: "effects" | "things" | "messages", name: string): void {
    if (!Object.hasOwn(this.mode[table] ?? {}, name)) {
      throw new Error(`mode ${this.mode.name} has no "${name}": declare it in the mode's ${table}`);
    }
  }
}
