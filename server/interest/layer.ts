import { SPEED_LIMIT } from "../../shared/map/scale.ts";
import type { Entry, Layer } from "../../shared/mirror/layer.ts";
import type { PlayerEntry } from "../../shared/mirror/players.ts";
import { TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import type { Space } from "../../shared/space/space.ts";
import { SpatialIndex } from "../../shared/space/spatial-index.ts";
import { Sight, type SightRules } from "./sight.ts";

/** A client draws its own player at most this far ahead of the others: about 200 ms of round trip, and its buffers. */
const LEAD_TICKS = 12;
/** A sight is refreshed on one patch in this many, and sooner only if a body could otherwise pop in. */
export const REFRESH_PATCHES = 4;

export interface LayerRules extends SightRules {
  /** How far the camera may show. */
  readonly sightRadius: number;
  /** How near an entry comes into view, unless the camera needs more. */
  readonly entryRadius: number;
  /** The most entries that a whole-map spectator is sent. */
  readonly surveyLimit: number;
}

/**
 * Keeps every client's sight of one layer.
 *
 * After each update, a sight that is not crowded holds every entry within `neededRadius` of its centre. A refresh makes
 * that so. Between refreshes, `sureRadius` bounds what has moved, and what appears or jumps is admitted at once.
 */
export class LayerInterest {
  readonly #layer: Layer;
  readonly #space: Space;
  readonly #rules: LayerRules;
  readonly #index: SpatialIndex<Entry>;
  /** Who is near a place, and so may need to hear of an arrival there. */
  readonly #players: LayerInterest;
  readonly #playerSights = new Map<Entry, Sight>();
  readonly #spectatorSights = new Set<Sight>();
  readonly #found: Entry[] = [];
  #opened = 0;
  #idle = false;

  /** `players` is left out for the layer of the players themselves, which must be updated first. */
  constructor(layer: Layer, space: Space, rules: LayerRules, players?: LayerInterest) {
    this.#layer = layer;
    this.#space = space;
    this.#rules = rules;
    this.#players = players ?? this;
    this.#index = new SpatialIndex(space, rules.entryRadius / 2);
    this.#index.rebuild(layer.entries);
  }

  /** Opens a sight, already filled, for a player or for a spectator. */
  open(self: PlayerEntry | null): Sight {
    const sight = new Sight(this.#layer, this.#space, this.#opened++ % REFRESH_PATCHES);
    if (self) this.#playerSights.set(self, sight);
    else this.#spectatorSights.add(sight);
    sight.centreOn(self);
    this.#updateSight(sight, false);
    return sight;
  }

  close(sight: Sight): void {
    if (this.#spectatorSights.delete(sight) || !sight.centre) return;
    if (this.#playerSights.get(sight.centre) === sight) this.#playerSights.delete(sight.centre);
  }

  update(): void {
    const { arrivals, entries, disturbed, stride } = this.#layer;
    // The first idle patch still has the last one's changes to forget.
    const wasIdle = this.#idle;
    this.#idle = entries.length === 0 && !disturbed;
    if (this.#idle && wasIdle) return;
    if (disturbed || stride > 0) this.#index.rebuild(entries);
    // Telling an arrival's neighbours costs about as much as a refresh.
    const refreshAll = wasIdle || 2 * arrivals.length > this.#playerSights.size;
    for (const sight of this.#playerSights.values()) this.#updateSight(sight, refreshAll);
    for (const sight of this.#spectatorSights) this.#updateSight(sight, arrivals.length > 0);
    if (!refreshAll) for (const entry of arrivals) this.#announce(entry);
  }

  #updateSight(sight: Sight, urged: boolean): void {
    const layer = this.#layer;
    const rules = this.#rules;
    const { centre, recentred } = sight;
    sight.forgetChanges();
    sight.recentred = false;
    if (!centre) {
      if (recentred || layer.disturbed) sight.holdAll(rules.surveyLimit);
      return;
    }
    const needed = this.#neededRadius(centre.speed);
    const due = recentred || layer.patch >= sight.duePatch || centre.arrivedInPatch === layer.patch;
    if (due || (sight.crowd === 0 && (urged || sight.sureRadius(centre) < needed))) {
      const pinned = this.#players === this && !centre.removed ? centre : null;
      sight.refresh(this.#index, centre, Math.max(needed, rules.entryRadius), rules, pinned);
      // A crowd takes longer to search, so it is searched less often, and the cost for each client stays level.
      const rounds = 1 + Math.floor(sight.crowd / (2 * rules.limit));
      sight.duePatch = layer.patch + rounds * REFRESH_PATCHES - ((layer.patch + sight.turn) % REFRESH_PATCHES);
    } else if (layer.disturbed) {
      sight.dropGone(centre, rules);
    }
  }

  /** What may be on screen before the next patch is drawn, for a client whose player moves at `speed`. */
  #neededRadius(speed: number): number {
    const { extent, stride } = this.#layer;
    return this.#rules.sightRadius + extent + stride + speed * (LEAD_TICKS + TICKS_PER_PATCH);
  }

  #announce(entry: Entry): void {
    const reach = Math.max(this.#neededRadius(SPEED_LIMIT), this.#rules.entryRadius);
    const count = this.#players.#index.query(entry.x, entry.y, reach, this.#found);
    for (let at = 0; at < count; at++)
      this.#playerSights.get(this.#found[at])?.admit(entry, this.#found[at], this.#rules);
  }
}
