import {
  angleOf,
  areEnemies,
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

/** A bot looks around this often, and between looks takes its target to fly straight on. */
const LOOK_TICKS = 6;
/** Less than a small screen shows, so that nobody is shot by what it cannot see. */
const SIGHT = 480;
const HUNTING_RANGE = 1000;
/** Only this many of the nearest enemies are checked for a line of sight. */
const GLANCES = 4;
const PICKUP_RANGE = 450;
const PICKUP_RANGE_IN_A_FIGHT = 160;
const TURN_RADIANS_PER_TICK = 0.3;
/** How long a goal with no way to it puts a bot off goals. */
const SULK_TICKS = 60;

/** An arena bot's mind. Each has its own reaction time, steadiness and taste in distance. */
export class Fighter {
  readonly #world: World;
  readonly #self: Player;
  readonly #bot: Bot;
  readonly #weapon: Weapon;
  readonly #reactionTicks: number;
  /** The widest aiming error, in radians. */
  readonly #unsteadiness: number;
  readonly #favouriteDistance: number;
  /** Where the target is believed to be. */
  readonly #belief = { x: 0, y: 0, vx: 0, vy: 0 };
  #target: Player | null = null;
  #goal: Point | null = null;
  #aimError = 0;
  #side = 1;
  #ticksToLook: number;
  #ticksToReact = 0;
  #ticksToSwerve = 0;
  #ticksToSulk = 0;

  constructor(world: World, self: Player, bot: Bot, weapon: Weapon) {
    const { random } = bot;
    this.#world = world;
    this.#self = self;
    this.#bot = bot;
    this.#weapon = weapon;
    this.#reactionTicks = random.between(8, 14);
    this.#unsteadiness = random.between(0.24, 0.34);
    this.#favouriteDistance = random.between(170, 300);
    this.#ticksToLook = random.below(LOOK_TICKS);
  }

  think(): Partial<Input> {
    this.#ticksToSulk--;
    if (--this.#ticksToLook <= 0 || this.#target?.alive === false) this.#look();
    if (!this.#target) return this.#travel();

    const belief = this.#belief;
    const offset = this.#world.space.offset(this.#self, belief);
    const distance = this.#world.space.distance(this.#self, belief);
    belief.x += belief.vx;
    belief.y += belief.vy;
    const move = this.#goal ? this.#travel() : this.#strafe(angleOf(offset), distance);
    const flightTicks = distance / this.#weapon.speed;
    const wanted = angleOf({ x: offset.x + belief.vx * flightTicks, y: offset.y + belief.vy * flightTicks });
    const { aim } = this.#self.input;
    const turn = angleOf(directionOf(wanted + this.#aimError - aim));
    return {
      moveX: move.moveX,
      moveY: move.moveY,
      aim: aim + clamp(turn, -TURN_RADIANS_PER_TICK, TURN_RADIANS_PER_TICK),
      fire: --this.#ticksToReact <= 0 && Math.abs(turn) <= TURN_RADIANS_PER_TICK,
    };
  }

  #look(): void {
    const world = this.#world;
    const { random } = this.#bot;
    const enemies = this.#nearestEnemies();
    const last = this.#target;
    if (!(last?.alive && world.player(last.id) === last && this.#isFairGame(last) && this.#sees(last))) {
      this.#target = enemies.find((enemy) => this.#sees(enemy)) ?? null;
      this.#ticksToReact = this.#reactionTicks;
    }
    const target = this.#target;
    if (target) Object.assign(this.#belief, { x: target.x, y: target.y, vx: target.vx, vy: target.vy });
    this.#aimError = (random.next() - random.next()) * this.#unsteadiness;
    this.#ticksToLook = LOOK_TICKS;

    const pickup = this.#nearestPickup(target ? PICKUP_RANGE_IN_A_FIGHT : PICKUP_RANGE);
    const goal = pickup ?? (target ? undefined : enemies[0]);
    this.#goal = goal && this.#ticksToSulk <= 0 ? goal : null;
  }

  /** The search widens only until it has enough, so a crowd costs no more than a few neighbours do. */
  #nearestEnemies(): Player[] {
    for (let radius = HUNTING_RANGE / 8; ; radius *= 2) {
      const enemies = this.#world.playersNear(this.#self, radius).filter((other) => this.#isFairGame(other));
      if (enemies.length >= GLANCES || radius >= HUNTING_RANGE) return enemies.slice(0, GLANCES);
    }
  }

  #isFairGame(other: Player): boolean {
    return areEnemies(this.#self, other) && !this.#world.hasEffect(other, "protected");
  }

  #sees(other: Player): boolean {
    const { space, terrain } = this.#world.map;
    const self = this.#self;
    if (space.distance(self, other) > SIGHT) return false;
    const { x, y } = space.offset(self, other);
    return !terrain || terrain.sweep(self.x, self.y, this.#weapon.radius, x, y) === 1;
  }

  #nearestPickup(range: number): Thing | undefined {
    let nearest: Thing | undefined;
    let least = range;
    for (const thing of this.#world.things) {
      const distance = this.#world.space.distance(this.#self, thing);
      if (distance >= least) continue;
      nearest = thing;
      least = distance;
    }
    return nearest;
  }

  #travel(): Partial<Input> {
    if (!this.#goal) return this.#bot.wander(this.#self);
    const input = this.#bot.goTo(this.#self, this.#goal);
    if (this.#bot.status === "blocked") {
      this.#goal = null;
      this.#ticksToSulk = SULK_TICKS;
    }
    return input;
  }

  /** Circles the target, spiralling towards the favourite distance, and turns back now and then or at a wall. */
  #strafe(bearing: number, distance: number): Partial<Input> {
    const { vx, vy, health } = this.#self;
    if (--this.#ticksToSwerve <= 0 || Math.abs(vx) + Math.abs(vy) < 1) {
      this.#side = -this.#side;
      this.#ticksToSwerve = this.#bot.random.between(15, 50);
    }
    const wanted = this.#favouriteDistance * (health <= 25 ? 1.4 : 1);
    const inward = clamp((distance - wanted) / 100, -1, 1);
    const { x, y } = directionOf(bearing + this.#side * (Math.PI / 2 - inward));
    return { moveX: x, moveY: y };
  }
}
