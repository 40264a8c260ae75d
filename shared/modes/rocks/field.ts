import { angleOf, clamp, directionOf, type Point, type Thing, type World } from "../../toolkit.ts";

export type RockSize = "large" | "medium" | "small";

interface Size {
  radius: number;
  mass: number;
  /** Units a tick, in the first wave. */
  speed: number;
  points: number;
  damage: number;
  splitsInto?: RockSize;
}

export const SIZES: Record<RockSize, Size> = {
  large: { radius: 46, mass: 8, speed: 1.4, points: 20, damage: 50, splitsInto: "medium" },
  medium: { radius: 27, mass: 3, speed: 2.1, points: 50, damage: 35, splitsInto: "small" },
  small: { radius: 15, mass: 1, speed: 2.8, points: 100, damage: 20 },
};
export const ROCK_COLOR = 0xb9a98f;

/** Each wave is this much faster than the first, up to `FASTEST_WAVE` times. */
const HASTE_PER_WAVE = 0.06;
const FASTEST_WAVE = 1.4;
/** Collisions may change a rock's speed by these factors, and no more, so that none stalls or turns into a bullet. */
const SPEED_RANGE = { min: 0.5, max: 1.3 };
const GROUND_PER_ROCK = 110_000;
const MAX_ROCKS_IN_A_WAVE = 400;
const PLACES_TRIED = 8;
/** Nothing farther away than this is a danger to what has just appeared. */
const SAFE_DISTANCE = 320;

export const isRock = (thing: Thing): boolean => Object.hasOwn(SIZES, thing.kind);
export const sizeOf = (rock: Thing): Size => SIZES[rock.kind as RockSize];

/** Events travel as JSON, so whole numbers are much shorter. */
export function burst(world: World, { x, y }: Point, radius: number, color: number): void {
  world.emit("burst", { x: Math.round(x), y: Math.round(y), radius, color });
}

/** Of a few random places, the one that is farthest from its nearest danger. */
export function safePlace(world: World, radius: number, dangersNear: (place: Point, range: number) => Point[]): Point {
  let best = { place: world.randomPlace(world.space, radius), safety: -1 };
  for (let tried = 0; tried < PLACES_TRIED && best.safety < SAFE_DISTANCE; tried++) {
    const place = tried === 0 ? best.place : world.randomPlace(world.space, radius);
    const [danger] = dangersNear(place, SAFE_DISTANCE);
    const safety = danger ? world.space.distance(place, danger) : SAFE_DISTANCE;
    if (safety > best.safety) best = { place, safety };
  }
  return best.place;
}

/** The rocks of one match: their waves, their splitting and their speed. */
export class Field {
  readonly rocks = new Set<Thing>();
  wave = 0;
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
  }

  /** There are more rocks for more players and in later waves, as far as the map has room. */
  startWave(): void {
    const { space, players, random } = this.#world;
    const room = Math.min(Math.floor((space.width * space.height) / GROUND_PER_ROCK), MAX_ROCKS_IN_A_WAVE);
    const count = clamp(3 + ++this.wave + players.length, 1, Math.max(1, room));
    for (let made = 0; made < count; made++) {
      const [size, place] = this.#findRoom();
      this.#add(size, place, random.between(-Math.PI, Math.PI));
    }
  }

  /** Breaks a rock in two, or into dust. The halves fly off to either side of the blow from `source`. */
  split(rock: Thing, source: Point): void {
    const world = this.#world;
    const { x, y, radius } = rock;
    const { splitsInto } = sizeOf(rock);
    this.rocks.delete(rock);
    world.removeThing(rock);
    burst(world, rock, radius, ROCK_COLOR);
    if (!splitsInto) return;
    const blow = angleOf(world.space.offset(source, rock));
    for (const side of [-1, 1]) {
      const across = directionOf(blow + (side * Math.PI) / 2);
      const apart = SIZES[splitsInto].radius;
      const place = { x: x + across.x * apart, y: y + across.y * apart };
      this.#add(splitsInto, place, blow + side * world.random.between(0.5, 1.3));
    }
  }

  keepDrifting(): void {
    for (const rock of this.rocks) {
      const usual = this.#speedOf(sizeOf(rock));
      const speed = Math.sqrt(rock.vx * rock.vx + rock.vy * rock.vy);
      if (speed >= usual * SPEED_RANGE.min && speed <= usual * SPEED_RANGE.max) continue;
      const heading = speed > 0 ? angleOf({ x: rock.vx, y: rock.vy }) : this.#world.random.between(-Math.PI, Math.PI);
      this.#launch(rock, heading, usual);
    }
  }

  #speedOf({ speed }: Size): number {
    return speed * Math.min(1 + HASTE_PER_WAVE * (this.wave - 1), FASTEST_WAVE);
  }

  /** The largest size that has room to move, since a map's passages may be narrow. */
  #findRoom(): [RockSize, Point] {
    const world = this.#world;
    const { space, terrain } = world.map;
    const placeFor = (radius: number): Point => safePlace(world, radius, (at, range) => world.playersNear(at, range));
    for (const size of ["large", "medium"] as const) {
      const { radius } = SIZES[size];
      if (4 * radius > Math.min(space.width, space.height)) continue;
      const place = placeFor(radius);
      if (!terrain || terrain.fits(place.x, place.y, radius)) return [size, place];
    }
    return ["small", placeFor(SIZES.small.radius)];
  }

  #add(size: RockSize, place: Point, heading: number): void {
    const rock = this.#world.addThing(size, place);
    this.#launch(rock, heading, this.#speedOf(SIZES[size]) * this.#world.random.between(0.8, 1.2));
    this.rocks.add(rock);
  }

  #launch(rock: Thing, heading: number, speed: number): void {
    const { x, y } = directionOf(heading);
    rock.vx = x * speed;
    rock.vy = y * speed;
  }
}
