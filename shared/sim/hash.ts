import { PLAYER_RADIUS } from "../map/scale.ts";
import { buttonBits } from "./input.ts";
import type { Player } from "./player.ts";
import type { Shown } from "./shown.ts";
import type { World } from "./world.ts";

// Replays store these hashes, so a change to what is hashed, or how, needs a new replay format version.
// What a mode does not use adds nothing, so replays of format 1 keep their hashes.

const bits = new DataView(new ArrayBuffer(8));
const running = new Int32Array(1);

function word(value: number): void {
  const mixed = Math.imul(running[0] ^ value, 0x01000193);
  running[0] = mixed ^ (mixed >>> 15);
}

function pair(first: number, second: number): void {
  bits.setFloat64(0, first + 0);
  word(bits.getInt32(0));
  word(bits.getInt32(4));
  bits.setFloat64(0, second + 0);
  word(bits.getInt32(0));
  word(bits.getInt32(4));
}

function text(value: string): void {
  for (let at = 0; at < value.length; at++) word(value.charCodeAt(at));
  word(value.length);
}

function shown(values: Shown): void {
  for (const key in values) {
    if (values[key] === undefined) continue;
    text(key);
    text(String(values[key]));
  }
}

function body({ mode, physics }: World, player: Player): void {
  const { kind } = physics.movement;
  if (player.radius !== PLAYER_RADIUS || player.mass !== 1) pair(player.radius, player.mass);
  if (player.pushX !== 0 || player.pushY !== 0) pair(player.pushX, player.pushY);
  if (kind === "forward") pair(player.heading, 0);
  if (kind === "custom") for (const value of player.memory) pair(value, player.touchBits);
  if (mode.buttons) word(buttonBits(mode.buttons, player.input.buttons));
  if (player.usedShown) shown(player.usedShown);
}

/** Like `hashWorld` without the painted cells, so that its cost does not grow with the map. */
export function hashBodies(world: World): number {
  running[0] = 0x811c9dc5;
  text(world.phase);
  pair(world.tick, world.ticksLeft);
  for (const score of world.teamScores) pair(score, 0);
  for (const player of world.players) {
    const { input } = player;
    text(player.id);
    pair(player.x, player.y);
    pair(player.vx, player.vy);
    pair(player.health, player.score);
    pair(player.speed, player.reloadTicks);
    pair(input.moveX, input.moveY);
    pair(input.aim, input.rewind);
    word(player.team * 4 + (player.alive ? 2 : 0) + (input.fire ? 1 : 0));
    word(player.life);
    word(player.hits);
    if (player.effects.size > 0) for (const name of player.effects.keys()) text(name);
    body(world, player);
  }
  for (const thing of world.things) {
    text(thing.kind);
    pair(thing.x, thing.y);
    pair(thing.vx, thing.vy);
    word(thing.team);
    if (thing.radius !== thing.ofKind.radius || thing.mass !== thing.ofKind.mass) pair(thing.radius, thing.mass);
    if (thing.usedShown) shown(thing.usedShown);
  }
  for (const shot of world.shots) {
    pair(shot.x, shot.y);
    pair(shot.vx, shot.vy);
    pair(shot.flownTicks, shot.rewind);
  }
  if (world.ground.digest !== 0) word(world.ground.digest);
  return running[0] >>> 0;
}

/** A 32-bit digest of everything in a world that players can see or feel. Equal in every engine for equal worlds. */
export function hashWorld(world: World): number {
  hashBodies(world);
  const paint = world.usedPaint ?? [];
  for (let cell = 0; cell < paint.length; cell++) if (paint[cell] !== 0) word(cell * 16 + paint[cell]);
  return running[0] >>> 0;
}
