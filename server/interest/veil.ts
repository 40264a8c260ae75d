import type { BodyEntry } from "../../shared/mirror/body-entry.ts";
import type { Entry, Layer } from "../../shared/mirror/layer.ts";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import type { PlayerEntry } from "../../shared/mirror/players.ts";
import { PAINT_ROWS, type PaintChunk } from "../../shared/protocol/state.ts";
import type { Player } from "../../shared/sim/player.ts";
import type { Thing } from "../../shared/sim/thing.ts";
import type { Selection } from "../colyseus/sight-view.ts";
import { sweepRadar } from "./radar.ts";
import { Sight } from "./sight.ts";

/** For a client that has just come near it, paint older than this says nothing of where a body is now. */
const FRESH_PATCHES = 60;

const isBlank = ({ record }: Entry): boolean => PAINT_ROWS.every((row) => (record as PaintChunk)[row] === 0);

class PlayerSight extends Sight {
  readonly secretStrikes = new Set<Entry>();
}

/**
 * Paint, less the chunks that were painted near a hidden body. Such a chunk is not deleted, which would tell as much:
 * it stays as the client last had it, and is sent whole once no hidden body is near.
 */
class PaintSelection implements Selection {
  readonly layer: Layer;
  readonly shared = false;
  entries: Entry[] = [];
  slots: number[] = [];
  entered = 0;
  left: Entry[] = [];
  changed = false;
  /** The chunks that the client has, and whether it has them as they are now. */
  readonly #isCurrent = new Map<Entry, boolean>();
  readonly #withheld = new WeakSet<Entry>();

  constructor(layer: Layer) {
    this.layer = layer;
  }

  update({ entries, left }: Selection, isNearHidden: (chunk: Entry) => boolean): void {
    const current: Entry[] = [];
    const whole: Entry[] = [];
    for (const chunk of entries) {
      const isCurrent = this.#isCurrent.get(chunk);
      const age = this.layer.patch - this.layer.writtenInPatch[chunk.slot];
      // To hold back old paint, or a new round's clearing, would leave a hole that marks the hidden body.
      const mayTell = (age < FRESH_PATCHES || this.#withheld.has(chunk)) && !isBlank(chunk);
      if (isCurrent && age > 0) {
        current.push(chunk);
      } else if (mayTell && isNearHidden(chunk)) {
        this.#withheld.add(chunk);
        if (isCurrent) this.#isCurrent.set(chunk, false);
      } else {
        (isCurrent ? current : whole).push(chunk);
        this.#isCurrent.set(chunk, true);
        this.#withheld.delete(chunk);
      }
    }
    this.entries = [...current, ...whole];
    this.slots = this.entries.map(({ slot }) => slot);
    this.entered = whole.length;
    this.left = left.filter((chunk) => this.#isCurrent.delete(chunk));
    this.changed = this.entered + this.left.length > 0;
  }
}

/** Lets one client have, of all that is near enough, only what the mode's `sees` allows. */
export class Veil {
  /** One for each layer. They are empty, but for the client's own player, until the first update. */
  readonly sights: readonly [PlayerSight, Sight, PaintSelection];
  readonly #mirror: Mirror;
  readonly #self: PlayerEntry | null;
  #seenBefore = new Set<Player | Thing>();
  #radarTick = 0;

  constructor(mirror: Mirror, self: PlayerEntry | null) {
    const { players, things, paint, world } = mirror;
    this.#mirror = mirror;
    this.#self = self;
    this.sights = [
      new PlayerSight(players.layer, world.space, 0),
      new Sight(things.layer, world.space, 0),
      new PaintSelection(paint.layer),
    ];
    if (self) this.sights[0].hold([self]);
  }

  /** Call it only just after a sync, when every entry's source is in the mirror's world. */
  readonly sees = (body: Player | Thing): boolean => {
    const { world } = this.#mirror;
    const self = this.#self;
    if (self?.removed) return false;
    return body === self?.source || Boolean(world.mode.sees?.(world, self?.source ?? null, body));
  };

  /** `near` is what the client would be sent in a mode that hides nothing. */
  update(near: readonly Selection[]): void {
    const [players, things, paint] = this.sights;
    const { world } = this.#mirror;
    const seen = new Set<Player | Thing>();
    for (const [at, sight] of [players, things].entries()) {
      const allowed = (near[at].entries as BodyEntry[]).filter(({ source }) => this.sees(source));
      sight.forgetChanges();
      sight.hold(allowed);
      for (const { source } of allowed) seen.add(source);
    }

    // Where a shot stopped is where its victim was. One that the shot has just removed or killed was seen a patch ago.
    players.secretStrikes.clear();
    for (const entry of players.entries as PlayerEntry[]) {
      const victim = entry.struckInPatch === players.layer.patch && entry.struck?.victim;
      if (victim && !seen.has(victim) && !this.#seenBefore.has(victim)) players.secretStrikes.add(entry);
    }
    this.#seenBefore = seen;

    paint.update(near[2], (chunk) => {
      const bodies = [...world.playersNear(chunk, chunk.extent), ...world.thingsNear(chunk, chunk.extent)];
      return !bodies.every(this.sees);
    });
  }

  /** This client's own radar, if a new one is due. */
  sweepRadar(): string | undefined {
    const { world } = this.#mirror;
    if (world.tick < this.#radarTick) return undefined;
    const { picture, waitTicks } = sweepRadar(world, world.players.filter(this.sees));
    this.#radarTick = world.tick + waitTicks;
    return picture;
  }
}
