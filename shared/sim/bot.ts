import type { Navigator } from "../navigation/navigator.ts";
import type { Route, Traveller } from "../navigation/route.ts";
import { Random } from "../sequence/random.ts";
import { angleOf, directionOf } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";
import type { Input } from "./input.ts";
import { standingPlace } from "./spawning.ts";

const WANDER_DISTANCE = 600;
const WANDER_PATIENCE_TICKS = 150;

/** What a mode's `bot` hook thinks with. It lasts for one match. */
export class Bot {
  /** The bot's own source: replays store what bots did, so thinking must not draw on the world's. */
  readonly random: Random;
  /** Free for the mode to use. */
  readonly memory: Record<string, unknown> = {};
  readonly #navigator: Navigator;
  readonly #route: Route;
  #wanderGoal: Point | null = null;
  #patience = 0;

  /** @internal */
  constructor(navigator: Navigator, seed: number) {
    this.random = new Random(seed);
    this.#navigator = navigator;
    this.#route = navigator.route();
  }

  /** How the last `goTo` stands. */
  get status(): Route["status"] {
    return this.#route.status;
  }

  /** The input that leads towards `goal`, round walls and through seams, facing the way it goes. */
  goTo(self: Traveller, goal: Point): Partial<Input> {
    const move = this.#route.steer(self, goal);
    const { map, movement } = this.#navigator;
    const { waypoints } = this.#route;
    // A ship that brakes or corners thrusts another way than it goes.
    if (movement.kind === "thrust" && waypoints.length > 0) {
      return { moveX: move.x, moveY: move.y, aim: angleOf(map.space.offset(self, waypoints[0])) };
    }
    if (move.x === 0 && move.y === 0) return {};
    return { moveX: move.x, moveY: move.y, aim: waypoints.length > 0 ? angleOf(move) : undefined };
  }

  /** The input that leads from one random place to the next. */
  wander(self: Traveller): Partial<Input> {
    if (!this.#wanderGoal || --this.#patience <= 0 || this.status === "arrived" || this.status === "blocked") {
      const heading = directionOf(this.random.between(-Math.PI, Math.PI));
      const distance = this.random.between(0.3, 1) * WANDER_DISTANCE;
      const wanted = { x: self.x + heading.x * distance, y: self.y + heading.y * distance };
      this.#wanderGoal = standingPlace(this.#navigator.map, wanted, self.radius);
      this.#patience = WANDER_PATIENCE_TICKS;
    }
    return this.goTo(self, this.#wanderGoal);
  }
}
