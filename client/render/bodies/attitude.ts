import { TOP_SPEED } from "../../../shared/map/scale.ts";
import { TICK_MS } from "../../../shared/sim/constants.ts";
import type { Rules } from "../../../shared/sim/rules.ts";
import { turnBetween } from "../../../shared/space/exact.ts";
import { lengthOf, limitLength, type Point } from "../../../shared/space/vector.ts";
import type { DrawnPlayer } from "../../net/frame.ts";

const TURN_MS = 70;
const IGNITION_MS = 50;
/** Velocities arrive in steps, so acceleration is measured against their average over about this long. */
const AVERAGE_MS = 110;
/** A measured thrust below this share of the full one is rounding, or a scrape along a wall. */
const MIN_THRUST = 0.25;
const MAX_EFFORT = 1.5;

/** Which way a ship points and how its engine burns, worked out from how it moves. */
export class Attitude {
  /** Radians. */
  facing: number;
  /** The way that the engine pushes. Its length is the effort: 0 when it is off, and 1 at full power. */
  readonly engine: Point = { x: 0, y: 0 };
  readonly #rules: Rules;
  readonly #average: Point;

  constructor(rules: Rules, { aim, vx, vy }: DrawnPlayer) {
    this.#rules = rules;
    this.facing = aim;
    this.#average = { x: vx, y: vy };
  }

  /** `move` is the player's move input, which is known only for the local one. */
  update(player: DrawnPlayer, elapsedMs: number, move?: Point): void {
    const { weapon, movement } = this.#rules;
    const ease = (ms: number): number => 1 - Math.exp(-elapsedMs / ms);
    const drive = this.#driveOf(player, elapsedMs, move);
    this.engine.x += (drive.x - this.engine.x) * ease(IGNITION_MS);
    this.engine.y += (drive.y - this.engine.y) * ease(IGNITION_MS);
    // A ship that can only go forward points that way, an armed one where it will shoot, and any other where it is driven.
    if (movement?.kind === "forward") this.facing = player.heading;
    else if (weapon) this.facing = player.aim;
    else if (drive.x !== 0 || drive.y !== 0)
      this.facing += turnBetween(this.facing, Math.atan2(drive.y, drive.x)) * ease(TURN_MS);
  }

  #driveOf({ vx, vy, jumped }: DrawnPlayer, elapsedMs: number, move: Point | undefined): Point {
    const { movement } = this.#rules;
    if (movement?.kind !== "thrust") return limitLength({ x: vx / TOP_SPEED, y: vy / TOP_SPEED }, MAX_EFFORT);
    if (move) return limitLength(move, 1);
    const { acceleration, drag = 0 } = movement;
    const average = this.#average;
    const share = jumped ? 1 : 1 - Math.exp(-elapsedMs / AVERAGE_MS);
    average.x += (vx - average.x) * share;
    average.y += (vy - average.y) * share;
    // Under steady acceleration the average trails the velocity by this many ticks' worth of it.
    const lagTicks = AVERAGE_MS / TICK_MS;
    const thrust = {
      x: ((vx - average.x) / lagTicks + drag * average.x) / acceleration,
      y: ((vy - average.y) / lagTicks + drag * average.y) / acceleration,
    };
    return lengthOf(thrust.x, thrust.y) < MIN_THRUST ? { x: 0, y: 0 } : limitLength(thrust, 1);
  }
}
