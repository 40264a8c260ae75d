import { TOP_SPEED } from "../../shared/map/scale.ts";
import { TICK_MS } from "../../shared/sim/constants.ts";
import type { Body } from "../../shared/sim/movement.ts";
import type { Space } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import { Smoothing } from "./smoothing.ts";

export interface Sample extends Body {
  tick: number;
  /** Two samples with different lives are never interpolated. */
  life: number;
}

/** Two seconds of patches: more than the timeline ever trails by, and a bound while nobody draws. */
const MAX_SAMPLES = 32;
/** With the timeline's fastest playback, this keeps a body under twice its true speed. */
const CATCH_UP_UNITS_PER_MS = (0.5 * TOP_SPEED) / TICK_MS;

/** One remote body's recent samples, and where to draw it between and just beyond them. */
export class Track<S extends Sample> {
  /** The sample in force at the drawn tick. */
  current: S;
  readonly #ahead: S[] = [];
  readonly #smoothing = new Smoothing();
  #drawnTick = Number.NaN;

  constructor(first: S) {
    this.current = first;
  }

  get latest(): S {
    return this.#ahead.at(-1) ?? this.current;
  }

  /** The sample after `current`, unless it is across a respawn. */
  get next(): S | undefined {
    return this.#ahead[0]?.life === this.current.life ? this.#ahead[0] : undefined;
  }

  push(space: Space, sample: S): void {
    const guessed = this.#drawnTick > this.latest.tick ? this.#positionAt(space, this.#drawnTick) : null;
    if (this.#ahead.push(sample) > MAX_SAMPLES) this.current = this.#ahead.shift() as S;
    if (!guessed || sample.life !== this.current.life) return;
    // The body was drawn past its last sample. Carry on from there, and close the gap gently.
    const known = this.#positionAt(space, this.#drawnTick);
    this.#smoothing.add(space.offsetX(known.x, guessed.x), space.offsetY(known.y, guessed.y));
  }

  /** Plays up to `tick`, reporting each sample that comes into force, and returns the position, not yet confined. */
  advance(space: Space, tick: number, elapsedMs: number, onSample?: (before: S, after: S) => void): Point {
    while (this.#ahead.length > 0 && this.#ahead[0].tick <= tick) {
      const before = this.current;
      this.current = this.#ahead.shift() as S;
      if (before.life !== this.current.life) this.#smoothing.clear();
      onSample?.(before, this.current);
    }
    this.#drawnTick = tick;
    this.#smoothing.fade(elapsedMs, CATCH_UP_UNITS_PER_MS);
    const { x, y } = this.#positionAt(space, tick);
    return { x: x + this.#smoothing.x, y: y + this.#smoothing.y };
  }

  #positionAt(space: Space, tick: number): Point {
    let from = this.current;
    for (const to of this.#ahead) {
      if (to.tick > tick) {
        if (to.life !== from.life) return from;
        return space.interpolate(from, to, Math.max(0, tick - from.tick) / (to.tick - from.tick));
      }
      from = to;
    }
    const beyond = Math.max(0, tick - from.tick);
    return { x: from.x + from.vx * beyond, y: from.y + from.vy * beyond };
  }
}
