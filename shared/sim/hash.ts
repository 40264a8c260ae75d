import type { World } from "./world.ts";

const bits = new DataView(new ArrayBuffer(8));

/** A 32-bit digest of everything in a world that players can see or feel. Equal in every engine for equal worlds. */
export function hashWorld(world: World): number {
  let hash = 0x811c9dc5;
  const word = (value: number): void => {
    hash = Math.imul(hash ^ value, 0x01000193);
    hash ^= hash >>> 15;
  };
  const numbers = (...values: number[]): void => {
    for (const value of values) {
      bits.setFloat64(0, value + 0);
      word(bits.getUint32(0));
      word(bits.getUint32(4));
    }
  };
  const text = (value: string): void => {
    for (let at = 0; at < value.length; at++) word(value.charCodeAt(at));
    word(value.length);
  };

  text(world.phase);
  numbers(world.tick, world.ticksLeft, ...world.teamScores);
  for (const player of world.players) {
    const { x, y, vx, vy, team, health, score, speed, reloadTicks, life, hits, input } = player;
    text(player.id);
    numbers(x, y, vx, vy, team, health, score, speed, reloadTicks, life, hits, Number(player.alive));
    numbers(input.moveX, input.moveY, input.aim, Number(input.fire), input.rewind);
    for (const name of player.effects.keys()) text(name);
  }
  for (const { kind, x, y, vx, vy, team } of world.things) {
    text(kind);
    numbers(x, y, vx, vy, team);
  }
  for (const { x, y, vx, vy, flownTicks, rewind } of world.shots) numbers(x, y, vx, vy, flownTicks, rewind);
  for (const { remaining } of world.timers.activeTokens) numbers(remaining);
  world.usedPaint?.forEach((value, cell) => {
    if (value !== 0) word(cell * 16 + value);
  });
  return hash >>> 0;
}
