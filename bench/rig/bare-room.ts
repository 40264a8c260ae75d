import { type Client, ClientState } from "@colyseus/core";
import { torusFor } from "../../loadtest/local-server.ts";
import { type Bearings, Pilot } from "../../loadtest/pilot.ts";
import { MatchSerializer } from "../../server/colyseus/serializer.ts";
import type { SightView } from "../../server/colyseus/sight-view.ts";
import { Interest } from "../../server/interest/interest.ts";
import { DEFAULT_VIEW_RADIUS } from "../../server/interest/view-radius.ts";
import { createMap } from "../../shared/map/game-map.ts";
import { Mirror } from "../../shared/mirror/mirror.ts";
import { roam } from "../../shared/modes/roam.ts";
import { Random } from "../../shared/sequence/random.ts";
import { TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import type { Input } from "../../shared/sim/input.ts";
import { step } from "../../shared/sim/step.ts";
import { World } from "../../shared/sim/world.ts";
import { mean } from "./statistics.ts";

/** A room of `roam` with no sockets, flown by the load tester's pilots. */
export class BareRoom {
  /** Encoded for all clients together. Only a crowd's patches are encoded. */
  bytesSent = 0;
  readonly #world: World;
  readonly #mirror: Mirror;
  readonly #interest: Interest;
  readonly #serializer = new MatchSerializer();
  readonly #inputs = new Map<string, Partial<Input>>();
  readonly #pilots: { pilot: Pilot; look: () => Bearings | undefined }[] = [];
  readonly #views: SightView[];
  readonly #clients: Client[];

  constructor(players: number, behaviour: "wander" | "crowd" = "wander") {
    const world = new World({ mode: roam, map: createMap(torusFor(players)) });
    const { space } = world;
    const random = new Random(players);
    const crowded = behaviour === "crowd";
    for (let at = 0; at < players; at++) {
      // As long as a session id.
      const self = world.addPlayer({ id: String(at).padStart(9, "p"), name: `load ${at + 1}` });
      const pilot = new Pilot(behaviour, random);
      if (crowded) world.spawn(self, { x: space.width / 2, y: space.height / 2 });
      this.#inputs.set(self.id, pilot.controls);
      this.#pilots.push({ pilot, look: () => (crowded ? { space, self } : undefined) });
    }
    this.#world = world;
    this.#mirror = new Mirror(world);
    this.#serializer.reset(this.#mirror.state);
    this.#interest = new Interest(this.#mirror, DEFAULT_VIEW_RADIUS);
    this.#views = world.players.map(({ id }) => this.#interest.open(id).view);
    const raw = (bytes: Uint8Array): void => {
      this.bytesSent += bytes.length;
    };
    this.#clients = crowded
      ? this.#views.map((view) => ({ state: ClientState.JOINED, view, raw }) as unknown as Client)
      : [];
  }

  get playersInView(): number {
    return mean(this.#views.map(({ sights }) => sights[0].entries.length));
  }

  /** Runs a tick, and returns the milliseconds that the step, the mirror and interest took. */
  tick(): number {
    const pilots = this.#pilots;
    for (let at = 0; at < pilots.length; at++) pilots[at].pilot.step(pilots[at].look);
    const startMs = performance.now();
    step(this.#world, this.#inputs);
    if (this.#world.tick % TICKS_PER_PATCH !== 0) return performance.now() - startMs;
    this.#mirror.sync(this.#world);
    this.#interest.update();
    const ms = performance.now() - startMs;
    this.#serializer.applyPatches(this.#clients, undefined, { sNow: 0 });
    return ms;
  }
}
