import { buttonBits, buttonsOf, canonicalInput, type Input } from "./input.ts";
import type { Player } from "./player.ts";
import { settlePlayer, settlePlayers, settleThings, settleWorld } from "./settle.ts";
import { fire, flyShots } from "./shots.ts";
import { defaultResult } from "./standings.ts";
import { Thing } from "./thing.ts";
import type { World } from "./world.ts";

const NOTHING: Partial<Input> = {};

/** Advances the world by one tick. A player with no entry in `inputs` presses nothing and keeps its aim. */
export function step(world: World, inputs: ReadonlyMap<string, Readonly<Partial<Input>>>): void {
  const { mode, phase, players } = world;
  const playing = phase === "playing";
  world.tick++;
  // `join` and `leave` run between steps, and may have written anything.
  settleThings(world);
  // Loops by index: in a function that is called so seldom and loops so long, V8 allocates for each turn of `for...of`.
  for (let at = 0; at < players.length; at++) {
    settlePlayer(world, players[at]);
    takeInput(world, players[at], inputs.get(players[at].id) ?? NOTHING);
  }

  if (playing && mode.weapon) {
    for (let at = 0; at < players.length; at++) fire(world, mode.weapon, players[at]);
    if (flyShots(world, mode.weapon) > 0) {
      settlePlayers(world);
      settleThings(world);
    }
  }
  moveBodies(world);
  const mayHaveWritten = Boolean(mode.touch || mode.tick || mode.isOver || mode.result) || world.timers.isActive;
  if (playing) {
    world.thingRoutes.beginTick();
    if (mode.touch) reportMeetings(world);
    world.timers.update(1);
    mode.tick?.(world);
  }
  if (playing || phase === "countdown") runClock(world);
  if (mayHaveWritten) settlePlayers(world);
  settleWorld(world);
  if (mode.weapon) extendTrails(world);
}

function extendTrails({ players, physics, thingSet }: World): void {
  for (let at = 0; at < players.length; at++) players[at].rewindTrail.add(players[at]);
  if (physics.hasShootables) for (const thing of thingSet.list) thing.rewindTrail?.add(thing);
}

function takeInput({ mode, maxRewindTicks }: World, player: Player, sent: Readonly<Partial<Input>>): void {
  const { input, lastSent, lastTaken } = player;
  const { moveX = 0, moveY = 0, aim = input.aim, fire } = sent;
  // Most inputs are held for many ticks, and making one exact costs more than moving its player.
  if (fire || moveX !== lastSent.moveX || moveY !== lastSent.moveY || aim !== lastSent.aim) {
    canonicalInput(sent.aim === undefined ? { ...sent, aim } : sent, lastTaken);
    lastSent.moveX = moveX;
    lastSent.moveY = moveY;
    lastSent.aim = aim;
  }
  input.moveX = lastTaken.moveX;
  input.moveY = lastTaken.moveY;
  input.aim = lastTaken.aim;
  input.fire = Boolean(fire);
  input.rewind = fire ? Math.min(lastTaken.rewind, maxRewindTicks) : 0;
  if (mode.buttons) input.buttons = buttonsOf(mode.buttons, buttonBits(mode.buttons, sent.buttons));
}

function moveBodies(world: World): void {
  const { physics, players, thingSet } = world;
  physics.step(world.map, players, thingSet.list, world.phase);
  for (let at = 0; at < players.length; at++) players[at].standAt(players[at]);
  for (const thing of physics.movedThings as Thing[]) thing.markSettled();
  world.index.invalidate();
  if (physics.movedThings.length > 0) thingSet.moved();
}

/** A body that one call takes out of play is in no later one. */
function reportMeetings(world: World): void {
  const inPlay = (body: Player | Thing): boolean => (body instanceof Thing ? world.things.has(body) : body.alive);
  for (const [a, b] of world.physics.meetings() as Iterable<[Player | Thing, Player | Thing]>) {
    if (inPlay(a) && inPlay(b)) world.mode.touch?.(world, a, b);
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
