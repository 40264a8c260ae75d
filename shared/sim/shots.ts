import { PLAYER_RADIUS, SPEED_LIMIT } from "../map/scale.ts";
import type { Space } from "../space/space.ts";
import type { Point } from "../space/vector.ts";
import { TICKS_PER_PATCH } from "./constants.ts";
import { flightTicks, shotVelocity, timeOfContact } from "./flight.ts";
import type { Weapon } from "./mode.ts";
import type { Body } from "./movement.ts";
import { areEnemies, type Player } from "./player.ts";
import type { World } from "./world.ts";

/** A shot in flight. Its position is its origin, which never changes. */
export interface Shot extends Body {
  readonly shooter: Player;
  readonly aim: number;
  /** The tick at which it was at its origin. */
  readonly firedTick: number;
  /** It meets players where they were this many ticks ago, for its whole flight: it lives in its shooter's past. */
  readonly rewind: number;
  flownTicks: number;
  lifeTicks: number;
}

const candidates: Player[] = [];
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
    lifeTicks: flightTicks(world.map, weapon, shooter, velocity),
  };
  world.shots.push(shooter.lastShot);
  // A patch has room for one shot from each player.
  shooter.reloading = world.timers.start("reload", Math.max(TICKS_PER_PATCH, shooter.reloadTicks), () => {
    shooter.reloading = null;
  });
}

/** Sweeps every shot through one tick, drops those that end, and returns how many met an enemy. */
export function flyShots(world: World, weapon: Weapon): number {
  const { shots } = world;
  const stretch = stretchTicks(world.space, weapon);
  let kept = 0;
  const struck: [Shot, Player][] = [];
  for (const shot of shots) {
    const end = Math.min(shot.flownTicks + 1, shot.lifeTicks);
    let victim: Player | null = null;
    for (let from = shot.flownTicks; from < end && !victim; from += stretch) {
      victim = sweep(world, weapon, shot, from, stretch);
    }
    if (victim) {
      struck.push([shot, victim]);
    } else if (++shot.flownTicks < shot.lifeTicks) {
      shots[kept++] = shot;
    }
  }
  shots.length = kept;
  // Every shot is judged before any takes effect, so that the earlier joiner does not win a dead heat.
  for (const [shot, victim] of struck) {
    shot.shooter.hits++;
    shot.shooter.lastStruck = shot;
    if (victim.alive) world.mode.hit?.(world, shot.shooter, victim);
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

/** Finds the first enemy on a stretch of the flight, and ends the flight there. */
function sweep(world: World, weapon: Weapon, shot: Shot, from: number, ticks: number): Player | null {
  const { space } = world;
  const reach = weapon.radius + PLAYER_RADIUS;
  // Offsets are taken from the middle of the stretch, so that they lead to the copy of a player that it can meet.
  const half = ticks / 2;
  const middleX = shot.x + shot.vx * (from + half);
  const middleY = shot.y + shot.vy * (from + half);
  const radius = weapon.speed * half + reach + shot.rewind * SPEED_LIMIT;
  const count = world.index.query(middleX, middleY, radius, candidates);
  let victim: Player | null = null;
  let soonest = Math.min(ticks, shot.lifeTicks - from);
  for (let at = 0; at < count; at++) {
    const target = candidates[at];
    if (!target.alive || !areEnemies(shot.shooter, target)) continue;
    target.rewound(space, shot.rewind, seen);
    const dx = shot.vx * half + space.offsetX(middleX, seen.x);
    const dy = shot.vy * half + space.offsetY(middleY, seen.y);
    const time = timeOfContact(dx, dy, shot.vx, shot.vy, reach);
    if (time < soonest || (time === soonest && (!victim || target.order < victim.order))) {
      soonest = time;
      victim = target;
    }
  }
  if (victim) shot.lifeTicks = from + soonest;
  return victim;
}
