import type { Layer } from "../../shared/mirror/layer.ts";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import { SightView } from "../colyseus/sight-view.ts";
import { LayerInterest, type LayerRules } from "./layer.ts";
import { sweepRadar } from "./radar.ts";
import { Sight } from "./sight.ts";
import { reachOf } from "./view-radius.ts";

/** The most players, and things, sent to a client that follows a player, and to one that watches the whole map. */
const MAX_FOLLOWED = 256;
const MAX_SURVEYED = 512;
const MAX_PAINT_CHUNKS = 4096;
/** From the screen's corner to the view radius: a ship's extent, the client's lead, and five patches of closing head on. */
const MARGIN = 280;
/** A body leaves this share of the view radius farther out than it entered. */
export const HYSTERESIS = 1 / 12;

/** One client's window on the state. */
export interface Viewer {
  readonly view: SightView<Sight>;
  /** A spectator's to change: the player at the centre of the view. With none of that id, it takes in the whole map. */
  watching: string;
}

/** Decides which records each client receives. */
export class Interest {
  readonly #mirror: Mirror;
  readonly #layers: LayerInterest[] = [];
  /** On a map that the view radius covers, the sights that all clients share, in place of `layers`. */
  readonly #everything: Sight[] = [];
  readonly #spectators = new Set<Viewer>();
  #radarTick = 0;

  constructor(mirror: Mirror, viewRadius: number) {
    const { players, things, paint, state } = mirror;
    const { space } = mirror.world;
    this.#mirror = mirror;
    if (reachOf(space) <= viewRadius) {
      this.#everything = [players, things, paint].map(({ layer }) => Sight.ofEverything(layer, space));
      return;
    }
    state.sightRadius = Math.max(viewRadius - MARGIN, viewRadius / 2);
    const bodies: LayerRules = {
      sightRadius: state.sightRadius,
      entryRadius: viewRadius,
      hysteresis: viewRadius * HYSTERESIS,
      limit: MAX_FOLLOWED,
      surveyLimit: MAX_SURVEYED,
    };
    const add = (layer: Layer, rules: Partial<LayerRules> = {}): number =>
      this.#layers.push(new LayerInterest(layer, space, { ...bodies, ...rules }, this.#layers[0]));
    add(players.layer);
    add(things.layer);
    // A chunk counts from its edge, not from its middle.
    add(paint.layer, {
      entryRadius: viewRadius + paint.layer.extent,
      limit: MAX_PAINT_CHUNKS,
      surveyLimit: MAX_PAINT_CHUNKS,
    });
  }

  /** Opens a view, already filled, centred on a player, or on nobody for a spectator. */
  open(playerId: string): Viewer {
    const self = this.#mirror.players.layer.get(playerId) ?? null;
    const sights = [...this.#everything, ...this.#layers.map((layer) => layer.open(self))];
    const viewer = { view: new SightView(this.#mirror.state, sights, self), watching: playerId };
    if (!self) this.#spectators.add(viewer);
    return viewer;
  }

  close(viewer: Viewer): void {
    this.#spectators.delete(viewer);
    for (const [at, layer] of this.#layers.entries()) layer.close(viewer.view.sights[at]);
  }

  /** Call it once between each sync of the mirror and the patch. */
  update(): void {
    for (const sight of this.#everything) {
      sight.forgetChanges();
      if (sight.layer.disturbed) sight.holdAll(Number.POSITIVE_INFINITY);
    }
    if (this.#layers.length === 0) return;
    const { players, world, state } = this.#mirror;
    for (const { view, watching } of this.#spectators)
      for (const sight of view.sights) sight.centreOn(players.layer.get(watching) ?? null);
    for (const layer of this.#layers) layer.update();

    if (world.tick < this.#radarTick) return;
    const { picture, waitTicks } = sweepRadar(world);
    state.radar = picture;
    this.#radarTick = world.tick + waitTicks;
  }
}
