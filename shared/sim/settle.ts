import { SPEED_LIMIT } from "../map/scale.ts";
import { STEPS_PER_UNIT, snap, snapTowardZero } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";
import { MAX_TEAMS } from "./constants.ts";
import type { Player } from "./player.ts";
import { standingPlace } from "./spawning.ts";
import type { Thing } from "./thing.ts";
import type { World } from "./world.ts";

// Hooks write to plain fields, so this is where what they wrote is checked and made exact, before anything reads it.

/** The fastest that the wire's velocity field can carry. */
const VELOCITY_LIMIT = 127;
const ANY = Number.MAX_SAFE_INTEGER;

type Owner = Player | Thing | string;

function refuse(world: World, owner: Owner, field: string, value: unknown, expected: string): never {
  const whose =
    typeof owner === "string" ? owner : "kind" in owner ? `a "${owner.kind}" thing` : `player "${owner.name}"`;
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new RangeError(`mode ${world.mode.name} set the ${field} of ${whose} to ${shown}: it must be ${expected}`);
}

function checkRange(world: World, owner: Owner, field: string, value: number, min = -ANY, max = ANY): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  const expected = min === -ANY ? "a finite number" : `a number from ${min} ${max === ANY ? "up" : `to ${max}`}`;
  return refuse(world, owner, field, value, expected);
}

function checkTeam(world: World, owner: Player | Thing): void {
  const last = world.mode.teams || MAX_TEAMS;
  if (Number.isInteger(owner.team) && owner.team >= 0 && owner.team <= last) return;
  refuse(world, owner, "team", owner.team, `a whole number from 0 to ${last}`);
}

/** Whether settling would leave a velocity as it is. Nearly always so, and asking boxes no number. */
function isExactVelocity(value: number): boolean {
  return (
    typeof value === "number" &&
    Math.abs(value) <= VELOCITY_LIMIT &&
    Math.trunc(value * STEPS_PER_UNIT) === value * STEPS_PER_UNIT &&
    !Object.is(value, -0)
  );
}

function settleVelocity(world: World, body: Player | Thing): void {
  if (isExactVelocity(body.vx) && isExactVelocity(body.vy)) return;
  body.vx = snapTowardZero(checkRange(world, body, "vx", body.vx, -VELOCITY_LIMIT, VELOCITY_LIMIT));
  body.vy = snapTowardZero(checkRange(world, body, "vy", body.vy, -VELOCITY_LIMIT, VELOCITY_LIMIT));
}

/** Checks a point that a mode gave. `purpose` says what it is for. */
export function checkPlace(world: World, purpose: string, place: Point): Point {
  checkRange(world, purpose, "x", place?.x);
  checkRange(world, purpose, "y", place?.y);
  return place;
}

export function settlePlayer(world: World, player: Player): void {
  if (!player.isSettled()) {
    checkRange(world, player, "x", player.x);
    checkRange(world, player, "y", player.y);
    player.standAt(standingPlace(world.map, player));
    world.playersMoved();
  }
  settleVelocity(world, player);
  player.speed = snap(checkRange(world, player, "speed", player.speed, 0, SPEED_LIMIT));
  player.reloadTicks = Math.ceil(checkRange(world, player, "reloadTicks", player.reloadTicks, 0));
  checkRange(world, player, "health", player.health);
  checkRange(world, player, "score", player.score);
  checkTeam(world, player);
  if (typeof player.alive !== "boolean") refuse(world, player, "alive", player.alive, "true or false");
}

export function settlePlayers(world: World): void {
  for (const player of world.players) settlePlayer(world, player);
}

export function settleThing(world: World, thing: Thing): void {
  settleVelocity(world, thing);
  thing.x = world.space.confineX(snap(checkRange(world, thing, "x", thing.x)));
  thing.y = world.space.confineY(snap(checkRange(world, thing, "y", thing.y)));
  checkTeam(world, thing);
}

/** Everything but the players. */
export function settleWorld(world: World): void {
  const { teamScores, info, mode } = world;
  for (const thing of world.things) settleThing(world, thing);
  const length = mode.teams ? mode.teams + 1 : 0;
  if (teamScores.length !== length) {
    refuse(world, "teamScores", "length", teamScores.length, `${length}, as the mode has ${mode.teams ?? 0} teams`);
  }
  for (let team = 0; team < length; team++) checkRange(world, `team ${team}`, "score", teamScores[team]);
  for (const [label, value] of info) {
    if (typeof label !== "string") refuse(world, "an info entry", "label", label, "text");
    if (typeof value === "string" || Number.isFinite(value)) continue;
    refuse(world, `info "${label}"`, "value", value, "text or a finite number");
  }
}
