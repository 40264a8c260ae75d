import { snap, snapTowardZero } from "../space/exact.ts";
import { clamp } from "../space/vector.ts";
import { PLAYER_RADIUS, SPEED_LIMIT } from "./constants.ts";
import { canonicalInput, type Input } from "./input.ts";
import { movePlayer } from "./movement.ts";
import type { Player } from "./player.ts";
import { fire, flyShots } from "./shots.ts";
import { defaultResult } from "./standings.ts";
import type { World } from "./world.ts";

/** The fastest thing that the wire's velocity field can carry. */
const THING_SPEED_LIMIT = 127;

/** Advances the world by one tick. A player with no entry in `inputs` stands still and keeps its aim. */
export function step(world: World, inputs: ReadonlyMap<string, Readonly<Partial<Input>>>): void {
  const { mode, phase, players } = world;
  const playing = phase === "playing";
  world.tick++;
  for (const player of players) takeInput(player, inputs.get(player.id));

  if (playing && mode.weapon) {
    for (const player of players) fire(world, mode.weapon, player);
    flyShots(world, mode.weapon);
  }
  for (const player of players) {
    movePlayer(world.map, player, player.input, player.alive && allowsMovement(phase) ? player.speed : 0);
  }
  world.playersMoved();
  if (playing) {
    moveThings(world);
    world.timers.update(1);
    mode.tick?.(world);
  }
  settle(world);
  if (playing || phase === "countdown") runClock(world);
}

export function allowsMovement(phase: string): boolean {
  return phase === "playing" || phase === "waiting";
}

function takeInput({ input }: Player, sent: Readonly<Partial<Input>> | undefined): void {
  const { aim } = input;
  canonicalInput(sent ?? NOTHING, input);
  if (sent?.aim === undefined) input.aim = aim;
}

const NOTHING: Partial<Input> = {};

function moveThings(world: World): void {
  for (const thing of world.things) {
    thing.x += thing.vx;
    thing.y += thing.vy;
  }
  settleThings(world);
}

/** Whatever a mode wrote, every position ends the tick exact and inside the map. One that is not finite throws. */
function settle(world: World): void {
  const { space } = world;
  for (const player of world.players) {
    player.x = space.confineX(snap(player.x), PLAYER_RADIUS);
    player.y = space.confineY(snap(player.y), PLAYER_RADIUS);
    player.speed = snap(clamp(player.speed, 0, SPEED_LIMIT));
    player.remember();
  }
  world.playersMoved();
  settleThings(world);
}

function settleThings({ things, space }: World): void {
  for (const thing of things) {
    thing.x = space.confineX(snap(thing.x));
    thing.y = space.confineY(snap(thing.y));
    thing.vx = snapTowardZero(clamp(thing.vx, -THING_SPEED_LIMIT, THING_SPEED_LIMIT));
    thing.vy = snapTowardZero(clamp(thing.vy, -THING_SPEED_LIMIT, THING_SPEED_LIMIT));
  }
}

function runClock(world: World): void {
  const { mode } = world;
  world.ticksLeft--;
  if (world.phase === "countdown") {
    if (world.ticksLeft > 0) return;
    world.phase = "playing";
    world.ticksLeft = world.matchTicks;
  } else if (!mode.endless && (world.ticksLeft <= 0 || mode.isOver?.(world))) {
    world.phase = "finished";
    world.ticksLeft = 0;
    world.result = String(mode.result?.(world) ?? defaultResult(world));
  }
}
