import type { GameMap } from "../map/game-map.ts";
import { PLAYER_RADIUS, SPEED_LIMIT, TOP_SPEED } from "../map/scale.ts";
import { Walkability } from "../map/walkability.ts";
import { lengthOf, type Point } from "../space/vector.ts";
import { PlanQueue, type PlanRequest } from "./plan-queue.ts";
import { isShortcut } from "./planning.ts";

const ARRIVAL_UNITS = 0.5;
/** A traveller that moves farther than this between two calls was put somewhere else. */
const JUMP_UNITS = 4 * SPEED_LIMIT;
/** One that gets no nearer to its waypoint for this long plans again. */
const PATIENCE_TICKS = 12;
/** A plan still serves while its goal has moved by less than this share of the way that is left. */
const GOAL_DRIFT = 0.25;
/** A heading is kept while it misses by less than this share of the distance: each change costs a motion record. */
const HEADING_TOLERANCE = 0.03;
/** How far a goal or a traveller must move before a way that was blocked is looked for again. */
const RETRY_UNITS = PLAYER_RADIUS;

/** Plans routes on one map. Its routes share a budget of search for each tick. */
export class Navigator {
  readonly #source: { readonly map: GameMap };
  #planner: Planner | undefined;

  constructor(source: { readonly map: GameMap } | GameMap, _movement?: { kind: string }) {
    this.#source = "map" in source ? source : { map: source };
  }

  get map(): GameMap {
    return this.#source.map;
  }

  /** Refills the budget, and goes on with the searches that are waiting. */
  beginTick(): void {
    this.#planner?.queue.beginTick();
  }

  route(): Route {
    const { terrain } = this.map;
    if (terrain && !this.#planner) {
      const walkability = Walkability.of(terrain);
      this.#planner = { walkability, queue: new PlanQueue(walkability) };
    }
    return new Route(this.map, this.#planner);
  }
}

interface Planner {
  walkability: Walkability;
  queue: PlanQueue;
}

/** One traveller's way to its goal. A goal where no player fits stands for the nearest place where one does. */
export class Route {
  /** `blocked` means that no way leads to the goal. */
  status: "planning" | "moving" | "arrived" | "blocked" = "arrived";
  readonly #map: GameMap;
  /** Undefined on open ground, where every way is straight. */
  readonly #planner: Planner | undefined;
  #waypoints: Point[] = [];
  #from: Point = { x: 0, y: 0 };
  #goal: Point = { x: 0, y: 0 };
  /** What the waypoints were planned for, where they end, and the goal that they last answered. */
  #plan: { from: Point; goal: Point; end: Point | undefined; served: Point } | undefined;
  #request: PlanRequest | undefined;
  #requestedGoal: Point = this.#goal;
  #nearest = Infinity;
  #patience = PATIENCE_TICKS;
  #heading: Point = { x: 0, y: 0 };

  /** @internal */
  constructor(map: GameMap, planner: Planner | undefined) {
    this.#map = map;
    this.#planner = planner;
  }

  /** The waypoints still ahead, confined, the goal last. Empty once it has arrived, or where there is no way. */
  get waypoints(): readonly Point[] {
    return this.#waypoints;
  }

