import {
  angleOf,
  type Bot,
  Cell,
  directionOf,
  findPath,
  type Input,
  type Player,
  type Point,
  type Thing,
  type World,
} from "../../toolkit.ts";
import { otherTeam, type Pitch } from "./pitch.ts";

const LOOK_TICKS = 6;
/** A way for the ball is looked for no farther than this from the goal. */
const SEARCH_UNITS = 2000;
const CELLS_AHEAD = 10;
const SHOOTING_RANGE = 600;
const KICK_SPEED = 4;
const REACTION_TICKS = { min: 6, max: 12 };
const LONG_BALL = 280;
const TACKLE_RANGE = 110;
const UNSTEADINESS = 0.12;
/** Turns to try, so that a ball beside a wall is played along it. */
const SWERVES = [0, 0.5, -0.5, 1, -1, 1.5, -1.5, 2.2, -2.2];
/** In a scrum that gains no ground for this long, a bot steps back and comes again from another side. */
const SCRUM = { units: 30, ticks: 20, retreatUnits: 110, retreatTicks: { min: 8, max: 22 } };
const DASH_REACH = 75;
/** The cosine of the angle within which a bot counts as behind the ball, and as lined up to shoot. */
const BEHIND = 0.8;
const LINED_UP = 0.96;
const MAX_LEAD_TICKS = 10;
const KEEPER_DISTANCE = 170;
const SUPPORT = { ahead: 150, aside: 150 };
/** Those who wait for the ball keep on the move, round a circle of this radius. */
const PACING = { radius: 70, radiansPerTick: 0.08 };

type Role = "attack" | "keep" | "support";

const along = (from: Point, way: Point, distance: number, aside = 0): Point => ({
  x: from.x + way.x * distance - way.y * aside,
  y: from.y + way.y * distance + way.x * aside,
});

/** A `football` bot's mind. The nearest of a team plays the ball, the hindmost keeps goal, and the rest find space. */
export class Striker {
  readonly #world: World;
  readonly #self: Player;
  readonly #bot: Bot;
  readonly #pitch: Pitch;
  #role: Role = "attack";
  /** The way that the ball should go next. */
  #way: Point = { x: 1, y: 0 };
  #hasShot = false;
  #flank = 1;
  /** Radians by which it turns aside from a rival. */
  #feint = 0;
  #pace: number;
  #ticksToLook = 0;
  #ticksToReact = 0;
  #lastInput: Partial<Input> = {};
  #ballVelocity: Point = { x: 0, y: 0 };
  #stay = { x: 0, y: 0, ticks: 0 };
  #retreat = { x: 0, y: 0, ticks: 0 };

  constructor(world: World, self: Player, bot: Bot, pitch: Pitch) {
    this.#world = world;
    this.#self = self;
    this.#bot = bot;
    this.#pitch = pitch;
    this.#pace = bot.random.between(-Math.PI, Math.PI);
  }

