import { type Entry, type Layer, LEAST_EXTENT } from "../../shared/mirror/layer.ts";
import type { PlayerEntry } from "../../shared/mirror/players.ts";
import { sightOf } from "../../shared/protocol/sight.ts";
import { TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import type { Space } from "../../shared/space/space.ts";
import { SpatialIndex } from "../../shared/space/spatial-index.ts";
import { Sight, type SightRules } from "./sight.ts";

/** A client draws its own player at most this far ahead of the others: about 250 ms of round trip, and its buffers. */
const LEAD_TICKS = 14;
/** A sight is refreshed once in this many patches at 15 a second, and sooner only if a body could otherwise pop in. */
export const REFRESH_PATCHES = 4;
const REFRESH_TICKS = REFRESH_PATCHES * TICKS_PER_PATCH;

export interface LayerRules extends SightRules {
  /** How far the camera may show around a player of the usual size. */
  readonly sightRadius: number;
  /** How near a body of that size comes into such a player's view, unless the camera needs more. */
  readonly entryRadius: number;
  /** The most entries that a whole-map spectator is sent. */
  readonly surveyLimit: number;
}

/**
 * Keeps every client's sight of one layer.
 *
 * After each update, a sight that is not crowded holds every entry whose edge is within `neededRadius` of its centre.
 * A refresh makes that so. Between refreshes, `sureRadius` bounds what has moved, and what appears or jumps is admitted
 * at once.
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
  #beacons: readonly Entry[] = [];
  /** What a whole-map spectator is sent, once one has asked since the layer was last disturbed. */
  #survey: readonly Entry[] | null = null;
  /** The most that any sight looked at its last refresh. */
  #farthestLook = 0;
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
    const sight = new Sight(this.#layer, this.#space, this.#opened++ % REFRESH_TICKS);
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

  /** `beacons` are in every sight, wherever they are. */
  update(beacons = this.#beacons): void {
    const { arrivals, entries, disturbed, moved } = this.#layer;
    // The first idle patch still has the last one's changes to forget.
    const wasIdle = this.#idle;
    this.#idle = entries.length === 0 && !disturbed;
    if (this.#idle && wasIdle) return;
    if (disturbed || moved > 0) this.#index.rebuild(entries);
    if (disturbed) this.#survey = null;
    const hasNewBeacons = beacons !== this.#beacons;
    this.#beacons = beacons;
    // Telling an arrival's neighbours costs about as much as a refresh.
    const refreshAll = wasIdle || hasNewBeacons || 2 * arrivals.length > this.#playerSights.size;
    this.#farthestLook = 0;
    for (const sight of this.#playerSights.values()) this.#updateSight(sight, refreshAll);
    for (const sight of this.#spectatorSights) this.#updateSight(sight, hasNewBeacons || arrivals.length > 0);
    if (!refreshAll) for (const entry of arrivals) this.#announce(entry);
  }

  #updateSight(sight: Sight, urged: boolean): void {
    const layer = this.#layer;
    const rules = this.#rules;
    const { centre, recentred } = sight;
    sight.forgetChanges();
    sight.recentred = false;
    if (!centre) {
      if (recentred || layer.disturbed) sight.hold(this.#surveyed());
      return;
    }
    const sightRadius = sightOf(rules.sightRadius, centre.radius);
    const needed = sightRadius + layer.stride + centre.pace * (LEAD_TICKS + TICKS_PER_PATCH);
    const due = recentred || layer.tick >= sight.dueTick || centre.arrivedInPatch === layer.patch;
    if (due || (sight.crowd === 0 && (urged || sight.sureRadius(centre) < needed))) {
      const usual = sightRadius + rules.entryRadius - rules.sightRadius - LEAST_EXTENT;
      sight.refresh(this.#index, centre, Math.max(needed, usual), rules, this.#pinnedFor(centre));
      // A crowd takes longer to search, so it is searched less often, and the cost for each client stays level.
      const rounds = 1 + Math.floor(sight.crowd / (2 * rules.limit));
      sight.dueTick = layer.tick + rounds * REFRESH_TICKS - ((layer.tick + sight.turn) % REFRESH_TICKS);
    } else if (layer.disturbed) {
      sight.dropGone(centre, rules, this.#beacons);
    }
    if (sight.radius > this.#farthestLook) this.#farthestLook = sight.radius;
  }

  #pinnedFor(centre: PlayerEntry): readonly Entry[] {
    return this.#players === this && !centre.removed ? [centre] : this.#beacons;
  }

  /** The beacons, then the largest, and among equals the oldest. */
  #surveyed(): readonly Entry[] {
    const { entries } = this.#layer;
    const { surveyLimit } = this.#rules;
    if (entries.length <= surveyLimit) return entries;
    this.#survey ??= [...new Set([...this.#beacons, ...entries.toSorted((a, b) => b.radius - a.radius)])];
    return this.#survey.slice(0, surveyLimit);
  }

  #announce(entry: Entry): void {
    const count = this.#players.#index.query(entry.x, entry.y, this.#farthestLook + entry.extent, this.#found);
    for (let at = 0; at < count; at++)
      this.#playerSights.get(this.#found[at])?.admit(entry, this.#found[at], this.#rules);
  }
}
