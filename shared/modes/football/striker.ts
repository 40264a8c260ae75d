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
const SHOOTING_RANGE = 420;
const DASH_REACH = 75;
/** The cosine of the angle within which a bot counts as behind the ball, and as lined up to shoot. */
const BEHIND = 0.8;
const LINED_UP = 0.96;
const MAX_LEAD_TICKS = 10;
const KEEPER_DISTANCE = 130;
const SUPPORT = { ahead: 150, aside: 150 };
/** Those who wait for the ball keep on the move, round a circle of this radius. */
const PACING = { radius: 45, radiansPerTick: 0.08 };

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
  #pace: number;
  #ticksToLook = 0;

  constructor(world: World, self: Player, bot: Bot, pitch: Pitch) {
    this.#world = world;
    this.#self = self;
    this.#bot = bot;
    this.#pitch = pitch;
    this.#pace = bot.random.between(-Math.PI, Math.PI);
  }

  think(ball: Thing): Partial<Input> {
    if (--this.#ticksToLook <= 0) this.#look(ball);
    if (this.#role === "attack") return this.#attack(ball);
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
    const error = (this.#bot.random.next() - this.#bot.random.next()) * 0.2;
    this.#way = directionOf(angleOf(space.offset(ball, aim)) + error);
    this.#hasShot = clear && space.distance(ball, goal) < SHOOTING_RANGE;
    this.#ticksToLook = LOOK_TICKS;
  }

  /** Gets behind the ball, round it if need be, and runs through it. */
  #attack(ball: Thing): Partial<Input> {
    const { space, terrain } = this.#world.map;
    const self = this.#self;
    const way = this.#way;
    const touching = self.radius + ball.radius;
    const distance = space.distance(self, ball);
    const leadTicks = Math.min(Math.max(0, distance - touching) / self.speed, MAX_LEAD_TICKS);
    const next = { x: ball.x + ball.vx * leadTicks, y: ball.y + ball.vy * leadTicks };
    const toBall = this.#towards(self, next);
    const behind = toBall.x * way.x + toBall.y * way.y;
    const runUp = along(next, way, -touching - 8);
    const inside = space.distance(space.confine(runUp, self.radius), runUp) < 1;
    // A ball against a wall cannot be got behind, but it rebounds from any knock.
    const cornered = !inside || terrain?.fits(runUp.x, runUp.y, self.radius / 2) === false;
    if (behind < BEHIND && !cornered) {
      const side = toBall.x * way.y - toBall.y * way.x > 0 ? 1 : -1;
      return this.#goTo(behind < 0.2 ? along(next, way, -touching / 2, side * (touching + 14)) : runUp);
    }
    if (distance > DASH_REACH) return this.#goTo(cornered ? next : runUp);
    const move = this.#towards(self, cornered ? next : along(next, way, -0.75 * touching));
    const drive = distance < touching + 4 ? toBall : move;
    const dash = cornered || (this.#hasShot && behind > LINED_UP);
    return { moveX: drive.x, moveY: drive.y, aim: angleOf(toBall), buttons: { dash } };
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
