import {
  clamp,
  type EndlessGenerator,
  Generators,
  PLAYER_RADIUS,
  type Player,
  type Rect,
  type Thing,
  TICK_RATE,
  type World,
} from "../../toolkit.ts";

export type PickupKind = "shield" | "speed" | "rapid";

const WEIGHTS: [PickupKind, number][] = [
  ["shield", 3],
  ["speed", 4],
  ["rapid", 3],
];
const ZONE_SIDE = 600;
const MAX_ZONES = 256;
const FIRST_WAIT_SECONDS = { min: 1, max: 8 };
const WAIT_SECONDS = { min: 8, max: 16 };
/** One that nobody takes moves on, so that a place out of reach does not hold its zone for ever. */
const LIFE_SECONDS = 30;

/** Cuts a map into equal zones, near to square, which grow when there would be too many. */
function zonesOf({ x, y, width, height }: Rect): Rect[] {
  const side = Math.max(ZONE_SIDE, Math.sqrt((width * height) / MAX_ZONES));
  const columns = clamp(Math.round(width / side), 1, MAX_ZONES);
  const rows = clamp(Math.round(height / side), 1, Math.floor(MAX_ZONES / columns));
  return Array.from({ length: columns * rows }, (_, zone) => ({
    x: x + ((zone % columns) * width) / columns,
    y: y + (Math.floor(zone / columns) * height) / rows,
    width: width / columns,
    height: height / rows,
  }));
}

/** Keeps at most one pickup in each zone of the map, and hands it to the first player who touches it. */
export class Pickups {
  readonly #world: World;
  readonly #reach: number;
  readonly #kinds: EndlessGenerator<PickupKind>;
  readonly #fractions: EndlessGenerator<number>;
  readonly #zones = new Map<Thing, Rect>();

  constructor(world: World, radius: number) {
    this.#world = world;
    this.#reach = radius + PLAYER_RADIUS;
    this.#kinds = Generators.weighted(WEIGHTS, world.random.seed());
    this.#fractions = Generators.random(world.random.seed());
    for (const zone of zonesOf(world.space)) this.#schedule(zone, FIRST_WAIT_SECONDS);
  }

  /** Takes away each pickup that is being touched, and calls `give` with the nearest player. */
  collect(give: (player: Player, kind: PickupKind) => void): void {
    const world = this.#world;
    for (const thing of world.things) {
      const player = world.playersNear(thing, this.#reach)[0];
      if (!player) continue;
      this.#remove(thing, WAIT_SECONDS);
      give(player, thing.kind as PickupKind);
    }
  }

  #schedule(zone: Rect, { min, max }: typeof WAIT_SECONDS): void {
    const world = this.#world;
    world.timers.start("pickup due", (min + this.#fractions.next() * (max - min)) * TICK_RATE, () => {
      const thing = world.addThing(this.#kinds.next(), world.randomPlace(zone));
      this.#zones.set(thing, zone);
      world.timers.start("pickup fades", LIFE_SECONDS * TICK_RATE, () => this.#remove(thing, FIRST_WAIT_SECONDS));
    });
  }

  #remove(thing: Thing, wait: typeof WAIT_SECONDS): void {
    const zone = this.#zones.get(thing);
    if (!zone) return;
    this.#zones.delete(thing);
    this.#world.removeThing(thing);
    this.#schedule(zone, wait);
  }
}