  think(ball: Thing): Partial<Input> {
    if (--this.#ticksToLook <= 0) this.#look(ball);
    if (this.#isWrongFooted(ball)) return this.#lastInput;
    const input = this.#play(ball);
    this.#lastInput = { ...input, buttons: {} };
    return input;
  }

  /** Like a person, it runs on for a moment when someone else kicks the ball. */
  #isWrongFooted(ball: Thing): boolean {
    const { x, y } = this.#ballVelocity;
    const kicked = Math.abs(ball.vx - x) + Math.abs(ball.vy - y) > KICK_SPEED;
    const [nearest] = kicked ? this.#world.playersNear(ball, TACKLE_RANGE) : [];
    if (nearest && nearest !== this.#self && this.#ticksToReact < -REACTION_TICKS.min) {
      this.#ticksToReact = this.#bot.random.between(REACTION_TICKS.min, REACTION_TICKS.max);
    }
    this.#ballVelocity = { x: ball.vx, y: ball.vy };
    return --this.#ticksToReact > 0;
  }

  #play(ball: Thing): Partial<Input> {
    if (this.#role === "attack") return this.#leaveScrum(ball) ?? this.#attack(ball);
    const own = this.#pitch.goalOf(this.#self.team);
    const post =
      this.#role === "keep"
        ? along(own, this.#towards(own, ball), KEEPER_DISTANCE)
        : along(ball, this.#way, SUPPORT.ahead, this.#flank * SUPPORT.aside);
    this.#pace += PACING.radiansPerTick;
    return this.#goTo(along(post, directionOf(this.#pace), PACING.radius));
  }

  #look(ball: Thing): void {
    const { space, players } = this.#world;
    const self = this.#self;
    const own = this.#pitch.goalOf(self.team);
    const goal = this.#pitch.goalOf(otherTeam(self.team));
    const mates = players.filter(({ team }) => team === self.team);
    const nearestTo = (place: Point, among: Player[]): Player =>
      among.reduce((best, mate) => (space.distance(mate, place) < space.distance(best, place) ? mate : best));
    const attacker = nearestTo(ball, mates);
    const others = mates.filter((mate) => mate !== attacker);
    this.#role = attacker === self ? "attack" : nearestTo(own, others) === self ? "keep" : "support";
    this.#flank = (mates.indexOf(self) % 2 === 0 ? 1 : -1) * (1 + Math.floor(mates.indexOf(self) / 4) / 2);
    const clear = this.#isClear(ball, goal);
    const aim = clear || this.#role !== "attack" ? goal : this.#roundWalls(ball, goal);
    const { random } = this.#bot;
    // Two who push the ball straight at each other only hold it still, so a bot takes it past a rival on one side.
    const rival = this.#world.playersNear(ball, TACKLE_RANGE).find(({ team }) => team !== self.team);
    const toAim = this.#towards(ball, aim);
    const toRival = rival && this.#towards(ball, rival);
    const blocked = toRival && toRival.x * toAim.x + toRival.y * toAim.y > 0.7;
    if (!blocked) this.#feint = 0;
    else this.#feint ||= random.pick([-1, 1]) * random.between(0.6, 1);
    const wanted = angleOf(toAim) + this.#feint + (random.next() - random.next()) * UNSTEADINESS;
    const ways = SWERVES.map((swerve) => directionOf(wanted + swerve));
    this.#way = ways.find((way) => this.#canGetBehind(ball, way)) ?? ways[0];
    this.#hasShot = clear ? space.distance(ball, goal) < SHOOTING_RANGE : space.distance(ball, aim) > LONG_BALL;
    this.#ticksToLook = LOOK_TICKS;
  }

  /** Gets behind the ball, round it if need be, and runs through it. */
  #attack(ball: Thing): Partial<Input> {
    const { space } = this.#world;
    const self = this.#self;
    const way = this.#way;
    const touching = self.radius + ball.radius;
    const distance = space.distance(self, ball);
    const leadTicks = Math.min(Math.max(0, distance - touching) / self.speed, MAX_LEAD_TICKS);
    const next = { x: ball.x + ball.vx * leadTicks, y: ball.y + ball.vy * leadTicks };
    const toBall = this.#towards(self, next);
    const behind = toBall.x * way.x + toBall.y * way.y;
    const runUp = along(next, way, -touching - 8);
    // A ball in a corner cannot be got behind, but it rebounds from any knock.
    const cornered = !this.#canGetBehind(ball, way);
    if (behind < BEHIND && !cornered) {
      const side = toBall.x * way.y - toBall.y * way.x > 0 ? 1 : -1;
      return this.#goTo(behind < 0.2 ? along(next, way, -touching / 2, side * (touching + 14)) : runUp);
    }
    if (distance > DASH_REACH) return this.#goTo(cornered ? next : runUp);
    const move = this.#towards(self, cornered ? next : along(next, way, -0.75 * touching));
    const drive = distance < touching + 4 ? toBall : move;
    const dash = cornered || ((this.#hasShot || this.#feint !== 0) && behind > LINED_UP);
    return { moveX: drive.x, moveY: drive.y, aim: angleOf(toBall), buttons: { dash } };
  }

  #canGetBehind(ball: Thing, way: Point): boolean {
    const { space, terrain } = this.#world.map;
    const { radius } = this.#self;
    const place = along(ball, way, -radius - ball.radius);
    return space.distance(space.confine(place, radius), place) < 1 && (terrain?.fits(place.x, place.y, radius) ?? true);
  }

  #leaveScrum(ball: Thing): Partial<Input> | undefined {
    const { space } = this.#world;
    const { random } = this.#bot;
    const { x, y } = this.#self;
    if (space.distance(this.#stay, this.#self) > SCRUM.units) this.#stay = { x, y, ticks: 0 };
    if (++this.#stay.ticks % SCRUM.ticks === 0) {
      const away = directionOf(angleOf(space.offset(ball, this.#self)) + random.between(-1.2, 1.2));
      const ticks = random.between(SCRUM.retreatTicks.min, SCRUM.retreatTicks.max);
      this.#retreat = { ...along(ball, away, SCRUM.retreatUnits), ticks };
    }
    return --this.#retreat.ticks > 0 ? this.#goTo(this.#retreat) : undefined;
  }

  #goTo(place: Point): Partial<Input> {
    const input = this.#bot.goTo(this.#self, place);
    return this.#bot.status === "blocked" ? this.#bot.wander(this.#self) : input;
  }

  #towards(from: Point, to: Point): Point {
    return directionOf(angleOf(this.#world.space.offset(from, to)));
  }

  #isClear(ball: Thing, to: Point): boolean {
    const { space, terrain } = this.#world.map;
    const { x, y } = space.offset(ball, to);
    return !terrain || terrain.sweep(ball.x, ball.y, ball.radius, x, y) === 1;
  }

  /** The farthest place on the ball's way to the goal that it can roll straight to. */
  #roundWalls(ball: Thing, goal: Thing): Point {
    const { space, terrain } = this.#world.map;
    if (!terrain) return goal;
    const passable = (cell: number): boolean =>
      terrain.cells[cell] !== Cell.solid && space.distance(terrain.centre(cell), goal) < SEARCH_UNITS;
    const path = findPath(terrain.grid, {
      from: terrain.cellAt(ball.x, ball.y),
      to: terrain.cellAt(goal.x, goal.y),
      passable,
    });
    const places = path?.cells.slice(1, CELLS_AHEAD).map((cell) => terrain.centre(cell)) ?? [];
    return places.findLast((place) => this.#isClear(ball, place)) ?? places[0] ?? goal;
  }
}
