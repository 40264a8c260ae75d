import type { Entry, Layer } from "../shared/mirror/layer.ts";
import type { Mirror } from "../shared/mirror/mirror.ts";
import type { PlayerEntry } from "../shared/mirror/players.ts";
import { SPEED_LIMIT, TICKS_PER_PATCH, TOP_SPEED } from "../shared/sim/constants.ts";
import type { Space } from "../shared/space/space.ts";
import { SpatialIndex } from "../shared/space/spatial-index.ts";
import { lengthOf } from "../shared/space/vector.ts";
import { sweepRadar } from "./interest-radar.ts";
import { Sight, type SightRules } from "./interest-sight.ts";
import { SightView } from "./interest-view.ts";

/** A client draws its own player at most this far ahead of the others: about 200 ms of round trip, and its buffers. */
export const LEAD_TICKS = 12;
/** The most players or things sent to a client that follows a player, and to one that watches the whole map. */
export const MAX_FOLLOWED = 256;
export const MAX_SURVEYED = 512;
const MAX_PAINT_CHUNKS = 4096;
/** Each view is refreshed on one patch in this many, and sooner only if a body could otherwise pop in. */
const REFRESH_PATCHES = 4;
/** From the screen's corner to the view radius: a ship's extent, the lead, and five patches of closing head on. */
const MARGIN = 280;
/** A body leaves this share of the view radius farther out than it entered. */
const HYSTERESIS = 1 / 12;

/** One client's window on the state. */
export class Viewer {
  readonly view: SightView;
  /** The player at the centre of the view. With none of that id, it takes in the whole map. */
  watching: string;
  /** Whom the sights were last centred on; null for the whole map, and undefined before the first time. */
  centre: PlayerEntry | null | undefined;
  /** Spreads the regular refreshes over the patches. */
  readonly turn: number;

  constructor(view: SightView, watching: string, turn: number) {
    this.view = view;
    this.watching = watching;
    this.turn = turn;
  }
}

interface IndexedLayer extends SightRules {
  readonly layer: Layer;
  readonly index: SpatialIndex<Entry>;
  readonly surveyLimit: number;
}

/**
 * Decides which records each client receives.
 *
 * After every update, a sight that is not crowded holds each entry within `neededRadius` of its centre. A refresh makes
 * that so. Between refreshes, what moves is bounded by `sureRadius`, and what appears or jumps is admitted at once.
 */
export class Interest {
  readonly #mirror: Mirror;
  readonly #space: Space;
  readonly #viewRadius: number;
  readonly #sightRadius: number;
  /** Players first. */
  readonly #layers: IndexedLayer[];
  /** On a map that the view radius covers, the sights that all clients share. */
  readonly #everything: Sight[] | null;
  readonly #players = new Map<Entry, Viewer>();
  readonly #spectators = new Set<Viewer>();
  readonly #found: Entry[] = [];
  #patch = 0;
  #opened = 0;
  #radarTick = 0;

  constructor(mirror: Mirror, viewRadius: number) {
    const { space } = mirror.world;
    const reachX = space.edgeX === "wrap" ? space.width / 2 : space.width;
    const reachY = space.edgeY === "wrap" ? space.height / 2 : space.height;
    const small = lengthOf(reachX, reachY) <= viewRadius;
    const indexed = (layer: Layer, limit: number, surveyLimit: number): IndexedLayer => {
      const index = new SpatialIndex<Entry>(space, viewRadius / 2);
      index.rebuild(layer.entries);
      return { layer, index, limit, surveyLimit, hysteresis: viewRadius * HYSTERESIS };
    };
    this.#mirror = mirror;
    this.#space = space;
    this.#viewRadius = viewRadius;
    this.#sightRadius = Math.max(viewRadius - MARGIN, viewRadius / 2);
    this.#layers = [
      indexed(mirror.players.layer, MAX_FOLLOWED, MAX_SURVEYED),
      indexed(mirror.things.layer, MAX_FOLLOWED, MAX_SURVEYED),
      indexed(mirror.paint.layer, MAX_PAINT_CHUNKS, MAX_PAINT_CHUNKS),
    ];
    this.#everything = small ? this.#layers.map(({ layer }) => new Sight(layer, space, true)) : null;
    for (const sight of this.#everything ?? []) sight.holdAll(Number.POSITIVE_INFINITY);
    mirror.state.sightRadius = small ? 0 : this.#sightRadius;
  }

