import { writeMotion } from "../protocol/motion.ts";
import { type MatchState, ThingState } from "../protocol/state.ts";
import type { ThingLook } from "../sim/mode.ts";
import type { Body } from "../sim/movement.ts";
import type { Thing } from "../sim/thing.ts";
import type { World } from "../sim/world.ts";
import type { Space } from "../space/space.ts";
import { Entry, Layer } from "./layer.ts";

/** Keeps `state.things` in step with a world's things. */
export class ThingMirror {
  readonly layer: Layer<Entry<ThingState>>;
  readonly #state: MatchState;
  readonly #kinds: string[];
  readonly #entries = new WeakMap<Thing, Entry<ThingState>>();
  readonly #resting: Body = { x: 0, y: 0, vx: 0, vy: 0 };

  constructor(state: MatchState, space: Space, looks: Record<string, ThingLook>) {
    this.#state = state;
    this.#kinds = Object.keys(looks);
    this.layer = new Layer(state.things, space, Math.max(0, ...Object.values(looks).map(({ radius }) => radius)));
  }

  sync(world: World): void {
    const { layer } = this;
    layer.beginPatch();
    for (const thing of world.things) {
      const entry = this.#entries.get(thing) ?? this.#add(thing);
      layer.see(entry, thing, false);
      entry.record.kind = this.#kinds.indexOf(thing.kind);
      entry.record.team = thing.team;
      this.#resting.x = thing.x;
      this.#resting.y = thing.y;
      writeMotion(world.space, entry.record, world.phase === "playing" ? thing : this.#resting, world.tick);
    }
    layer.sweep();
  }

  #add(thing: Thing): Entry<ThingState> {
    // Ids begin again in each round.
    const entry = new Entry(`${this.#state.round.toString(36)}.${thing.id.toString(36)}`, new ThingState(), thing);
    this.#entries.set(thing, entry);
    return this.layer.add(entry);
  }
}
