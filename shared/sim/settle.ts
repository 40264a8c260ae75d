import { SPEED_LIMIT } from "../map/scale.ts";
import { STEPS_PER_UNIT, snap, snapTowardZero } from "../space/exact.ts";
import type { Point } from "../space/vector.ts";
import { MAX_MASS, MAX_RADIUS, MAX_TEAMS, MIN_MASS, MIN_RADIUS, VELOCITY_LIMIT } from "./constants.ts";
import { MEMORY_LIMIT } from "./custom-move.ts";
import { MEMORY_SIZE, snapHeading } from "./mover.ts";
import type { Player } from "./player.ts";
import { SHOWN_LIMITS } from "./shown.ts";
import { standingPlace } from "./spawning.ts";
import type { Thing } from "./thing.ts";
import { exactRadius } from "./thing-kind.ts";
import type { World } from "./world.ts";

// Hooks write to plain fields, so this is where what they wrote is checked and made exact, before anything reads it.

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
  const vx = snapTowardZero(checkRange(world, body, "vx", body.vx, -VELOCITY_LIMIT, VELOCITY_LIMIT));
  const vy = snapTowardZero(checkRange(world, body, "vy", body.vy, -VELOCITY_LIMIT, VELOCITY_LIMIT));
  Object.assign(body, { vx, vy });
}

/** Checks a point that a mode gave. `purpose` says what it is for. */
export function checkPlace(world: World, purpose: string, place: Point): Point {
  checkRange(world, purpose, "x", place?.x);
  checkRange(world, purpose, "y", place?.y);
  return place;
}

export function settleSize(world: World, body: Player | Thing, solid = true): void {
  const [least, most] = solid ? [MIN_RADIUS, MAX_RADIUS] : [0, ANY];
  body.radius = exactRadius(checkRange(world, body, "radius", body.radius, least, most));
  body.mass = snap(checkRange(world, body, "mass", body.mass, MIN_MASS, MAX_MASS));
}

function checkShown(world: World, body: Player | Thing): void {
  const { usedShown: shown } = body;
  const { keys, keyLength, textLength } = SHOWN_LIMITS;
  if (typeof shown !== "object" || Array.isArray(shown)) refuse(world, body, "shown", shown, "an object");
  let count = 0;
  for (const key in shown) {
    const value = shown[key];
    if (value === undefined) continue;
    const small = typeof value === "string" ? value.length <= textLength : typeof value === "boolean";
    if (key.length > keyLength)
      refuse(world, body, `shown.${key}`, value, `under a key of at most ${keyLength} characters`);
    if (key in Object.prototype) refuse(world, body, `shown.${key}`, value, "under a key that objects do not all have");
    if (++count > keys) refuse(world, body, `shown.${key}`, value, `one of at most ${keys} values`);
    if (small || Number.isFinite(value)) continue;
    refuse(
      world,
      body,
      `shown.${key}`,
      value,
      `true, false, a finite number or text of at most ${textLength} characters`,
    );
  }
}

function settleMemory(world: World, player: Player): void {
  const { memory } = player;
  if (memory.length !== MEMORY_SIZE) refuse(world, player, "memory.length", memory.length, String(MEMORY_SIZE));
  for (let at = 0; at < MEMORY_SIZE; at++) {
    memory[at] = snap(checkRange(world, player, `memory[${at}]`, memory[at], -MEMORY_LIMIT, MEMORY_LIMIT));
  }
}

export function settlePlayer(world: World, player: Player): void {
  if (!player.isSettled()) {
    checkRange(world, player, "x", player.x);
    checkRange(world, player, "y", player.y);
    settleSize(world, player);
    player.standAt(standingPlace(world.map, player, player.radius));
    world.index.invalidate();
    world.physics.noteWrittenMove();
  }
  const { kind } = world.physics.movement;
  if (kind === "forward") player.heading = snapHeading(checkRange(world, player, "heading", player.heading));
  if (kind === "custom") settleMemory(world, player);
  if (player.usedShown !== null) checkShown(world, player);
  if (hasNewNumbers(player)) settleNumbers(world, player);
}

function hasNewNumbers(player: Player): boolean {
  const { lastChecked: checked } = player;
  return (
    player.vx !== checked.vx ||
    player.vy !== checked.vy ||
    player.speed !== checked.speed ||
    player.reloadTicks !== checked.reloadTicks ||
    player.health !== checked.health ||
    player.score !== checked.score ||
    player.team !== checked.team ||
    player.alive !== checked.alive
  );
}

function settleNumbers(world: World, player: Player): void {
  const { lastChecked: checked } = player;
  settleVelocity(world, player);
  checked.vx = player.vx;
  checked.vy = player.vy;
  checked.speed = player.speed = snap(checkRange(world, player, "speed", player.speed, 0, SPEED_LIMIT));
  checked.reloadTicks = player.reloadTicks = Math.ceil(checkRange(world, player, "reloadTicks", player.reloadTicks, 0));
  checked.health = checkRange(world, player, "health", player.health);
  checked.score = checkRange(world, player, "score", player.score);
  checkTeam(world, player);
  checked.team = player.team;
  if (typeof player.alive !== "boolean") refuse(world, player, "alive", player.alive, "true or false");
  checked.alive = player.alive;
}

export function settlePlayers(world: World): void {
  const { players } = world;
  for (let at = 0; at < players.length; at++) settlePlayer(world, players[at]);
}

export function settleThing(world: World, thing: Thing): void {
  const { settled, ofKind } = thing;
  settleVelocity(world, thing);
  checkTeam(world, thing);
  settleSize(world, thing, ofKind.solid);
  if (
    thing.x !== settled.x ||
    thing.y !== settled.y ||
    thing.radius !== settled.radius ||
    thing.mass !== settled.mass
  ) {
    const wanted = { x: snap(checkRange(world, thing, "x", thing.x)), y: snap(checkRange(world, thing, "y", thing.y)) };
    Object.assign(thing, ofKind.solid ? standingPlace(world.map, wanted, thing.radius) : world.space.confine(wanted));
    thing.asleep = false;
    // A new thing has been nowhere, and its distance from there is NaN.
    if (!(world.space.distance(settled, thing) <= VELOCITY_LIMIT)) thing.jumped();
    else if (ofKind.shootable) world.physics.noteWrittenMove();
    if (world.things.has(thing)) world.thingSet.moved();
  }
  thing.markSettled();
}

export function settleThings(world: World): void {
  const { list } = world.thingSet;
  for (let at = 0; at < list.length; at++) {
    const thing = list[at];
    if (!thing.isSettled()) settleThing(world, thing);
    if (thing.usedShown !== null) checkShown(world, thing);
  }
}

/** Everything but the players. */
export function settleWorld(world: World): void {
  const { teamScores, info, mode } = world;
  settleThings(world);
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