  /** Opens a view, already filled, centred on a player, or on nobody for a spectator. */
  open(playerId: string): Viewer {
    const self = this.#mirror.players.layer.get(playerId) ?? null;
    const sights = this.#everything ?? this.#layers.map(({ layer }) => new Sight(layer, this.#space));
    const viewer = new Viewer(new SightView(this.#mirror.state, sights, self), playerId, this.#opened++);
    if (this.#everything) return viewer;
    if (self) this.#players.set(self, viewer);
    else this.#spectators.add(viewer);
    this.#updateViewer(viewer, self, false);
    return viewer;
  }

  close(viewer: Viewer): void {
    const { self } = viewer.view;
    if (self && this.#players.get(self) === viewer) this.#players.delete(self);
    this.#spectators.delete(viewer);
  }

  /** Call it once between each sync of the mirror and the patch. */
  update(): void {
    this.#patch++;
    if (this.#everything) {
      for (const sight of this.#everything) {
        sight.forgetChanges();
        if (sight.layer.disturbed) sight.holdAll(Number.POSITIVE_INFINITY);
      }
      return;
    }
    let arrivals = 0;
    for (const { layer, index } of this.#layers) {
      if (layer.disturbed || layer.stride > 0) index.rebuild(layer.entries);
      arrivals += layer.arrivals.length;
    }
    // Telling each arrival's neighbours costs about as much as refreshing a view.
    const upheaval = arrivals > this.#players.size / 2;
    const { layer: players } = this.#mirror.players;
    for (const viewer of this.#players.values()) this.#updateViewer(viewer, viewer.view.self, upheaval);
    for (const viewer of this.#spectators) this.#updateViewer(viewer, players.get(viewer.watching) ?? null, true);
    if (!upheaval) for (let at = 0; at < this.#layers.length; at++) this.#announceArrivals(at);
    this.#updateRadar();
  }

  /** With `seeksArrivals` it finds what has arrived by itself; otherwise `announceArrivals` must follow. */
  #updateViewer(viewer: Viewer, wanted: PlayerEntry | null, seeksArrivals: boolean): void {
    const centre = wanted?.removed ? null : wanted;
    const recentred = centre !== viewer.centre || centre?.arrivedInPatch === this.#mirror.players.layer.patch;
    viewer.centre = centre;
    for (let at = 0; at < this.#layers.length; at++) {
      const rules = this.#layers[at];
      const { layer } = rules;
      const sight = viewer.view.sights[at];
      sight.forgetChanges();
      if (!centre) {
        if (recentred || layer.disturbed) sight.holdAll(rules.surveyLimit);
        continue;
      }
      if (layer.entries.length === 0 && !layer.disturbed) {
        // Nothing to look for; the first to appear brings a refresh.
        sight.duePatch = 0;
        continue;
      }
      const needed = this.#neededRadius(layer, Math.max(centre.source.speed, TOP_SPEED));
      const unsure = (seeksArrivals && layer.arrivals.length > 0) || sight.sureRadius(centre) < needed;
      if (recentred || this.#patch >= sight.duePatch || (unsure && sight.crowd === 0)) {
        sight.refresh(rules.index, centre, this.#entryRadius(layer, needed), rules, at === 0 ? centre : null);
        // A crowd takes longer to search, so it is searched less often, and the cost for each client stays level.
        const skipped = REFRESH_PATCHES * Math.floor(sight.crowd / (2 * rules.limit));
        sight.duePatch = this.#patch + skipped + REFRESH_PATCHES - ((this.#patch + viewer.turn) % REFRESH_PATCHES);
      } else if (layer.disturbed) {
        sight.dropGone(centre, rules);
      }
    }
  }

  /** What may be on screen before the next patch is drawn, for a client whose player moves at `speed`. */
  #neededRadius(layer: Layer, speed: number): number {
    return this.#sightRadius + layer.extent + layer.stride + speed * (LEAD_TICKS + TICKS_PER_PATCH);
  }

  /** The view radius, or more where that is too little. Paint counts from a chunk's edge, not its middle. */
  #entryRadius(layer: Layer, needed: number): number {
    return Math.max(needed, this.#viewRadius + (layer === this.#mirror.paint.layer ? layer.extent : 0));
  }

  #announceArrivals(at: number): void {
    const rules = this.#layers[at];
    const { layer } = rules;
    const reach = this.#entryRadius(layer, this.#neededRadius(layer, SPEED_LIMIT));
    for (const entry of layer.arrivals) {
      const count = this.#layers[0].index.query(entry.x, entry.y, reach, this.#found);
      for (let near = 0; near < count; near++) {
        const centre = this.#found[near];
        this.#players.get(centre)?.view.sights[at].admit(entry, centre, rules);
      }
    }
  }

  #updateRadar(): void {
    const { world, state } = this.#mirror;
    if (world.tick < this.#radarTick) return;
    const { picture, waitTicks } = sweepRadar(world);
    state.radar = picture;
    this.#radarTick = world.tick + waitTicks;
  }
}
