import type { Entry, Layer } from "../../shared/mirror/layer.ts";
import type { PlayerEntry } from "../../shared/mirror/players.ts";
import type { Space } from "../../shared/space/space.ts";
import type { SpatialIndex } from "../../shared/space/spatial-index.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { Selection } from "../colyseus/sight-view.ts";

/** In a crowd, one refresh trades at most this many far bodies for nearer ones. */
const MAX_TRADES = 24;
/** A body takes another's place only if it is this much nearer, so that two never trade back and forth. */
const TRADE_RATIO = 0.7;
/** A rank is a distance in sixteenths of a unit, and below it an index, so that a typed array sorts both. */
const INDEXES = 2 ** 20;

// Scratch for one refresh at a time.
const found: (Entry | undefined)[] = [];
let ranks = new Float64Array(1024);
/** By slot: 1 for an entry that the sight held before, and has not yet chosen to keep. All 0 between refreshes. */
let marks = new Uint8Array(1024);

const isMarked = (entry: Entry): boolean => marks[entry.slot] === 1;
const rankOf = (distance: number, foundAt: number): number => Math.round(distance * 16) * INDEXES + foundAt;
const distanceOf = (rank: number): number => Math.floor(rank / INDEXES);
const entryOf = (rank: number): Entry => found[rank % INDEXES] as Entry;

/** Setting `length` would also free the array's storage, which the next patch needs again. */
function shorten(list: unknown[], length: number): void {
  while (list.length > length) list.pop();
}

export interface SightRules {
  /** The most entries that a sight holds. */
  readonly limit: number;
  readonly hysteresis: number;
}

/** Chooses the entries of one layer that a client is sent. */
export class Sight implements Selection {
  readonly layer: Layer;
  readonly entries: Entry[] = [];
  readonly entered: Entry[] = [];
  readonly left: Entry[] = [];
  changed = false;
  shared = false;
  /** The player that it follows; null for the whole map. */
  centre: PlayerEntry | null = null;
  recentred = true;
  /** Spreads the regular refreshes over the patches. */
  readonly turn: number;
  /** The bodies in range at the last refresh, when they were more than it may hold; otherwise 0. */
  crowd = 0;
  /** The patch of the next regular refresh. */
  duePatch = 0;
  readonly #space: Space;
  /** Where it was centred at the last refresh, how far it looked, and what the layer's odometer read. */
  #x = 0;
  #y = 0;
  #radius = 0;
  #odometer = 0;

  constructor(layer: Layer, space: Space, turn: number) {
    this.layer = layer;
    this.#space = space;
    this.turn = turn;
  }

  static ofEverything(layer: Layer, space: Space): Sight {
    const sight = new Sight(layer, space, 0);
    sight.shared = true;
    sight.holdAll(Number.POSITIVE_INFINITY);
    return sight;
  }

  centreOn(centre: PlayerEntry | null): void {
    this.recentred ||= centre !== this.centre;
    this.centre = centre;
  }

  forgetChanges(): void {
    if (!this.changed) return;
    this.changed = false;
    shorten(this.entered, 0);
    shorten(this.left, 0);
  }

