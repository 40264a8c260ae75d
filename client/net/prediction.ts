import type { GameMap } from "../../shared/map/game-map.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Input } from "../../shared/sim/input.ts";
import type { Mover } from "../../shared/sim/mover.ts";
import type { Phase } from "../../shared/sim/phase.ts";
import type { Physics } from "../../shared/sim/physics.ts";
import type { ThingBody } from "../../shared/sim/thing-kind.ts";
import { fitMove } from "../../shared/sim/walls.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { Neighbour } from "./neighbours.ts";
import type { BodySample } from "./samples.ts";
import type { Track } from "./track.ts";

/** A body as the server last had it, and the track on which to record where it goes from there. */
export interface Start<Body> {
  body: Body;
  sample: BodySample;
  track: Track;
}

/** What every prediction of one scene shares. */
export interface Setting {
  map: GameMap;
  physics: Physics;
  inputs: { inputAt(tick: number): Readonly<Input> };
  drift: Point;
}

const isThing = (body: Mover | ThingBody): body is ThingBody => "kind" in body;

/**
 * Runs the local player and its neighbours on from one patch, with the server's own physics. The player follows the
 * inputs that the server will use, and each rival keeps the input that it held.
 */
export class Prediction {
  readonly self: Mover;
  /** The tick that the bodies have been stepped to. */
  tick: number;
  readonly #setting: Setting;
  readonly #starts: Start<Mover | ThingBody>[];
  readonly #movers: Mover[];
  readonly #things: ThingBody[];
  readonly #phase: Phase;
  readonly #phaseEndsTick: number;

  constructor(setting: Setting, state: MatchState, self: Start<Mover>, neighbours: readonly Neighbour[]) {
    const others = neighbours.map(({ remote, body }) => ({ body, sample: remote.latest, track: remote.track }));
    this.self = self.body;
    this.tick = state.tick;
    this.#setting = setting;
    this.#starts = [self, ...others].sort((a, b) => a.sample.order - b.sample.order);
    const bodies = this.#starts.map(({ body }) => body);
    this.#movers = bodies.filter((body): body is Mover => !isThing(body));
    this.#things = bodies.filter(isThing);
    this.#phase = state.phase;
    this.#phaseEndsTick = state.phaseEndsTick || Number.POSITIVE_INFINITY;
  }

  /** The phase in which the step that ends at `tick` is made, if only the clock changes it. */
  phaseAt(tick: number): Phase {
    if (tick <= this.#phaseEndsTick) return this.#phase;
    if (this.#phase === "countdown") return "playing";
    return this.#phase === "playing" ? "finished" : this.#phase;
  }

  step(): void {
    const tick = ++this.tick;
    this.#move(this.self, this.#movers, this.#things, tick);
    for (const { body, sample, track } of this.#starts) {
      const { x, y, vx, vy } = body;
      track.predict({ tick, x, y, vx, vy, heading: isThing(body) ? 0 : body.heading, life: sample.life });
    }
  }

  /** Where the player will be at a later tick, if it meets nothing but walls. */
  foresee(tick: number): Readonly<Mover> {
    if (tick <= this.tick) return this.self;
    const self = structuredClone(this.self);
    for (let at = this.tick + 1; at <= tick; at++) this.#move(self, [self], [], at);
    return self;
  }

  #move(self: Mover, movers: Mover[], things: ThingBody[], tick: number): void {
    const { map, physics, inputs, drift } = this.#setting;
    const phase = this.phaseAt(tick);
    Object.assign(self.input, inputs.inputAt(tick));
    physics.step(map, movers, things, phase);
    if (phase !== "playing" || !self.alive) return;
    const carried = { x: drift.x, y: drift.y };
    fitMove(map, self, carried);
    self.x = map.space.confineX(self.x + carried.x);
    self.y = map.space.confineY(self.y + carried.y);
  }
}
