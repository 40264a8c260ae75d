import type { GameMap } from "../map/game-map.ts";
import { PLAYER_RADIUS, SPEED_LIMIT, TOP_SPEED } from "../map/scale.ts";
import type { Terrain } from "../map/terrain.ts";
import { Walkability } from "../map/walkability.ts";
import { lengthOf, type Point } from "../space/vector.ts";
import { hasOpening, isObstructed, mayBeBettered } from "./changed-way.ts";
import type { PlanQueue, PlanRequest } from "./plan-queue.ts";
import { isShortcut } from "./planning.ts";
import { ARRIVAL_UNITS, type Pose, type Steering } from "./steering.ts";

/** A traveller that moves farther than this many strides between two calls was put somewhere else. */
const JUMP_STRIDES = 4;
/** A plan still serves while its goal has moved by less than this share of the way that is left. */
const GOAL_DRIFT = 0.25;
/** How far a goal or a traveller must move before a way that was blocked is looked for again. */
const RETRY_UNITS = PLAYER_RADIUS;
/** The least time between two searches for a better way, on ground that keeps changing. */
const RETHINK_TICKS = 10;

/** Whatever is left out is as for a new player who stands still. */
export interface Traveller extends Point {
  radius?: number;
  /** Units a tick. */
  speed?: number;
  vx?: number;
  vy?: number;
  heading?: number;
}

/** What the waypoints were planned for, where they end, and the goal that they last answered. */
interface Plan {
  from: Point;
  goal: Point;
  /** Undefined if there is no way. */
  end: Point | undefined;
  served: Point;
  /** The ground, and its revision, for which the waypoints are known to hold. */
  walkability: Walkability;
  revision: number;
  /** Whether the ground has changed in a way that may offer a better plan. */
  outdated: boolean;
  ageTicks: number;
}

interface Request extends PlanRequest {
  goal: Point;
  /** The terrain's revision when the search began. */
  revision: number;
  ageTicks: number;
}

/** One traveller's way to its goal. A goal where it does not fit stands for the nearest place where it does. */
export class Route {
  /** `blocked` means that no way leads to the goal. */
  status: "planning" | "moving" | "arrived" | "blocked" = "arrived";
  readonly #source: { readonly map: GameMap };
  readonly #queue: PlanQueue;
  readonly #steering: Steering;
  #walkability: Walkability | undefined;
  #waypoints: Point[] = [];
  #pose: Pose = { x: 0, y: 0, radius: PLAYER_RADIUS, stride: TOP_SPEED, vx: 0, vy: 0, heading: 0, stalls: 0 };
  #goal: Point | undefined;
  #jumpUnits = 0;
  #plan: Plan | undefined;
  #request: Request | undefined;
  /** Doubles with each search that is given up, so that one does end however often the ground changes. */
  #restartTicks = RETHINK_TICKS;
  #nearest = Infinity;
  #patience = 0;

  /** @internal */
  constructor(source: { readonly map: GameMap }, queue: PlanQueue, steering: Steering) {
    this.#source = source;
    this.#queue = queue;
    this.#steering = steering;
  }

  /** The waypoints still ahead, confined, the goal last. Empty once it has arrived, or where there is no way. */
  get waypoints(): readonly Point[] {
    return this.#waypoints;
  }

