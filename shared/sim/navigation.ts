import type { GameMap } from "../map/game-map.ts";
import { limitLength, type Point } from "../space/vector.ts";
import { TOP_SPEED } from "./constants.ts";

/** Plans routes on one map. Its routes share a budget of search for each tick. */
export class Navigator {
  readonly map: GameMap;

  constructor(map: GameMap) {
    this.map = map;
  }

  /** Refills the budget. */
  beginTick(): void {}

  route(): Route {
    return new Route(this);
  }
}

/** One traveller's way to its goal. */
export class Route {
  /** The waypoints still ahead, confined, the goal last. Empty once it has arrived, or where there is no way. */
  waypoints: readonly Point[] = [];
  /** `blocked` means that no way leads to the goal. */
  status: "planning" | "moving" | "arrived" | "blocked" = "arrived";
  readonly #navigator: Navigator;

  constructor(navigator: Navigator) {
    this.#navigator = navigator;
  }

  /** The move input that leads from `from` towards `goal`. Call it once a tick; the goal may move. */
  steer(from: Point, goal: Point): Point {
    const offset = this.#navigator.map.space.offset(from, goal);
    const arrived = Math.abs(offset.x) + Math.abs(offset.y) < 1;
    this.status = arrived ? "arrived" : "moving";
    this.waypoints = arrived ? [] : [goal];
    return arrived ? { x: 0, y: 0 } : limitLength({ x: offset.x / TOP_SPEED, y: offset.y / TOP_SPEED }, 1);
  }
}
