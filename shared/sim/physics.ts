import type { GameMap } from "../map/game-map.ts";
import { SPEED_LIMIT } from "../map/scale.ts";
import { snapTowardZero } from "../space/exact.ts";
import { lengthOf, type Point } from "../space/vector.ts";
import { VELOCITY_LIMIT } from "./constants.ts";
import type { Contact } from "./contact.ts";
import { Contacts } from "./contacts.ts";
import type { CustomMove } from "./custom-move.ts";
import { cutTo, fadePush, hasInertia, setPush, steer } from "./movement.ts";
import type { Mover } from "./mover.ts";
import { allowsMovement } from "./phase.ts";
import type { Movement, Rules } from "./rules.ts";
import { Solid } from "./solid.ts";
import { bodyOfKind, type ThingBody, type ThingKind, type ThingRules } from "./thing-kind.ts";
import { wallSides } from "./touching.ts";
import { fitMove, rebound } from "./walls.ts";

/** A thing that has met another and is slower than this stops, so that a pile comes to rest. */
const RESTING_SPEED = 1 / 8;

/**
 * Moves bodies through one tick. The world calls it on all of them, and a client's prediction on those near its player.
 * Ties are broken by the order of the lists: players as they joined, and things as they were added.
 */
export class Physics {
  readonly movement: Movement;
  /** The things that the last step changed. */
  readonly movedThings: ThingBody[] = [];
  readonly hasShootables: boolean;
  /** No move so far was longer, which tells a rewound shot how far to look. */
  longestMove = 0;
  readonly #custom: CustomMove | undefined;
  readonly #playersMeet: boolean;
  readonly #kinds: Map<string, ThingKind>;
  readonly hasSolids: boolean;
  readonly #inertial: boolean;
  /** Reused from tick to tick. */
  readonly #pool: Solid[] = [];
  readonly #solids: Solid[] = [];
  readonly #awake: Solid[] = [];
  /** Stands for each player in turn where nothing is solid. */
  readonly #alone = new Solid(0);
  #contacts: Contacts | undefined;

  /** `custom` is needed for a custom movement, and only for that. */
  constructor(rules: Pick<Rules, "movement" | "solid"> & ThingRules, custom?: CustomMove) {
    this.movement = rules.movement ?? { kind: "direct" };
    this.#custom = custom;
    this.#playersMeet = rules.solid === true;
    this.#kinds = new Map(Object.keys(rules.things ?? {}).map((kind) => [kind, bodyOfKind(rules, kind)]));
    this.hasSolids = this.#playersMeet || [...this.#kinds.values()].some(({ solid }) => solid);
    this.hasShootables = [...this.#kinds.values()].some(({ shootable }) => shootable);
    this.#inertial = hasInertia(this.movement);
  }

  /** The pairs that met in the last step. Of a player and a thing, the player is first. */
  *meetings(): Iterable<[Mover | ThingBody, Mover | ThingBody]> {
    const bodyOf = ({ mover, thing }: Solid): Mover | ThingBody => mover ?? (thing as ThingBody);
    for (const { met, a, b } of this.#contacts?.list ?? NO_CONTACTS) if (met) yield [bodyOf(a), bodyOf(b)];
  }

  kindOf(name: string): ThingKind {
    return this.#kinds.get(name) as ThingKind;
  }

  /** Players move while `waiting` and `playing`, and things only while `playing`. */
  step(map: GameMap, movers: readonly Mover[], things: readonly ThingBody[], phase: string): void {
    const moving = allowsMovement(phase);
    let count = 0;
    this.#awake.length = this.movedThings.length = 0;
    // Loops by index: in a function that is called so seldom and loops so long, V8 allocates for each turn of `for...of`.
    for (let at = 0; at < movers.length; at++) {
      const mover = movers[at];
      if (!moving || !mover.alive) {
        this.#hold(mover);
      } else if (this.hasSolids) {
        this.#awake.push(this.#planMover(map, mover, this.#solidAt(count++)));
      } else {
        this.#finishMover(map, mover, this.#planMover(map, mover, this.#alone));
      }
    }
    if (phase === "playing") count = this.#planThings(map, things, count);
    if (this.hasSolids) this.#moveSolids(map, count);
  }

  #solidAt(rank: number): Solid {
    this.#pool[rank] ??= new Solid(rank);
    this.#solids[rank] = this.#pool[rank];
    return this.#pool[rank];
  }

  /** The last move is nothing, but a ship that is paused keeps its velocity for afterwards. */
  #hold(mover: Mover): void {
    if (!mover.alive) mover.pushX = mover.pushY = 0;
    else if (this.#inertial) setPush(mover, mover.vx + mover.pushX, mover.vy + mover.pushY);
    mover.vx = mover.vy = 0;
  }

  #planMover(map: GameMap, mover: Mover, solid: Solid): Solid {
    const { move, velocity, walk } = solid;
    solid.begin(mover);
    solid.mover = mover;
    solid.walks = !this.#inertial;
    steer(map, this.movement, mover, walk, this.#custom);
    copy(walk, move);
    if (solid.walks && (mover.pushX !== 0 || mover.pushY !== 0)) {
      velocity.x = mover.pushX;
      velocity.y = mover.pushY;
      move.x += velocity.x;
      move.y += velocity.y;
      cutTo(move, VELOCITY_LIMIT);
    }
    fitMove(map, solid, move);
    if (!solid.walks) copy(move, velocity);
    return solid;
  }

  #finishMover(map: GameMap, mover: Mover, { move, velocity, walks, touchBits }: Solid): void {
    mover.x = map.space.confineX(mover.x + move.x);
    mover.y = map.space.confineY(mover.y + move.y);
    mover.vx = move.x;
    mover.vy = move.y;
    this.#noteMove(move.x, move.y);
    if (!walks) setPush(mover, velocity.x - move.x, velocity.y - move.y);
    else if (velocity.x === 0 && velocity.y === 0) mover.pushX = mover.pushY = 0;
    else fadePush(mover, velocity);
    if (this.movement.kind !== "direct") mover.touchBits = touchBits | wallSides(map, mover);
  }

