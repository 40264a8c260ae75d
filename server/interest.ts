import { StateView } from "@colyseus/schema";
import type { Entry } from "../shared/mirror/layer.ts";
import type { Mirror } from "../shared/mirror/mirror.ts";
import { Space } from "../shared/space/space.ts";
import { SpatialIndex } from "../shared/space/spatial-index.ts";
import { lengthOf } from "../shared/space/vector.ts";

/** Each view is refreshed on one patch in this many. */
const REFRESH_PATCHES = 4;
/** A body enters at the view radius and leaves this much farther out. */
const HYSTERESIS = 48;
/** Two players close by this much between a refresh and the moment that its result is drawn. */
const MARGIN = 240;

/** One client's window on the state. */
export class Viewer {
  readonly view = new StateView();
  /** The player at the centre of the view; "" for the whole map. */
  watching: string;
  readonly visible = new Map<Entry, number>();

  constructor(watching: string) {
    this.watching = watching;
  }
}

/** Decides which records each client receives. */
export class Interest {
  readonly #mirror: Mirror;
  readonly #space: Space;
  readonly #radius: number;
  readonly #layers: { layer: { entries: Entry[] }; index: SpatialIndex<Entry> }[];
  readonly #viewers: Viewer[] = [];
  readonly #found: Entry[] = [];
  #patch = 0;
  #stamp = 0;

  constructor(mirror: Mirror, viewRadius: number) {
    const space = new Space(mirror.state.map);
    const reachX = space.edgeX === "wrap" ? space.width / 2 : space.width;
    const reachY = space.edgeY === "wrap" ? space.height / 2 : space.height;
    const small = lengthOf(reachX, reachY) <= viewRadius;
    this.#mirror = mirror;
    this.#space = space;
    this.#radius = small ? Number.POSITIVE_INFINITY : viewRadius;
    mirror.state.sightRadius = small ? 0 : Math.max(viewRadius - MARGIN, viewRadius / 2);
    this.#layers = [mirror.players.layer, mirror.things, mirror.paint.layer].map((layer) => ({
      layer,
      index: new SpatialIndex<Entry>(space, viewRadius / 2),
    }));
  }

  /** Opens a view, already filled, centred on a player, or on nobody for a spectator. */
  open(playerId: string): Viewer {
    const viewer = new Viewer(playerId);
    const own = this.#mirror.players.layer.get(playerId)?.own;
    if (own) viewer.view.add(own);
    this.#viewers.push(viewer);
    this.#reindex();
    this.#refresh(viewer);
    return viewer;
  }

  close(viewer: Viewer): void {
    const at = this.#viewers.indexOf(viewer);
    if (at >= 0) this.#viewers.splice(at, 1);
    viewer.view.dispose();
  }

  /** Call it after the mirror's sync and before the patch. */
  update(): void {
    const every = Number.isFinite(this.#radius) ? REFRESH_PATCHES : 1;
    this.#reindex();
    for (let at = ++this.#patch % every; at < this.#viewers.length; at += every) this.#refresh(this.#viewers[at]);
  }

  #reindex(): void {
    for (const { layer, index } of this.#layers) index.rebuild(layer.entries);
  }

  #refresh({ view, visible, watching }: Viewer): void {
    const target = this.#mirror.players.layer.get(watching);
    const centre = target ?? this.#space;
    const radius = target ? this.#radius : Number.POSITIVE_INFINITY;
    const stamp = ++this.#stamp;
    for (const { index } of this.#layers) {
      const count = index.query(centre.x, centre.y, radius + HYSTERESIS, this.#found);
      for (let at = 0; at < count; at++) {
        const entry = this.#found[at];
        if (!visible.has(entry)) {
          if (this.#space.distance(centre, entry) > radius) continue;
          view.add(entry.record);
        }
        visible.set(entry, stamp);
      }
    }
    for (const [entry, seen] of visible) {
      if (seen === stamp) continue;
      visible.delete(entry);
      if (!entry.removed) view.remove(entry.record);
    }
  }
}
