import type { Space } from "../../shared/space/space.ts";
import { Track, type Waypoint } from "./track.ts";

/** More than the drawn tick ever trails by, and a bound while nobody draws. */
const MAX_SAMPLES = 64;
/** A body that has been gone for this long is dropped, in case nobody draws. */
const FORGET_TICKS = 90;

/** What is known of how one kind of body gets from a sample to the next. */
export interface Gait<S> {
  /** Where it was in between, if that can be told. */
  bend?(space: Space, before: S, after: S): Waypoint | undefined;
  /** Whether it has lain still and unchanged. Such a sample is not kept, which makes thousands of dots cheap. */
  rests?(before: S, after: S): boolean;
}

/** A body that the server moves: its samples, which come into force as the drawn tick reaches them, and its path. */
export class RemoteBody<S extends Waypoint> {
  /** The sample in force at the drawn tick. */
  current: S;
  /** The ticks of the last patch with it, and of the first without. */
  seenTick: number;
  goneTick = Number.POSITIVE_INFINITY;
  /** From 0, to be drawn in the past as the others are, to 1, to be drawn at the local player's moment. */
  nearness = 0;
  readonly track: Track;
  readonly #ahead: S[] = [];

  constructor(first: S) {
    this.current = first;
    this.seenTick = first.tick;
    this.track = new Track(first);
  }

  get latest(): S {
    return this.#ahead.at(-1) ?? this.current;
  }

  /** The sample after `current`, unless it is across a respawn. */
  get next(): S | undefined {
    return this.#ahead[0]?.life === this.current.life ? this.#ahead[0] : undefined;
  }

  add(space: Space, sample: S, gait: Gait<S>): void {
    const { latest, seenTick } = this;
    this.seenTick = sample.tick;
    if (gait.rests?.(latest, sample)) return;
    const lastRest = seenTick > latest.tick ? { ...latest, tick: seenTick } : undefined;
    if (lastRest) this.track.confirm(space, lastRest);
    this.track.confirm(space, sample, gait.bend?.(space, lastRest ?? latest, sample));
    if (this.#ahead.push(sample) > MAX_SAMPLES) this.current = this.#ahead.shift() as S;
  }

  /** Brings the samples up to `tick` into force, and reports each. */
  play(tick: number, onSample?: (before: S, after: S) => void): void {
    while (this.#ahead.length > 0 && this.#ahead[0].tick <= tick) {
      const before = this.current;
      this.current = this.#ahead.shift() as S;
      onSample?.(before, this.current);
    }
  }
}

/** The bodies of one kind, which come and go with the patches. */
export class RemoteSet<Id, S extends Waypoint> {
  readonly bodies = new Map<Id, RemoteBody<S>>();
  latestTick = Number.NEGATIVE_INFINITY;
  readonly #gait: Gait<S>;
  #cutTick: number | undefined;

  constructor(gait: Gait<S> = {}) {
    this.#gait = gait;
  }

  /** An id that was missing from a patch and returns is a new body. */
  receive(space: Space, id: Id, sample: S): void {
    const body = this.bodies.get(id);
    if (body?.seenTick === this.latestTick) body.add(space, sample, this.#gait);
    else this.bodies.set(id, new RemoteBody(sample));
  }

  /** Call it after a patch's bodies. */
  endPatch(tick: number): void {
    this.latestTick = tick;
    this.#cutTick ??= tick;
    for (const [id, body] of this.bodies) {
      if (body.seenTick < tick) body.goneTick = Math.min(body.goneTick, tick);
      if (tick - body.goneTick > FORGET_TICKS) this.bodies.delete(id);
    }
  }

  /** The camera cuts to a new place with the last patch, so what that brought into view cannot wait for the drawn tick. */
  cut(): void {
    this.#cutTick = this.latestTick;
  }

  /** A body shows from its first patch until the first without it, so that what takes its place leaves no gap. */
  forEachShown(tick: number, visit: (body: RemoteBody<S>, id: Id) => void): void {
    const shownTick = Math.max(tick, this.#cutTick ?? tick);
    for (const [id, body] of this.bodies) {
      if (tick >= body.goneTick) this.bodies.delete(id);
      else if (body.current.tick <= shownTick) visit(body, id);
    }
  }
}
