import type { Point } from "../space/vector.ts";
import type { Shown } from "./shown.ts";
import type { ThingKind } from "./thing-kind.ts";
import type { Trail } from "./trail.ts";

/** @internal The values of a thing that were last found right, so that those a mode has not written need no check. */
export interface Settled extends Pick<Thing, "x" | "y" | "vx" | "vy" | "team" | "radius" | "mass"> {
  readonly thing: Thing;
}

/** A pickup, a flag, a ball: whatever a mode puts in the world. Each step moves it by its velocity. */
export class Thing {
  readonly id: number;
  /** A key of the mode's `things`. */
  readonly kind: string;
  x = 0;
  y = 0;
  /** Its next move, in units a tick. */
  vx = 0;
  vy = 0;
  team = 0;
  /** These two start as its kind's. */
  radius = 0;
  mass = 0;
  // The rest is private, so that a thing can be spread, logged and emitted as the plain data above.
  readonly #ofKind: ThingKind;
  readonly #trail: Trail | null;
  readonly #settled: Settled = { thing: this, x: Number.NaN, y: Number.NaN, vx: 0, vy: 0, team: 0, radius: 0, mass: 0 };
  #shown: Shown | null = null;
  #asleep = false;
  #jumpCount = 0;

  /** @internal */
  constructor(id: number, kind: string, ofKind: ThingKind, { x, y }: Point, trail: Trail | null) {
    this.id = id;
    this.kind = kind;
    this.#ofKind = ofKind;
    this.x = x;
    this.y = y;
    this.radius = ofKind.radius;
    this.mass = ofKind.mass;
    this.#trail = trail;
  }

  /** Small values of the mode's own, for whoever sees this thing. */
  get shown(): Shown {
    this.#shown ??= {};
    return this.#shown;
  }

  set shown(values: Shown) {
    this.#shown = values;
  }

  /** @internal Null until a mode uses `shown`. */
  get usedShown(): Shown | null {
    return this.#shown;
  }

  /** @internal */
  get ofKind(): ThingKind {
    return this.#ofKind;
  }

  /** @internal Null unless it is shootable. */
  get rewindTrail(): Trail | null {
    return this.#trail;
  }

  /** @internal */
  get settled(): Readonly<Settled> {
    return this.#settled;
  }

  /** @internal */
  get asleep(): boolean {
    return this.#asleep;
  }

  /** @internal */
  set asleep(asleep: boolean) {
    this.#asleep = asleep;
  }

  /** @internal Counts its jumps. */
  get jumpCount(): number {
    return this.#jumpCount;
  }

  /** @internal A mode has put it farther away than it could have gone. */
  jumped(): void {
    this.#jumpCount++;
    this.#trail?.restart(this);
  }

  /** @internal Makes the next settling look at its place again, as when a wall has appeared there. */
  unsettle(): void {
    this.#settled.mass = 0;
  }

  /** @internal */
  isSettled(): boolean {
    const settled = this.#settled;
    return (
      this.x === settled.x &&
      this.y === settled.y &&
      this.vx === settled.vx &&
      this.vy === settled.vy &&
      this.team === settled.team &&
      this.radius === settled.radius &&
      this.mass === settled.mass
    );
  }

  /** @internal */
  markSettled(): void {
    const settled = this.#settled;
    settled.x = this.x;
    settled.y = this.y;
    settled.vx = this.vx;
    settled.vy = this.vy;
    settled.team = this.team;
    settled.radius = this.radius;
    settled.mass = this.mass;
  }
}
