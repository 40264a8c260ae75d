import type { GameMap } from "../map/game-map.ts";
import { Navigator, type Route } from "../navigation/navigator.ts";
import type { Point } from "../space/vector.ts";
import { VELOCITY_LIMIT } from "./constants.ts";
import type { Thing } from "./thing.ts";

/** The ways of a mode's monsters. They have a budget of search apart from the bots', whose thinking no replay repeats. */
export class ThingRoutes {
  readonly #world: { readonly map: GameMap };
  readonly #routes = new Map<Thing, Route>();
  #navigator: Navigator | undefined;

  constructor(world: { readonly map: GameMap }) {
    this.#world = world;
  }

  beginTick(): void {
    this.#navigator?.beginTick();
  }

  steer(thing: Thing, goal: Point, speed: number): Route["status"] {
    if (!(speed > 0 && speed <= VELOCITY_LIMIT)) {
      throw new RangeError(`goTo needs a speed above 0 and at most ${VELOCITY_LIMIT} units a tick, not ${speed}`);
    }
    this.#navigator ??= new Navigator(this.#world);
    const route = this.#routes.get(thing) ?? this.#navigator.route();
    this.#routes.set(thing, route);
    const { x, y, radius } = thing;
    const way = route.steer({ x, y, radius, speed }, goal);
    const stride = speed * (this.#world.map.terrain?.paceAt(x, y) ?? 1);
    thing.vx = way.x * stride;
    thing.vy = way.y * stride;
    return route.status;
  }

  forget(thing: Thing): void {
    this.#routes.delete(thing);
  }
}
