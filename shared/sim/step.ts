import { canonicalInput, type Input } from "./input.ts";
import { movePlayer } from "./movement.ts";
import { allowsMovement } from "./phase.ts";
import type { Player } from "./player.ts";
import { settlePlayers, settleThing, settleWorld } from "./settle.ts";
import { fire, flyShots } from "./shots.ts";
import { defaultResult } from "./standings.ts";
import type { World } from "./world.ts";

/** Advances the world by one tick. A player with no entry in `inputs` stands still and keeps its aim. */
export function step(world: World, inputs: ReadonlyMap<string, Readonly<Partial<Input>>>): void {
  const { mode, phase, players } = world;
  const playing = phase === "playing";
  world.tick++;
  // `join` and `leave` run between steps.
  settlePlayers(world);
  // Loops by index: in a function that is called so seldom and loops so long, V8 allocates for each turn of `for...of`.
  for (let at = 0; at < players.length; at++) takeInput(players[at], inputs.get(players[at].id));

  if (playing && mode.weapon) {
    for (let at = 0; at < players.length; at++) fire(world, mode.weapon, players[at]);
    if (flyShots(world, mode.weapon) > 0) settlePlayers(world);
  }
  for (let at = 0; at < players.length; at++) {
    const player = players[at];
    movePlayer(world.map, player, player.input, player.alive && allowsMovement(phase) ? player.speed : 0);
    player.standAt(player);
  }
  world.playersMoved();
  if (playing) {
    moveThings(world);
    world.timers.update(1);
    mode.tick?.(world);
  }
  if (playing || phase === "countdown") runClock(world);
  settlePlayers(world);
  settleWorld(world);
  for (let at = 0; at < players.length; at++) players[at].remember();
}

export { allowsMovement };

function takeInput({ input }: Player, sent: Readonly<Partial<Input>> | undefined): void {
  const { aim } = input;
  canonicalInput(sent ?? NOTHING, input);
  if (sent?.aim === undefined) input.aim = aim;
}

const NOTHING: Partial<Input> = {};

function moveThings(world: World): void {
  const { space } = world;
  for (const thing of world.things) {
    if (thing.vx === 0 && thing.vy === 0) continue;
    settleThing(world, thing);
    thing.x = space.confineX(thing.x + thing.vx);
    thing.y = space.confineY(thing.y + thing.vy);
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
