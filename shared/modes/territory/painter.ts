import {
  type Bot,
  directionOf,
  type Input,
  PLAYER_RADIUS,
  type Player,
  type Point,
  type World,
} from "../../toolkit.ts";
import type { Board } from "./board.ts";

/** The plans weighed for each choice. More would make a harder bot. */
const IDEAS = 6;
const RAID_CHANCE = 0.2;
const RAID_LENGTH = 600;
const LOOP_SIDE = { min: 120, max: 420 };
/** How far a bot will go to begin a loop. */
const REACH = 500;
/** A loop ends this far along its first side, so that it is sure to close. */
const OVERLAP = 40;
const SAMPLES_PER_SIDE = 3;
const RAID_SAMPLES = 8;
const ARRIVAL_DISTANCE = 10;
/** The slowest progress, in units a tick, before a waypoint is given up. */
const SLOWEST_PACE = 3;

interface Plan {
  waypoints: Point[];
  /** Roughly the ground gained for each unit flown. */
  worth: number;
}

const along = (from: Point, { x, y }: Point, distance: number): Point => ({
  x: from.x + x * distance,
  y: from.y + y * distance,
});

/** A territory bot's mind: it flies a loop round ground that is worth having, or cuts through the enemy's main area. */
export class Painter {
  readonly #world: World;
  readonly #self: Player;
  readonly #bot: Bot;
  readonly #board: Board;
  /** The side of a square that is safely small enough to be captured. */
  readonly #longestSide: number;
  #waypoints: Point[] = [];
  #patienceTicks = 0;
  #pauseTicks = 0;

  constructor(world: World, self: Player, bot: Bot, board: Board, pocketLimit: number) {
    const cellArea = (world.space.width * world.space.height) / board.grid.size;
    this.#world = world;
    this.#self = self;
    this.#bot = bot;
    this.#board = board;
    this.#longestSide = Math.min(LOOP_SIDE.max, Math.sqrt(pocketLimit * cellArea));
    this.#pauseTicks = bot.random.between(3, 15);
  }

  think(): Partial<Input> {
    if (--this.#pauseTicks > 0) return {};
    if (this.#waypoints.length === 0) this.#follow(this.#choosePlan().waypoints);
    const [waypoint] = this.#waypoints;
    const input = this.#bot.goTo(this.#self, waypoint);
    const arrived = this.#world.space.distance(this.#self, waypoint) < ARRIVAL_DISTANCE;
    if (arrived || this.#bot.status === "blocked" || --this.#patienceTicks <= 0) {
      this.#follow(this.#waypoints.slice(1));
      // A person takes a moment to pick the next move.
      if (this.#waypoints.length === 0) this.#pauseTicks = this.#bot.random.between(4, 12);
    }
    return input;
  }

  #follow(waypoints: Point[]): void {
    const { space } = this.#world;
    this.#waypoints = waypoints;
    if (waypoints.length === 0) return;
    waypoints[0] = this.#board.terrain.nearestFit(space.confine(waypoints[0], PLAYER_RADIUS), PLAYER_RADIUS);
    this.#patienceTicks = 20 + space.distance(this.#self, waypoints[0]) / SLOWEST_PACE;
  }

  #choosePlan(): Plan {
    if (this.#bot.random.next() < RAID_CHANCE) {
      const raid = this.#best(() => this.#imagineRaid());
      if (raid.worth > 0.3) return raid;
    }
    return this.#best(() => this.#imagineLoop());
  }

  #best(imagine: () => Plan): Plan {
    return Array.from({ length: IDEAS }, imagine).reduce((best, plan) => (plan.worth > best.worth ? plan : best));
  }

  #imagineLoop(): Plan {
    const { random } = this.#bot;
    const approach = random.below(2) === 0 ? 0 : random.between(0, REACH);
    const start = along(this.#self, this.#anyDirection(), approach);
    const out = this.#anyDirection();
    const side = { x: -out.y, y: out.x };
    const length = random.between(Math.min(LOOP_SIDE.min, this.#longestSide), this.#longestSide);
    const width = length * random.between(0.6, 1) * random.pick([1, -1]);
    let gain = 0;
    for (let u = 0.5; u < SAMPLES_PER_SIDE; u++) {
      const row = along(start, out, (length * u) / SAMPLES_PER_SIDE);
      for (let v = 0.5; v < SAMPLES_PER_SIDE; v++)
        gain += this.#gainAt(along(row, side, (width * v) / SAMPLES_PER_SIDE));
    }
    const far = along(start, out, length);
    return {
      waypoints: [start, far, along(far, side, width), along(start, side, width), start, along(start, out, OVERLAP)],
      // Where there is nothing to gain nearby, the longest approach wins.
      worth: (gain * length * Math.abs(width) + approach) / (approach + 2 * (length + Math.abs(width))),
    };
  }

  #imagineRaid(): Plan {
    const heading = this.#anyDirection();
    let struck = 0;
    for (let n = 1; n <= RAID_SAMPLES; n++) {
      if (this.#gainAt(along(this.#self, heading, (RAID_LENGTH * n) / RAID_SAMPLES)) > 1) struck++;
    }
    // Two legs, since the short way to the end of one long leg may be backwards.
    const waypoints = [0.5, 1].map((share) => along(this.#self, heading, RAID_LENGTH * share));
    return { waypoints, worth: struck / RAID_SAMPLES };
  }

  /** A cell of the enemy's main area is worth double: they lose it too. */
  #gainAt({ x, y }: Point): number {
    const board = this.#board;
    const cell = board.terrain.cellAt(x, y);
    if (cell < 0 || !board.isOpenTo(cell, this.#self.team)) return 0;
    return board.counts(cell) ? 2 : 1;
  }

  #anyDirection(): Point {
    return directionOf(this.#bot.random.between(-Math.PI, Math.PI));
  }
}