  /** Unless it is crowded, it holds every entry within this distance of `centre`: no other can have come nearer. */
  sureRadius(centre: Point): number {
    const moved = lengthOf(this.#space.offsetX(this.#x, centre.x), this.#space.offsetY(this.#y, centre.y));
    return this.#radius - moved - (this.layer.odometer - this.#odometer);
  }

  /** Holds the layer's oldest entries, wherever they are. */
  holdAll(limit: number): void {
    const { entries } = this.layer;
    this.#markHeld();
    for (let at = 0; at < entries.length && at < limit; at++) this.#keep(entries[at]);
    this.#finish();
    this.crowd = 0;
  }

  /** Takes in what is within `radius`, and lets go of what is `hysteresis` beyond it. `pinned` is held in any case. */
  refresh(index: SpatialIndex<Entry>, centre: Point, radius: number, rules: SightRules, pinned: Entry | null): void {
    const space = this.#space;
    this.#markHeld();
    const near = index.query(centre.x, centre.y, radius + rules.hysteresis, found as Entry[]);
    let count = 0;
    for (let at = 0; at < near; at++) {
      const entry = found[at] as Entry;
      if (entry === pinned) continue;
      if (!isMarked(entry)) {
        const dx = space.offsetX(centre.x, entry.x);
        const dy = space.offsetY(centre.y, entry.y);
        if (dx * dx + dy * dy > radius * radius) continue;
      }
      found[count++] = entry;
    }
    const places = pinned ? rules.limit - 1 : rules.limit;
    if (pinned) this.#keep(pinned);
    if (count > places) this.#keepNearest(centre, count, places);
    else for (let at = 0; at < count; at++) this.#keep(found[at] as Entry);
    this.#finish();
    // Left there, they would keep a closed room alive.
    for (let at = 0; at < near; at++) found[at] = undefined;
    this.crowd = count > places ? count : 0;
    this.#x = centre.x;
    this.#y = centre.y;
    this.#radius = radius;
    this.#odometer = this.layer.odometer;
  }

  /** Takes in an entry that has just appeared or jumped, if it is in range. */
  admit(entry: Entry, centre: Point, rules: SightRules): void {
    if (this.crowd > 0 || this.#space.distance(centre, entry) > this.#radius || this.entries.includes(entry)) return;
    if (this.entries.length >= rules.limit) {
      this.duePatch = 0;
      return;
    }
    this.#enter(entry);
  }

  /** Lets go of the entries that this patch removed, or that jumped out of range. */
  dropGone(centre: Point, rules: SightRules): void {
    const { entries } = this;
    const { patch } = this.layer;
    let kept = 0;
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      const away =
        entry.arrivedInPatch === patch && this.#space.distance(centre, entry) > this.#radius + rules.hysteresis;
      if (entry.removed || away) this.#leave(entry);
      else entries[kept++] = entry;
    }
    shorten(entries, kept);
  }

  #enter(entry: Entry): void {
    this.entries.push(entry);
    this.entered.push(entry);
    this.changed = true;
  }

  /** The caller takes it out of `entries`. */
  #leave(entry: Entry): void {
    this.left.push(entry);
    this.changed = true;
  }

  /** Begins a refresh. An entry that is still marked at `finish` was not kept. */
  #markHeld(): void {
    const { entries } = this;
    if (marks.length < this.layer.slots) marks = new Uint8Array(2 * this.layer.slots);
    for (let at = 0; at < entries.length; at++) marks[entries[at].slot] = 1;
  }

  #keep(entry: Entry): void {
    if (!isMarked(entry)) this.#enter(entry);
    marks[entry.slot] = 0;
  }

  #finish(): void {
    const { entries } = this;
    let kept = 0;
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (isMarked(entry)) this.#leave(entry);
      else entries[kept++] = entry;
      marks[entry.slot] = 0;
    }
    shorten(entries, kept);
  }

  /** Fills `places` from the first `count` found: free places go to the nearest newcomers, then a few are traded. */
  #keepNearest(centre: Point, count: number, places: number): void {
    if (ranks.length < count) ranks = new Float64Array(count * 2);
    let heldCount = 0;
    let firstNewcomer = count;
    for (let at = 0; at < count; at++) {
      const entry = found[at] as Entry;
      const rank = rankOf(this.#space.distance(centre, entry), at);
      if (isMarked(entry)) ranks[heldCount++] = rank;
      else ranks[--firstNewcomer] = rank;
    }
    const held = ranks.subarray(0, heldCount).sort();
    const newcomers = ranks.subarray(firstNewcomer, count).sort();
    let staying = Math.min(heldCount, places);
    for (let trades = 0; trades < MAX_TRADES && staying > 0; trades++, staying--) {
      const nearestOutside = newcomers[places - staying];
      const farthestInside = held[staying - 1];
      if (nearestOutside === undefined || distanceOf(nearestOutside) >= distanceOf(farthestInside) * TRADE_RATIO) break;
    }
    for (const rank of held.subarray(0, staying)) this.#keep(entryOf(rank));
    for (const rank of newcomers.subarray(0, places - staying)) this.#keep(entryOf(rank));
  }
}
