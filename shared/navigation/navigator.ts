import type { GameMap } from "../map/game-map.ts";
import { ForwardSteering } from "./forward-steering.ts";
import { PlanQueue } from "./plan-queue.ts";
import { Route } from "./route.ts";
import { DirectSteering, type Steering } from "./steering.ts";
import { ThrustSteering } from "./thrust-steering.ts";

export type { Route };

/** What steering needs to know of a mode's movement. */
type Handling =
  | { kind: "direct" | "custom" }
  | { kind: "thrust"; acceleration: number; drag?: number }
  | { kind: "forward"; turnRate: number };

/** Nothing is known of a custom movement, so it is simply shown the way, as a direct one is. */
function steeringFor(movement: Handling): Steering {
  if (movement.kind === "thrust") return new ThrustSteering(movement.acceleration, movement.drag);
  return movement.kind === "forward" ? new ForwardSteering(movement.turnRate) : new DirectSteering();
}

/** Makes routes on whatever map its source has at the time. They share a budget of search for each tick. */
export class Navigator {
  readonly movement: Handling;
  readonly #source: { readonly map: GameMap };
  readonly #queue = new PlanQueue();

  constructor(source: { readonly map: GameMap }, movement: Handling = { kind: "direct" }) {
    this.movement = movement;
    this.#source = source;
  }

  get map(): GameMap {
    return this.#source.map;
  }

  /** Refills the budget, and goes on with the searches that are waiting. */
  beginTick(): void {
    this.#queue.beginTick();
  }

  route(): Route {
    return new Route(this.#source, this.#queue, steeringFor(this.movement));
  }
}
