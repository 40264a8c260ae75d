import { PLAYER_RADIUS } from "../../shared/map/scale.ts";
import type { Entry, Layer } from "../../shared/mirror/layer.ts";
import type { PlayerEntry } from "../../shared/mirror/players.ts";
import type { Space } from "../../shared/space/space.ts";
import type { SpatialIndex } from "../../shared/space/spatial-index.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { Selection } from "../colyseus/sight-view.ts";

/** In a crowd, one refresh trades at most this share of a sight's places: 24 of 256. */
const TRADED_SHARE = 3 / 32;
/** A body takes another's place only if it seems this much nearer, so that two never trade back and forth. */
const TRADE_RATIO = 0.7;
/** A rank is a seeming distance in sixteenths of a unit, and below it an index, so that a typed array sorts both. */
const INDEXES = 2 ** 20;

// Scratch for one refresh at a time.
const found: (Entry | undefined)[] = [];
let ranks = new Float64Array(1024);
/** By slot, and all 0 between refreshes. An entry is `HELD` if the sight held it before, and has not yet kept it. */
let marks = new Uint8Array(1024);

const HELD = 1;
const PINNED = 2;

const isMarked = (entry: Entry): boolean => marks[entry.slot] === HELD;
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
  readonly slots: number[] = [];
  entered = 0;
  readonly left: Entry[] = [];
  changed = false;
  shared = false;
  /** The player that it follows; null for the whole map. */
  centre: PlayerEntry | null = null;
  recentred = true;
  /** Spreads the regular refreshes over the ticks. */
  readonly turn: number;
  /** The bodies in range at the last refresh, when they were more than it may hold; otherwise 0. */
  crowd = 0;
  /** The tick of the next regular refresh. */
  dueTick = 0;
  /** How far it looked at the last refresh. */
  radius = 0;
  readonly #space: Space;
  /** Where it was centred then, and what the layer's odometer read. */
  #x = 0;
  #y = 0;
  #odometer = 0;

  constructor(layer: Layer, space: Space, turn: number) {
    this.layer = layer;
    this.#space = space;
    this.turn = turn;
  }

  static ofEverything(layer: Layer, space: Space): Sight {
    const sight = new Sight(layer, space, 0);
    sight.shared = true;
    sight.hold(layer.entries);
    return sight;
  }

  centreOn(centre: PlayerEntry | null): void {
    this.recentred ||= centre !== this.centre;
    this.centre = centre;
  }

  forgetChanges(): void {
    if (!this.changed) return;
    this.changed = false;
    this.entered = 0;
    shorten(this.left, 0);
  }

  /** Unless it is crowded, it holds every entry whose edge is within this distance of `centre`: no other can have come nearer. */
  sureRadius(centre: Point): number {
    const moved = lengthOf(this.#space.offsetX(this.#x, centre.x), this.#space.offsetY(this.#y, centre.y));
    return this.radius - moved - (this.layer.odometer - this.#odometer);
  }

  /** Holds just these entries, wherever they are. */
  hold(wanted: readonly Entry[]): void {
    this.#markHeld();
    for (let at = 0; at < wanted.length; at++) this.#keep(wanted[at]);
    this.#finish();
    this.crowd = 0;
  }

  /**
   * Takes in each entry whose edge is within `radius`, and lets go of those that are `hysteresis` beyond it.
   * `pinned` are held in any case.
   */
  refresh(
    index: SpatialIndex<Entry>,
    centre: Point,
    radius: number,
    rules: SightRules,
    pinned: readonly Entry[],
  ): void {
    const space = this.#space;
    const { x, y } = centre;
    const { largestExtent } = this.layer;
    this.#markHeld();
    for (const entry of pinned) {
      this.#keep(entry);
      marks[entry.slot] = PINNED;
    }
    const near = index.query(x, y, radius + rules.hysteresis + largestExtent, found as Entry[]);
    let count = 0;
    for (let at = 0; at < near; at++) {
      const entry = found[at] as Entry;
      const mark = marks[entry.slot];
      if (mark === PINNED) continue;
      // The query has already measured a held entry of the largest extent, which is most of them.
      if (mark !== HELD || entry.extent !== largestExtent) {
        const reach = radius + entry.extent + (mark === HELD ? rules.hysteresis : 0);
        const dx = space.offsetX(x, entry.x);
        const dy = space.offsetY(y, entry.y);
        if (dx * dx + dy * dy > reach * reach) continue;
      }
      found[count++] = entry;
    }
    const places = rules.limit - pinned.length;
    if (count > places) this.#keepLargest(centre, count, places);
    else for (let at = 0; at < count; at++) this.#keep(found[at] as Entry);
    this.#finish();
    // Left there, they would keep a closed room alive.
    for (let at = 0; at < near; at++) found[at] = undefined;
    this.crowd = count > places ? count : 0;
    this.#x = x;
    this.#y = y;
    this.radius = radius;
    this.#odometer = this.layer.odometer;
  }

  /** Takes in an entry that has just appeared or jumped, if it is in range. */
  admit(entry: Entry, centre: Point, rules: SightRules): void {
    if (this.crowd > 0 || this.#gapTo(entry, centre) > this.radius || this.entries.includes(entry)) return;
    if (this.entries.length < rules.limit) this.#enter(entry);
    else this.dueTick = 0;
  }

  /** Lets go of the entries that this patch removed, or that jumped out of range. */
  dropGone(centre: Point, rules: SightRules, pinned: readonly Entry[]): void {
    const { entries, layer } = this;
    this.#makeRoomForMarks();
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      const away = entry.arrivedInPatch === layer.patch && this.#gapTo(entry, centre) > this.radius + rules.hysteresis;
      if (entry.removed || (away && !pinned.includes(entry))) marks[entry.slot] = HELD;
    }
    this.#finish();
  }

  #enter(entry: Entry): void {
    this.entries.push(entry);
    this.slots.push(entry.slot);
    this.entered++;
    this.changed = true;
  }

  #gapTo(entry: Entry, centre: Point): number {
    return this.#space.distance(centre, entry) - entry.extent;
  }

  #makeRoomForMarks(): void {
    if (marks.length < this.layer.slots) marks = new Uint8Array(2 * this.layer.slots);
  }

  /** Begins a refresh. */
  #markHeld(): void {
    const { slots } = this;
    this.#makeRoomForMarks();
    for (let at = 0; at < slots.length; at++) marks[slots[at]] = HELD;
  }

  #keep(entry: Entry): void {
    if (!isMarked(entry)) this.#enter(entry);
    marks[entry.slot] = 0;
  }

  /** Lets go of the entries that are still marked as held, and clears the marks. */
  #finish(): void {
    const { entries, slots } = this;
    let kept = 0;
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at];
      if (marks[slot] === HELD) {
        this.left.push(entries[at]);
        this.changed = true;
      } else {
        entries[kept] = entries[at];
        slots[kept++] = slot;
      }
      marks[slot] = 0;
    }
    shorten(entries, kept);
    shorten(slots, kept);
  }

  /**
   * Fills `places` from the first `count` found, with those that look largest from the centre: a body of twice a player's
   * radius seems half as far away. Free places go to the nearest newcomers, and then a few are traded.
   */
  #keepLargest(centre: Point, count: number, places: number): void {
    if (ranks.length < count) ranks = new Float64Array(count * 2);
    let heldCount = 0;
    let firstNewcomer = count;
    for (let at = 0; at < count; at++) {
      const entry = found[at] as Entry;
      const rank = rankOf((this.#space.distance(centre, entry) * PLAYER_RADIUS) / entry.radius, at);
      if (isMarked(entry)) ranks[heldCount++] = rank;
      else ranks[--firstNewcomer] = rank;
    }
    const held = ranks.subarray(0, heldCount).sort();
    const newcomers = ranks.subarray(firstNewcomer, count).sort();
    let staying = Math.min(heldCount, places);
    for (let trades = 0; trades < places * TRADED_SHARE && staying > 0; trades++, staying--) {
      const nearestOutside = newcomers[places - staying];
      const farthestInside = held[staying - 1];
      if (nearestOutside === undefined || distanceOf(nearestOutside) >= distanceOf(farthestInside) * TRADE_RATIO) break;
    }
    for (const rank of held.subarray(0, staying)) this.#keep(entryOf(rank));
    for (const rank of newcomers.subarray(0, places - staying)) this.#keep(entryOf(rank));
  }
}
