import type { Random } from "../shared/sequence/random.ts";
import { TICK_RATE } from "../shared/sim/constants.ts";
import { angleOf, turnBetween } from "../shared/space/exact.ts";
import type { Space } from "../shared/space/space.ts";
import { lengthOf, type Point } from "../shared/space/vector.ts";
import type { Behaviour } from "./plan.ts";

/** What a bot that decodes the state knows. */
export interface Bearings {
  space: Space;
  self: Point;
  /** Only the sample has one. */
  enemy?: Point;
}

/** A seam runner stays this near its seam, and a crowd this near its spot. */
const WEAVE_UNITS = 60;
const CROWD_UNITS = 150;

/** A person's keys give eight directions, and change three times a second. The mouse turns this fast, in radians a tick. */
const KEY_DIRECTIONS = 8;
const KEY_TICKS = [5, 15] as const;
const MOUSE_TURN = [0.03, 0.15] as const;

export function needsBearings(behaviour: Behaviour): boolean {
  return behaviour === "seams" || behaviour === "crowd";
}

/** Chooses a bot's inputs. Most turn once a second, and each aims where it goes unless it has an enemy to aim at. */
export class Pilot {
  readonly controls = { moveX: 0, moveY: 0, aim: 0, fire: false };
  readonly #behaviour: Behaviour;
  readonly #random: Random;
  readonly #along: number;
  #ticksToTurn = 0;
  #firstLeg = true;
  #keyDirection = 0;
  #mouseTurn = 0;

  constructor(behaviour: Behaviour, random: Random) {
    this.#behaviour = behaviour;
    this.#random = random;
    this.#along = random.pick([-1, 1]);
  }

  /** Runs one tick, and returns whether the controls changed. `look` is called only on a turn. */
  step(look: () => Bearings | undefined): boolean {
    const { controls } = this;
    if (this.#behaviour === "human") return this.#stepAsHuman();
    const fired = controls.fire;
    controls.fire = false;
    if (--this.#ticksToTurn > 0) return fired;
    this.#ticksToTurn = this.#legTicks();
    this.#firstLeg = false;
    const bearings = look();
    const heading = (bearings && this.#course(bearings)) ?? this.#random.between(-Math.PI, Math.PI);
    controls.moveX = Math.cos(heading);
    controls.moveY = Math.sin(heading);
    controls.fire = this.#behaviour === "fight";
    controls.aim =
      controls.fire && bearings?.enemy ? angleOf(bearings.space.offset(bearings.self, bearings.enemy)) : heading;
    return true;
  }

  /** Passes over the ticks until its controls next change, or `ticks` if that is sooner. Returns when to step again. */
  rest(ticks: number): number {
    if (this.#behaviour === "human" || this.controls.fire) return 1;
    const untilStep = Math.min(ticks, this.#ticksToTurn);
    this.#ticksToTurn -= untilStep - 1;
    return untilStep;
  }

  #stepAsHuman(): true {
    const { controls } = this;
    const random = this.#random;
    if (--this.#ticksToTurn <= 0) {
      const [fewest, most] = KEY_TICKS;
      this.#ticksToTurn = fewest + random.below(most - fewest + 1);
      this.#keyDirection += 1 + random.below(KEY_DIRECTIONS - 1);
      this.#mouseTurn = random.pick([-1, 1]) * random.between(...MOUSE_TURN);
      const heading = ((this.#keyDirection % KEY_DIRECTIONS) * 2 * Math.PI) / KEY_DIRECTIONS;
      controls.moveX = Math.cos(heading);
      controls.moveY = Math.sin(heading);
    }
    controls.aim = turnBetween(0, controls.aim + this.#mouseTurn);
    return true;
  }

  #legTicks(): number {
    if (this.#behaviour === "spin") return 1;
    // A first leg of any length keeps bots that joined together from turning together.
    return this.#firstLeg ? 1 + this.#random.below(TICK_RATE) : TICK_RATE;
  }

  /** Undefined for any direction. */
  #course({ space, self }: Bearings): number | undefined {
    // The scatter slides a bot round walls.
    const scatter = this.#random.between(-0.3, 0.3);
    if (this.#behaviour === "crowd") {
      const way = space.offset(self, { x: space.x + space.width / 2, y: space.y + space.height / 2 });
      return lengthOf(way.x, way.y) > CROWD_UNITS ? angleOf(way) + scatter : undefined;
    }
    if (this.#behaviour !== "seams" || (space.edgeX === "clamp" && space.edgeY === "clamp")) return undefined;
    const { x, y } = space.offset(self, space);
    const upright = space.edgeX === "wrap" && (space.edgeY === "clamp" || Math.abs(x) < Math.abs(y));
    const gap = upright ? x : y;
    // Near the seam it runs along it, aiming a little past it, and so weaves across.
    const across = gap + Math.sign(gap || 1) * WEAVE_UNITS;
    const along = Math.abs(gap) > 3 * WEAVE_UNITS ? 0 : this.#along * 3 * WEAVE_UNITS;
    return angleOf(upright ? { x: across, y: along } : { x: along, y: across }) + scatter;
  }
}
