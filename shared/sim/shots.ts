import { PLAYER_RADIUS } from "../map/scale.ts";
import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";
import { TICKS_PER_PATCH } from "./constants.ts";
import { flightTicks, shotVelocity, timeOfContact } from "./flight.ts";
import type { Body } from "./mover.ts";
import { areEnemies, type Player } from "./player.ts";
import type { Weapon } from "./rules.ts";
import { Thing } from "./thing.ts";
import type { World } from "./world.ts";

/** A shot in flight. Its position is its origin, which never changes. */
export interface Shot extends Body {
  readonly shooter: Player;
  readonly aim: number;
  /** The tick at which it was at its origin. */
  readonly firedTick: number;
  /** It meets bodies where they were this many ticks ago, for its whole flight: it lives in its shooter's past. */
  readonly rewind: number;
  flownTicks: number;
  lifeTicks: number;
  /** What it met, if it has. */
  victim: Player | Thing | null;
}

type Target = Player | Thing;

const candidates: Target[] = [];
const seen: Point = { x: 0, y: 0 };

/** Runs before movement, so that a shot leaves from where its shooter was drawn when the button went down. */
export function fire(world: World, weapon: Weapon, shooter: Player): void {
  if (!shooter.input.fire || !shooter.alive || shooter.reloading) return;
  const { aim, rewind } = shooter.input;
  const velocity = shotVelocity(weapon, aim);
  shooter.lastShot = {
    x: shooter.x,
    y: shooter.y,
    vx: velocity.x,
    vy: velocity.y,
    shooter,
    aim,
    firedTick: world.tick - 1,
    rewind,
    flownTicks: 0,
    victim: null,
    lifeTicks: flightTicks(world.map, weapon, shooter, velocity),
  };
  world.shots.push(shooter.lastShot);
  // A patch has room for one shot from each player.
  shooter.reloading = world.timers.start("reload", Math.max(TICKS_PER_PATCH, shooter.reloadTicks), () => {
    shooter.reloading = null;
  });
}

/** Sweeps every shot through one tick, drops those that end, and returns how many met an enemy or a thing. */
export function flyShots(world: World, weapon: Weapon): number {
  const { shots } = world;
  if (world.ground.shotsAreStale) retraceShots(world, weapon);
  world.ground.shotsAreStale = false;
  const stretch = stretchTicks(world.space, weapon);
  let kept = 0;
  const struck: Shot[] = [];
  for (const shot of shots) {
    const end = Math.min(shot.flownTicks + 1, shot.lifeTicks);
    let victim: Target | null = null;
    for (let from = shot.flownTicks; from < end && !victim; from += stretch) {
      victim = sweep(world, weapon, shot, from, stretch);
    }
    if (victim) {
      shot.victim = victim;
      struck.push(shot);
    } else if (++shot.flownTicks < shot.lifeTicks) {
      shots[kept++] = shot;
    }
  }
  shots.length = kept;
  // Every shot is judged before any takes effect, so that the earlier joiner does not win a dead heat.
  for (const shot of struck) {
    const { victim } = shot;
    shot.shooter.hits++;
    shot.shooter.lastStruck = shot;
    if (!(victim instanceof Thing)) {
      if (victim?.alive) world.mode.hit?.(world, shot.shooter, victim);
    } else if (world.things.has(victim)) {
      world.mode.hitThing?.(world, shot.shooter, victim);
    }
  }
  return struck.length;
}

/**
 * The part of a tick to sweep at once: all of it, unless the map is so small that a shot could pass two copies of one
 * player. It is a power of two, which keeps positions exact.
 */
function stretchTicks({ width, height }: Space, { speed, radius }: Weapon): number {
  const room = Math.max(PLAYER_RADIUS, Math.min(width, height) - 2 * (radius + PLAYER_RADIUS));
  let ticks = 1;
  while (speed * ticks > room) ticks /= 2;
  return ticks;
}

/** A wall has come or gone, so each shot's end is found anew. One whose shooter has left stays ended. */
function retraceShots({ shots, map, space }: World, weapon: Weapon): void {
  for (const shot of shots) {
    const { flownTicks, vx, vy } = shot;
    if (shot.lifeTicks === 0) continue;
    const place = space.confine({ x: shot.x + vx * flownTicks, y: shot.y + vy * flownTicks });
    const range = weapon.range - weapon.speed * flownTicks;
    shot.lifeTicks = flownTicks + flightTicks(map, { ...weapon, range }, place, { x: vx, y: vy });
  }
}

/** Players come before things, and the older before the newer, so that a tie ends alike all over the map. */
function comesFirst(target: Target, other: Target): boolean {
  if (target instanceof Thing) return other instanceof Thing && target.id < other.id;
  return other instanceof Thing || target.order < other.order;
}

/** Finds the first enemy or shootable thing on a stretch of the flight, and ends the flight there. */
function sweep(world: World, weapon: Weapon, shot: Shot, from: number, ticks: number): Target | null {
  const { space, physics } = world;
  // Offsets are taken from the middle of the stretch, so that they lead to the copy of a body that it can meet.
  const half = ticks / 2;
  const middleX = shot.x + shot.vx * (from + half);
  const middleY = shot.y + shot.vy * (from + half);
  const radius = weapon.speed * half + weapon.radius + shot.rewind * physics.longestMove;
  let count = world.index.candidates(middleX, middleY, radius, candidates as Player[]);
  if (physics.hasShootables) count = world.thingSet.candidates(middleX, middleY, radius, candidates, count);
  let victim: Target | null = null;
  let soonest = Math.min(ticks, shot.lifeTicks - from);
  for (let at = 0; at < count; at++) {
    const target = candidates[at];
    const fair = target instanceof Thing || (target.alive && areEnemies(shot.shooter, target));
    if (!fair || !target.rewindTrail) continue;
    target.rewindTrail.rewound(space, shot.rewind, seen);
    const dx = shot.vx * half + space.offsetX(middleX, seen.x);
    const dy = shot.vy * half + space.offsetY(middleY, seen.y);
    const time = timeOfContact(dx, dy, shot.vx, shot.vy, weapon.radius + target.radius);
    if (time < soonest || (time === soonest && (!victim || comesFirst(target, victim)))) {
      soonest = time;
      victim = target;
    }
  }
  if (victim) shot.lifeTicks = from + soonest;
  return victim;
}