  /** Moves the things that are not solid at once, and returns the count of solids. */
  #planThings(map: GameMap, things: readonly ThingBody[], firstRank: number): number {
    let count = firstRank;
    let name = "";
    let kind: ThingKind | undefined;
    for (let at = 0; at < things.length; at++) {
      const thing = things[at];
      if (!kind || thing.kind !== name) {
        name = thing.kind;
        kind = this.kindOf(name);
      }
      const moves = thing.vx !== 0 || thing.vy !== 0;
      if (kind.solid) {
        const solid = this.#solidAt(count++);
        solid.begin(thing);
        solid.thing = thing;
        solid.bounce = kind.bounce;
        if (moves) planThing(map, thing, solid);
        if (moves || !thing.asleep) this.#awake.push(solid);
      } else if (moves) {
        thing.x = map.space.confineX(thing.x + thing.vx);
        thing.y = map.space.confineY(thing.y + thing.vy);
        if (kind.shootable) this.#noteMove(thing.vx, thing.vy);
        this.#drag(thing, kind);
      }
    }
    return count;
  }

  #moveSolids(map: GameMap, count: number): void {
    const solids = this.#solids;
    solids.length = count;
    if (this.#contacts?.space !== map.space) this.#contacts = new Contacts(map.space, solids, this.#playersMeet);
    this.#contacts.resolve(map, this.#awake);
    for (let at = 0; at < count; at++) {
      const solid = solids[at];
      if (solid.mover) this.#finishMover(map, solid.mover, solid);
      // One that never looked for neighbours lay asleep, and nothing met it.
      else if (solid.searchedMove >= 0) this.#finishThing(map, solid.thing as ThingBody, solid);
    }
  }

  #finishThing({ space }: GameMap, thing: ThingBody, { move, velocity, touchBits }: Solid): void {
    const rests = touchBits !== 0 && lengthOf(velocity.x, velocity.y) < RESTING_SPEED;
    cutTo(velocity, rests ? 0 : VELOCITY_LIMIT);
    thing.x = space.confineX(thing.x + move.x);
    thing.y = space.confineY(thing.y + move.y);
    thing.vx = velocity.x;
    thing.vy = velocity.y;
    this.#noteMove(move.x, move.y);
    thing.asleep = touchBits === 0 && move.x === 0 && move.y === 0;
    this.#drag(thing, this.kindOf(thing.kind));
  }

  /** A mode has written a position, which is taken for a move at the limit of a player's speed. */
  noteWrittenMove(): void {
    this.#noteMove(SPEED_LIMIT, 0);
  }

  #noteMove(x: number, y: number): void {
    if (x * x + y * y > this.longestMove * this.longestMove) this.longestMove = lengthOf(x, y);
  }

  #drag(thing: ThingBody, { drag }: ThingKind): void {
    thing.vx = snapTowardZero(thing.vx * (1 - drag));
    thing.vy = snapTowardZero(thing.vy * (1 - drag));
    this.movedThings.push(thing);
  }
}

const NO_CONTACTS: readonly Contact[] = [];

function copy(from: Point, to: Point): void {
  to.x = from.x;
  to.y = from.y;
}

function planThing(map: GameMap, thing: ThingBody, solid: Solid): void {
  const { move, velocity } = solid;
  velocity.x = thing.vx;
  velocity.y = thing.vy;
  cutTo(velocity, VELOCITY_LIMIT);
  copy(velocity, move);
  rebound(map, solid, velocity, solid.bounce);
  fitMove(map, solid, move);
}
