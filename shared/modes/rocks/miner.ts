import {
  angleOf,
  type Bot,
  clamp,
  directionOf,
  type Input,
  type Player,
  type Point,
  type Thing,
  type Weapon,
  type World,
} from "../../toolkit.ts";
import { isRock } from "./field.ts";

const LOOK_TICKS = 8;
const FIRING_RANGE = 380;
const CLOSE_RANGE = 200;
const HUNTING_RANGE = 3200;
const PRIZE_RANGE = 350;
/** Only this many of the nearest rocks are checked for a line of sight. */
const GLANCES = 4;
const TURN_RADIANS_PER_TICK = 0.22;
/** A rock that would pass within `DODGE_MARGIN` in this many ticks is a threat. */
const FORESIGHT_TICKS = 16;
const DODGE_MARGIN = 14;
const DODGE_RANGE = 260;
/** How often it is so taken up with its target that it dodges nothing until its next look. */
const ABSORBED_CHANCE = 0.4;
const DESPERATE_HEALTH = 35;
const DESPERATE_TICKS = 3;

/** A `rocks` bot's mind: dodge what is about to hit, shoot what is in sight, and fly on to the next rock or prize. */
export class Miner {
  readonly #world: World;
  readonly #self: Player;
  readonly #bot: Bot;
  readonly #weapon: Weapon;
  /** The widest aiming error, in radians. */
  readonly #unsteadiness: number;
  #target: Thing | undefined;
  /** The rock that it flies to while it has none in sight. */
  #quarry: Thing | undefined;
  #goal: Point | undefined;
  #aimError = 0;
  #absorbed = false;
  #ticksToLook: number;
  #ticksToReact = 0;

  constructor(world: World, self: Player, bot: Bot, weapon: Weapon) {
    this.#world = world;
    this.#self = self;
    this.#bot = bot;
    this.#weapon = weapon;
    this.#unsteadiness = bot.random.between(0.28, 0.42);
    this.#ticksToLook = bot.random.below(LOOK_TICKS);
  }

  think(): Partial<Input> {
    const lost = this.#target && !this.#world.things.has(this.#target);
    if (--this.#ticksToLook <= 0 || lost) this.#look();
    const travel = this.#goal ? this.#bot.goTo(this.#self, this.#goal) : this.#bot.wander(this.#self);
    return { ...travel, ...this.#dodge(), ...(this.#target && this.#aimAt(this.#target)) };
  }

  #look(): void {
    const { random } = this.#bot;
    const rocks = this.#nearestRocks();
    const last = this.#target;
    if (!(last && this.#world.things.has(last) && this.#canShoot(last))) {
      this.#target = rocks.find((rock) => this.#canShoot(rock));
      this.#ticksToReact = random.between(11, 20);
    }
    // Each picks its own of the nearest, so that they do not all fly in one flock.
    if (!this.#quarry || !this.#world.things.has(this.#quarry) || this.#bot.status === "blocked")
      this.#quarry = rocks[random.below(rocks.length)];
    const prize = this.#world.thingsNear(this.#self, PRIZE_RANGE).find((thing) => !isRock(thing));
    // Close to its target it cruises on, and does not ram it.
    const close = this.#target && this.#world.space.distance(this.#self, this.#target) < CLOSE_RANGE;
    const goal = prize ?? (close ? undefined : (this.#target ?? this.#quarry));
    this.#goal = this.#goal && this.#bot.status === "blocked" ? undefined : goal;
    this.#aimError = (random.next() - random.next()) * this.#unsteadiness;
    this.#absorbed = this.#target !== undefined && random.next() < ABSORBED_CHANCE;
    this.#ticksToLook = LOOK_TICKS;
  }

  #nearestRocks(): Thing[] {
    for (let radius = HUNTING_RANGE / 8; ; radius *= 2) {
      const rocks = this.#world.thingsNear(this.#self, radius).filter(isRock);
      if (rocks.length > 0 || radius >= HUNTING_RANGE) return rocks.slice(0, GLANCES);
    }
  }

  #canShoot(rock: Thing): boolean {
    const { space, terrain } = this.#world.map;
    const self = this.#self;
    if (space.distance(self, rock) > FIRING_RANGE) return false;
    const { x, y } = space.offset(self, rock);
    return !terrain || terrain.sweep(self.x, self.y, this.#weapon.radius, x, y) === 1;
  }

  #aimAt(rock: Thing): Partial<Input> {
    const { space } = this.#world;
    const { x, y } = space.offset(this.#self, rock);
    const flightTicks = space.distance(this.#self, rock) / this.#weapon.speed;
    const wanted = angleOf({ x: x + rock.vx * flightTicks, y: y + rock.vy * flightTicks }) + this.#aimError;
    const { aim } = this.#self.input;
    const turn = angleOf(directionOf(wanted - aim));
    return {
      aim: aim + clamp(turn, -TURN_RADIANS_PER_TICK, TURN_RADIANS_PER_TICK),
      fire: --this.#ticksToReact <= 0 && Math.abs(turn) <= TURN_RADIANS_PER_TICK,
    };
  }

  /** Thrusts away from where the nearest threat would pass, or warps if that is too late. */
  #dodge(): Partial<Input> | undefined {
    const world = this.#world;
    const self = this.#self;
    if (this.#absorbed || world.hasEffect(self, "shield")) return undefined;
    for (const rock of world.thingsNear(self, DODGE_RANGE).filter(isRock)) {
      const { x, y } = world.space.offset(self, rock);
      const [vx, vy] = [rock.vx - self.vx, rock.vy - self.vy];
      const ticks = clamp(-(x * vx + y * vy) / (vx * vx + vy * vy || 1), 0, FORESIGHT_TICKS);
      const nearest = { x: x + vx * ticks, y: y + vy * ticks };
      const room = self.radius + rock.radius + DODGE_MARGIN;
      if (nearest.x * nearest.x + nearest.y * nearest.y > room * room) continue;
      const aside = directionOf(angleOf(nearest));
      const back = directionOf(angleOf({ x, y }));
      const warp = self.health <= DESPERATE_HEALTH && ticks > 0 && ticks < DESPERATE_TICKS;
      return { moveX: -aside.x - back.x / 2, moveY: -aside.y - back.y / 2, buttons: { warp } };
    }
    return undefined;
  }
}
