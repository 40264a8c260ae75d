import { TOP_SPEED } from "../map/scale.ts";
import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";
import { MAX_REWIND_TICKS } from "./constants.ts";
import { type Input, idleInput } from "./input.ts";
import type { Body } from "./movement.ts";
import type { Shot } from "./shots.ts";
import type { StateToken } from "./timed-states.ts";

export interface Entrant {
  id: string;
  name: string;
  bot?: boolean;
}

const TRAIL_LENGTH = Math.ceil(MAX_REWIND_TICKS) + 2;

export class Player implements Body {
  readonly id: string;
  readonly name: string;
  readonly bot: boolean;
  /** Move a player with `world.spawn`, so that clients draw the jump as a respawn. */
  x = 0;
  y = 0;
  /** The last move, in units a tick. Each step replaces it. */
  vx = 0;
  vy = 0;
  /** What the player did on this tick. */
  readonly input: Input = idleInput();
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
  readonly #trail = new Float64Array(TRAIL_LENGTH * 2);
  #newest = 0;
  #settledX = 0;
  #settledY = 0;

  /** @internal */
  constructor({ id, name, bot = false }: Entrant, order: number) {
    this.id = id;
    this.name = name;
    this.bot = bot;
    this.order = order;
  }

  /** @internal Takes a position that is known to be exact, inside the map and clear of walls. */
  standAt({ x, y }: Point): void {
    this.x = this.#settledX = x;
    this.y = this.#settledY = y;
  }

  /** @internal False once a mode has written a position of its own. */
  isSettled(): boolean {
    return this.x === this.#settledX && this.y === this.#settledY;
  }

  /** @internal Adds the present position to the trail that shots rewind along. */
  remember(): void {
    this.#newest = (this.#newest + 1) % TRAIL_LENGTH;
    this.#trail[this.#newest * 2] = this.x;
    this.#trail[this.#newest * 2 + 1] = this.y;
  }

  /** @internal After a jump, so that nobody can hit the place it came from. */
  forgetTrail(): void {
    for (let count = 0; count < TRAIL_LENGTH; count++) this.remember();
  }

  /** @internal Where the player was `ticks` ago, the short way round between whole ticks. */
  rewound(space: Space, ticks: number, into: Point): void {
    const whole = Math.floor(ticks);
    const later = ((this.#newest - whole + TRAIL_LENGTH) % TRAIL_LENGTH) * 2;
    const earlier = ((this.#newest - whole - 1 + TRAIL_LENGTH) % TRAIL_LENGTH) * 2;
    const trail = this.#trail;
    into.x = trail[later] + space.offsetX(trail[later], trail[earlier]) * (ticks - whole);
    into.y = trail[later + 1] + space.offsetY(trail[later + 1], trail[earlier + 1]) * (ticks - whole);
  }
}

/** Whether one may shoot the other: any two players who share no team. */
export function areEnemies(a: { id: string; team: number }, b: { id: string; team: number }): boolean {
  return a.id !== b.id && (a.team === 0 || a.team !== b.team);
}