  /**
   * The move input that leads from `from` towards `goal`. Call it once a tick; the goal may move.
   * `from.speed` is the traveller's speed in units a tick, where that is not the usual one.
   */
  steer(
    from: Point & { speed?: number; radius?: number; vx?: number; vy?: number; heading?: number },
    goal: Point,
  ): Point {
    const { space, terrain } = this.#map;
    const before = this.#from;
    this.#goal = space.confine(goal, PLAYER_RADIUS);
    this.#from = space.confine(from);
    const stride = (from.speed || TOP_SPEED) * (terrain?.paceAt(from.x, from.y) ?? 1);
    if (this.#planner) {
      if (space.distance(before, this.#from) > JUMP_UNITS) this.#forget(this.#planner);
      this.#keepPlanned(this.#planner);
      this.#passWaypoints(this.#planner, stride);
    } else {
      this.#waypoints = space.distance(this.#from, this.#goal) < ARRIVAL_UNITS ? [] : [this.#goal];
    }

    const [next] = this.#waypoints;
    if (next) this.status = "moving";
    else if (this.#request || (this.#planner && !this.#plan)) this.status = "planning";
    else this.status = this.#plan && !this.#plan.end ? "blocked" : "arrived";
    return next ? this.#headFor(next, stride) : { x: 0, y: 0 };
  }

  #keepPlanned(planner: Planner): void {
    const { space } = this.#map;
    const from = this.#from;
    const goal = this.#goal;
    const drift = GOAL_DRIFT * space.distance(from, goal);
    const moved = (old: Point): number => space.distance(old, goal);
    if (this.#request) {
      if (moved(this.#requestedGoal) <= 2 * drift + JUMP_UNITS) return;
      this.#forget(planner);
    }
    const plan = this.#plan;
    if (plan && !plan.end) {
      if (moved(plan.goal) < RETRY_UNITS && space.distance(plan.from, from) < RETRY_UNITS) return;
    } else if (plan?.end) {
      const lastLeg = this.#waypoints.length <= 1;
      const strayed = this.#waypoints.length === 0 && space.distance(from, plan.end) >= ARRIVAL_UNITS;
      if (moved(plan.served) === 0 && !strayed) return;
      // A goal that leaps is a new errand, and the old way is no use even while the new one is planned.
      if (moved(plan.served) > drift + JUMP_UNITS) this.#forget(planner);
      else if (!lastLeg && moved(plan.goal) < drift) return;
      else if (lastLeg && isShortcut(planner.walkability, from, goal)) {
        plan.end = plan.served = goal;
        this.#follow([goal]);
        return;
      }
    }
    this.#ask(planner);
  }

  #ask({ walkability, queue }: Planner): void {
    let from = this.#from;
    this.#requestedGoal = this.#goal;
    this.#request = {
      ends: () => {
        from = this.#from;
        this.#requestedGoal = this.#goal;
        return [from, this.#goal];
      },
      answer: (waypoints) => {
        const goal = this.#requestedGoal;
        this.#request = undefined;
        this.#plan = { from, goal, end: waypoints.at(-1), served: goal };
        // The traveller may have gone on along its old way, and then it may have to come back to the start.
        this.#follow(
          waypoints.length > 0 && walkability.isClear(this.#from, waypoints[1]) ? waypoints.slice(1) : waypoints,
        );
      },
    };
    queue.add(this.#request);
  }

  #passWaypoints(planner: Planner, stride: number): void {
    while (this.#waypoints.length > 0) {
      const [next, after] = this.#waypoints;
      const distance = this.#map.space.distance(this.#from, next);
      // Turning a step early, where there is room to, saves slowing down to land on the waypoint.
      if (distance < ARRIVAL_UNITS || (after && distance < stride && planner.walkability.isClear(this.#from, after))) {
        this.#follow(this.#waypoints.slice(1));
        continue;
      }
      if (distance < this.#nearest - ARRIVAL_UNITS) {
        this.#nearest = distance;
        this.#patience = PATIENCE_TICKS;
      } else if (--this.#patience < 0) {
        this.#forget(planner);
        this.#ask(planner);
      }
      return;
    }
  }

  #headFor(waypoint: Point, stride: number): Point {
    const { x, y } = this.#map.space.offset(this.#from, waypoint);
    const distance = lengthOf(x, y);
    if (distance <= stride) return { x: x / stride, y: y / stride };
    const heading = this.#heading;
    const onCourse =
      x * heading.x + y * heading.y > 0 &&
      Math.abs(x * heading.y - y * heading.x) < Math.max(HEADING_TOLERANCE * distance, ARRIVAL_UNITS / 2);
    if (!onCourse) this.#heading = { x: x / distance, y: y / distance };
    return { ...this.#heading };
  }

  #follow(waypoints: Point[]): void {
    this.#waypoints = waypoints;
    this.#nearest = Infinity;
  }

  #forget({ queue }: Planner): void {
    if (this.#request) queue.cancel(this.#request);
    this.#request = this.#plan = undefined;
    this.#follow([]);
  }
}
