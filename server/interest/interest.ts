import type { Layer } from "../../shared/mirror/layer.ts";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import { SightView } from "../colyseus/sight-view.ts";
import { LayerInterest } from "./layer.ts";
import { sweepRadar } from "./radar.ts";
import { Sight } from "./sight.ts";
import { Veil } from "./veil.ts";
import { reachOf } from "./view-radius.ts";

/** The most players sent to a client that follows a player, and to one that watches the whole map. */
const MAX_FOLLOWED = 256;
const MAX_SURVEYED = 512;
/** To either. */
const MAX_THINGS = 4096;
const MAX_PAINT_CHUNKS = 4096;
/** From the screen's corner to the view radius: a ship's extent, the client's lead, and eight ticks of closing head on. */
const MARGIN = 280;
/** A body leaves this share of the view radius farther out than it entered. */
export const HYSTERESIS = 1 / 12;

/** One client's window on the state. */
export interface Viewer {
  readonly view: SightView;
  /** A spectator's to change: the player at the centre of the view. With none of that id, it takes in the whole map. */
  watching: string;
  /** What is near enough, for each layer. The view has all of it, unless there is a veil. */
  readonly near: readonly Sight[];
  readonly veil: Veil | null;
}

/** Decides which records each client receives. */
export class Interest {
  readonly #mirror: Mirror;
  readonly #layers: LayerInterest[] = [];
  /** On a map that the view radius covers, the sights that all clients share, in place of `layers`. */
  readonly #everything: Sight[] = [];
  readonly #spectators = new Set<Viewer>();
  readonly #veiled = new Set<Viewer>();
  readonly #hides: boolean;
  #radarTick = 0;

  constructor(mirror: Mirror, viewRadius: number) {
    const { players, things, paint, state } = mirror;
    const { space, mode } = mirror.world;
    this.#mirror = mirror;
    this.#hides = mode.sees !== undefined;
    if (reachOf(space) <= viewRadius) {
      this.#everything = [players, things, paint].map(({ layer }) => Sight.ofEverything(layer, space));
      return;
    }
    state.sightRadius = Math.max(viewRadius - MARGIN, viewRadius / 2);
    const radii = { sightRadius: state.sightRadius, entryRadius: viewRadius, hysteresis: viewRadius * HYSTERESIS };
    const add = (layer: Layer, limit: number, surveyLimit = limit): number =>
      this.#layers.push(new LayerInterest(layer, space, { ...radii, limit, surveyLimit }, this.#layers[0]));
    add(players.layer, MAX_FOLLOWED, MAX_SURVEYED);
    add(things.layer, MAX_THINGS);
    add(paint.layer, MAX_PAINT_CHUNKS);
    this.#layers[1].update(things.beacons);
  }

  /** Opens a view, already filled, centred on a player, or on nobody for a spectator. It runs none of the mode's code. */
  open(playerId: string): Viewer {
    const self = this.#mirror.players.layer.get(playerId) ?? null;
    const near = [...this.#everything, ...this.#layers.map((layer) => layer.open(self))];
    const veil = this.#hides ? new Veil(this.#mirror, self) : null;
    const viewer = { view: new SightView(veil?.sights ?? near, self), watching: playerId, near, veil };
    if (!self) this.#spectators.add(viewer);
    if (veil) this.#veiled.add(viewer);
    return viewer;
  }

  close(viewer: Viewer): void {
    this.#spectators.delete(viewer);
    this.#veiled.delete(viewer);
    if (viewer.view.self) viewer.view.self.listening = false;
    for (const [at, layer] of this.#layers.entries()) layer.close(viewer.near[at]);
  }

  /** Call it once between each sync of the mirror and the patch. It runs the mode's `sees`. */
  update(): void {
    for (const sight of this.#everything) {
      sight.forgetChanges();
      if (sight.layer.disturbed) sight.hold(sight.layer.entries);
    }
    if (this.#layers.length > 0) {
      this.#updateLayers();
      this.#updateRadar();
    }
    for (const { veil, near } of this.#veiled) veil?.update(near);
  }

  #updateLayers(): void {
    for (const { near, veil, watching } of this.#spectators) {
      const watched = this.#mirror.players.layer.get(watching);
      // What lies around a hidden player would give its place away.
      const centre = watched && (!veil || veil.sees(watched.source)) ? watched : null;
      for (const sight of near) sight.centreOn(centre);
    }
    const [players, things, paint] = this.#layers;
    players.update();
    things.update(this.#mirror.things.beacons);
    paint.update();
  }

  #updateRadar(): void {
    const { world, state } = this.#mirror;
    for (const { view, veil } of this.#veiled) view.radar = veil?.sweepRadar() ?? view.radar;
    if (this.#hides || world.tick < this.#radarTick) return;
    const { picture, waitTicks } = sweepRadar(world);
    state.radar = picture;
    this.#radarTick = world.tick + waitTicks;
  }
}