  /** The move input that leads a traveller towards a goal. Call it once a tick; the goal may move. */
  steer(traveller: Traveller, wanted: Point): Point {
    const { map } = this.#source;
    const { space, terrain } = map;
    const { radius = PLAYER_RADIUS, vx = 0, vy = 0, heading = 0 } = traveller;
    const speed = traveller.speed || TOP_SPEED;
    const { x, y } = space.confine(traveller);
    const stride = speed * (terrain?.paceAt(traveller.x, traveller.y) ?? 1);
    const goal = space.confine(wanted, radius);
    const goalMove = space.offset(this.#goal ?? goal, goal);
    const moved = space.distance(this.#pose, { x, y });
    this.#jumpUnits = JUMP_STRIDES * Math.max(speed, SPEED_LIMIT);
    const isNewErrand = this.status === "arrived" || lengthOf(goalMove.x, goalMove.y) > this.#jumpUnits;
    const pose = { x, y, radius, stride, vx, vy, heading, stalls: isNewErrand ? 0 : this.#pose.stalls };
    this.#pose = pose;
    this.#goal = goal;
    if (terrain) {
      if (this.#walkability?.terrain !== terrain || this.#walkability.radius !== radius) {
        this.#walkability = Walkability.of(terrain, radius);
      }
      if (moved > this.#jumpUnits) this.#forget();
      if (this.#request) this.#reviewSearch(this.#request, terrain, goal);
      if (this.#plan) this.#review(this.#plan, this.#walkability, goal);
      this.#keepPlanned(this.#walkability, goal);
      this.#passWaypoints(this.#walkability, goal);
    } else {
      this.#waypoints = space.distance(pose, goal) < this.#steering.reach(pose, true) ? [] : [goal];
    }

    if (this.#waypoints.length > 0) this.status = "moving";
    else if (this.#request || (terrain && !this.#plan)) this.status = "planning";
    else this.status = this.#plan && !this.#plan.end ? "blocked" : "arrived";
    return this.#steering.input({ map, pose, waypoints: this.#waypoints, goalMove });
  }

  /** A long search may have gone past a door that has opened since, and would flood the map before it gave up. */
  #reviewSearch(request: Request, terrain: Terrain, goal: Point): void {
    if (++request.ageTicks % this.#restartTicks !== 0) return;
    if (!hasOpening(terrain, terrain.changesSince(request.revision))) return;
    this.#restartTicks *= 2;
    this.#queue.cancel(request);
    this.#ask(goal);
  }

  /** Holds the plan against what has changed since it was last known to be good: cells, or the traveller's size. */
  #review(plan: Plan, walkability: Walkability, goal: Point): void {
    const { terrain, radius } = walkability;
    const before = plan.walkability;
    plan.ageTicks++;
    if (before === walkability && plan.revision === terrain.revision) return;
    const isSameGround = before.terrain === terrain || before.terrain === terrain.original;
    const changed = isSameGround ? terrain.changesSince(plan.revision) : null;
    plan.walkability = walkability;
    plan.revision = terrain.revision;
    const way = [this.#pose, ...this.#waypoints];
    if (isObstructed(walkability, way, radius > before.radius ? null : changed)) {
      // A search that is under way goes on, or a long one would never end on ground that keeps changing.
      this.#plan = undefined;
      this.#follow([]);
    } else if (radius < before.radius) {
      plan.outdated = true;
    } else if (plan.end) {
      plan.outdated ||= mayBeBettered(walkability, way, goal, changed);
    } else {
      plan.outdated ||= hasOpening(terrain, changed);
    }
  }

  #keepPlanned(walkability: Walkability, goal: Point): void {
    const { space } = walkability.terrain;
    const from = this.#pose;
    const drift = GOAL_DRIFT * space.distance(from, goal);
    const moved = (old: Point): number => space.distance(old, goal);
    if (this.#request) {
      if (moved(this.#request.goal) <= 2 * drift + this.#jumpUnits) return;
      this.#forget();
    }
    const plan = this.#plan;
    const mayServe = plan && !(plan.outdated && plan.ageTicks >= RETHINK_TICKS);
    if (mayServe && !plan.end) {
      if (moved(plan.goal) < RETRY_UNITS && space.distance(plan.from, from) < RETRY_UNITS) return;
    } else if (mayServe && plan.end) {
      const lastLeg = this.#waypoints.length <= 1;
      const strayed =
        this.#waypoints.length === 0 && space.distance(from, plan.end) >= this.#steering.reach(from, true);
      if (moved(plan.served) === 0 && !strayed) return;
      // A goal that leaps is a new errand, and the old way is no use even while the new one is planned.
      if (moved(plan.served) > drift + this.#jumpUnits) this.#forget();
      else if (!lastLeg && moved(plan.goal) < drift) return;
      else if (lastLeg && isShortcut(walkability, from, goal)) {
        plan.end = plan.served = goal;
        this.#follow([goal]);
        return;
      }
    }
    this.#ask(goal);
  }

  #ask(goal: Point): void {
    const request: Request = {
      goal,
      revision: this.#walkability?.terrain.revision ?? 0,
      ageTicks: 0,
      begin: () => {
        const walkability = this.#walkability as Walkability;
        const { revision } = walkability.terrain;
        const from = this.#pose;
        const goal = this.#goal as Point;
        Object.assign(request, { goal, revision });
        const answer = (waypoints: Point[]): void => {
          const end = waypoints.at(-1);
          this.#request = undefined;
          this.#restartTicks = RETHINK_TICKS;
          this.#plan = { from, goal, end, served: goal, walkability, revision, outdated: false, ageTicks: 0 };
          // The traveller may have gone on along its old way, and then it may have to come back to the start.
          this.#follow(end && walkability.isClear(this.#pose, waypoints[1]) ? waypoints.slice(1) : waypoints);
        };
        return { walkability, from, goal, answer };
      },
    };
    this.#request = request;
    this.#queue.add(request);
  }

  #passWaypoints(walkability: Walkability, goal: Point): void {
    const pose = this.#pose;
    const steering = this.#steering;
    while (this.#waypoints.length > 0) {
      const [next, after] = this.#waypoints;
      const distance = walkability.terrain.space.distance(pose, next);
      const reached = distance < steering.reach(pose, !after);
      if (reached || (after && distance < steering.turnIn(pose) && walkability.isClear(pose, after))) {
        this.#follow(this.#waypoints.slice(1));
        continue;
      }
      if (distance < this.#nearest - ARRIVAL_UNITS) {
        this.#nearest = distance;
        this.#patience = steering.patienceTicks(pose);
      } else if (--this.#patience < 0) {
        pose.stalls++;
        this.#forget();
        this.#ask(goal);
      }
      return;
    }
  }

  #follow(waypoints: Point[]): void {
    this.#waypoints = waypoints;
    this.#nearest = Infinity;
  }

  #forget(): void {
    if (this.#request) this.#queue.cancel(this.#request);
    this.#request = this.#plan = undefined;
    this.#follow([]);
  }
}
