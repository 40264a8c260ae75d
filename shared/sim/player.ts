import { PLAYER_RADIUS, TOP_SPEED } from "../map/scale.ts";
import type { Point } from "../space/vector.ts";
import { type Input, idleInput } from "./input.ts";
import { MEMORY_SIZE } from "./mover.ts";
import type { Shot } from "./shots.ts";
import type { Shown } from "./shown.ts";
import type { StateToken } from "./timed-states.ts";
import { type Touching, touchingOf } from "./touching.ts";
import type { Trail } from "./trail.ts";

export interface Entrant {
  id: string;
  name: string;
  bot?: boolean;
  /** What the mode's `options` schema made of the join option. */
  options?: unknown;
}

export class Player<Options = unknown> {
  readonly id: string;
  readonly name: string;
  readonly bot: boolean;
  /** The join option `options`, once checked. Undefined for a player without any, such as a bot. */
  readonly options: Options | undefined;
  /** Move a player with `world.spawn`, so that clients draw the jump as a respawn. */
  x = 0;
  y = 0;
  /** The last move, in units a tick. It is read-only: change a player's velocity with `world.push`. */
  readonly vx: number = 0;
  readonly vy: number = 0;
  /** 1 to 1,024 units. */
  radius = PLAYER_RADIUS;
  /** Of two solid bodies that meet, the lighter gives way more. */
  mass = 1;
  /** The way that it goes under `forward` movement, in radians. */
  heading = 0;
  /** The four numbers of a custom movement. */
  readonly memory: number[] = new Array(MEMORY_SIZE).fill(0);
  /** What the player did on this tick. */
  readonly input: Required<Input> = idleInput();
  /** From 1, or 0 for none. */
  team = 0;
  /** A dead player is not drawn, and neither moves, shoots nor is hit. */
  alive = true;
  /** 0 to 100. */
  health = 100;
  score = 0;
  /** A few words beside the score. */
  detail = "";
  /** Units a tick, 0 to 24. */
  speed = TOP_SPEED;
  /** Ticks between shots. It starts as the weapon's, and counts as 2 when it is less. */
  reloadTicks = 0;
  /** @internal */
  pushX = 0;
  /** @internal */
  pushY = 0;
  /** @internal */
  touchBits = 0;
  /** @internal Null until a mode uses `shown`. */
  usedShown: Shown | null = null;
  /** @internal */
  readonly rewindTrail: Trail;
  /** @internal The last input as it was given, and as it was made exact. */
  readonly lastSent = { moveX: 0, moveY: 0, aim: 0 };
  /** @internal */
  readonly lastTaken: Input = idleInput();
  /** @internal The values that were last found right, so that those a mode has not written need no check. */
  readonly lastChecked = { vx: 0, vy: 0, speed: -1, reloadTicks: 0, health: 0, score: 0, team: 0, alive: true };
  /** @internal The team that it was given as it joined. */
  dealtTeam = 0;
  /** @internal Counts spawns. */
  life = 0;
  /** @internal Counts shots that met an enemy. */
  hits = 0;
  /** @internal The order of joining, which breaks ties the same way anywhere on the map. */
  readonly order: number;
  /** @internal Scratch for sorting by distance. */
  sortKey = 0;
  /** @internal */
  readonly effects = new Map<string, StateToken<unknown>>();
  /** @internal */
  reloading: StateToken<unknown> | null = null;
  /** @internal */
  respawning: StateToken<unknown> | null = null;
  /** @internal */
  lastShot: Shot | null = null;
  /** @internal */
  lastStruck: Shot | null = null;
  /** @internal A new object for each message, so that a repeat is seen. */
  notice: { text: string } | null = null;
  #settledX = 0;
  #settledY = 0;
  #settledRadius = 0;
  #settledMass = 0;

  /** @internal */
  constructor({ id, name, bot = false, options }: Entrant, order: number, trail: Trail) {
    this.id = id;
    this.name = name;
    this.bot = bot;
    this.options = options as Options | undefined;
    this.order = order;
    this.rewindTrail = trail;
  }

  /** Small values of the mode's own, for whoever sees this player. */
  get shown(): Shown {
    this.usedShown ??= {};
    return this.usedShown;
  }

  set shown(values: Shown) {
    this.usedShown = values;
  }

  /** The sides on which it touches a wall, a clamped edge or a solid body. It is not kept under `direct` movement. */
  get touching(): Touching {
    return touchingOf(this.touchBits);
  }

  /** @internal Takes a position that is known to be exact, inside the map and clear of walls. */
  standAt({ x, y }: Point): void {
    this.x = this.#settledX = x;
    this.y = this.#settledY = y;
    this.#settledRadius = this.radius;
    this.#settledMass = this.mass;
  }

  /** @internal False once a mode has written a position, a radius or a mass of its own. */
  isSettled(): boolean {
    return (
      this.x === this.#settledX &&
      this.y === this.#settledY &&
      this.radius === this.#settledRadius &&
      this.mass === this.#settledMass
    );
  }

  /** @internal Makes the next settling look at its place again, as when a wall has appeared there. */
  unsettle(): void {
    this.#settledRadius = 0;
  }

  /** @internal */
  halt(): void {
    Object.assign(this, { vx: 0, vy: 0, pushX: 0, pushY: 0, touchBits: 0 });
  }
}

/** Whether one may shoot the other: any two players who share no team. */
export function areEnemies(a: { id: string; team: number }, b: { id: string; team: number }): boolean {
  return a.id !== b.id && (a.team === 0 || a.team !== b.team);
}
