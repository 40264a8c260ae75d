import { type Mode, type Player, type Point, type Thing, TICK_RATE, type World } from "../../toolkit.ts";
import { burst, Field, isRock, ROCK_COLOR, SIZES, safePlace, sizeOf } from "./field.ts";
import { Miner } from "./miner.ts";

/** Fast enough that a shot pointed straight at the quickest rock hits it from 150 units. */
const WEAPON = { speed: 44, radius: 5, range: 620, reloadTicks: 7 };
const SHIP_SPEED = 10;
const RAPID_RELOAD_TICKS = 3;
const SHOVE_SPEED = 4;
const WAVE_BREAK_SECONDS = 2.5;
const RESPAWN_SECONDS = 2;
const PROTECTION_SECONDS = 3;
/** After a crash, so that one rock does its harm once. */
const GRACE_SECONDS = 1;
const WRECK_PENALTY = 200;
const WARP_WAIT_SECONDS = 5;
const PRIZE = { chance: 0.12, radius: 14, lifeSeconds: 12, effectSeconds: 10 };
const WRECK_COLOR = 0xff9d4d;
const WARP_COLOR = 0x9fe8ff;

interface Log {
  rocksBroken: number;
  mayWarp: boolean;
}

interface Rocks {
  field: Field;
  logs: Map<Player, Log>;
  prizes: Set<Thing>;
}

const logOf = (world: World<Rocks>, player: Player): Log => world.data.logs.get(player) as Log;

function protect(world: World<Rocks>, player: Player, seconds: number): void {
  world.addEffect(player, "protected", seconds * TICK_RATE);
}

function startWave(world: World, field: Field): void {
  field.startWave();
  world.info.set("Wave", field.wave);
  world.announce(`Wave ${field.wave}`);
}

function endWave(world: World<Rocks>): void {
  world.emit("cheer", { team: 0 });
  for (const player of world.players) if (player.alive) player.health = 100;
  world.timers.start("wave", WAVE_BREAK_SECONDS * TICK_RATE, () => startWave(world, world.data.field));
}

function removePrize(world: World<Rocks>, prize: Thing): void {
  world.data.prizes.delete(prize);
  world.removeThing(prize);
}

function dropPrize(world: World<Rocks>, place: Point): void {
  const prize = world.addThing(world.random.pick(["shield", "rapid"]), place);
  world.data.prizes.add(prize);
  world.timers.start("prize fades", PRIZE.lifeSeconds * TICK_RATE, () => removePrize(world, prize));
}

function collectPrizes(world: World<Rocks>): void {
  for (const prize of world.data.prizes) {
    const [player] = world.playersNear(prize, 3 * PRIZE.radius);
    if (!player) continue;
    world.addEffect(player, prize.kind, PRIZE.effectSeconds * TICK_RATE);
    removePrize(world, prize);
  }
}

function breakRock(world: World<Rocks>, player: Player, rock: Thing): void {
  const { field } = world.data;
  const log = logOf(world, player);
  player.score += sizeOf(rock).points;
  player.detail = ++log.rocksBroken === 1 ? "1 rock" : `${log.rocksBroken} rocks`;
  field.split(rock, player);
  if (rock.kind === "medium" && world.random.next() < PRIZE.chance) dropPrize(world, rock);
  if (field.rocks.size === 0) endWave(world);
}

function crash(world: World<Rocks>, player: Player, rock: Thing): void {
  player.health -= sizeOf(rock).damage;
  if (player.health > 0) {
    protect(world, player, GRACE_SECONDS);
    return;
  }
  burst(world, player, 2 * player.radius, WRECK_COLOR);
  player.score = Math.max(0, player.score - WRECK_PENALTY);
  world.announce(`Wrecked: ${WRECK_PENALTY} points lost`, player);
  world.kill(player, RESPAWN_SECONDS * TICK_RATE);
  world.timers.start("protect", RESPAWN_SECONDS * TICK_RATE, () => protect(world, player, PROTECTION_SECONDS));
}

/** A way out of a tight spot. It mends nothing. */
function warp(world: World<Rocks>, player: Player): void {
  const log = logOf(world, player);
  if (!log.mayWarp) return;
  const { health } = player;
  burst(world, player, 2 * player.radius, WARP_COLOR);
  world.spawn(player);
  player.health = health;
  log.mayWarp = false;
  world.timers.start("warp", WARP_WAIT_SECONDS * TICK_RATE, () => {
    log.mayWarp = true;
  });
}

const rockKinds = Object.entries(SIZES).map(([size, { radius, mass }]) => [
  size,
  { label: "", color: ROCK_COLOR, shape: "rock", pointer: true, radius, mass, solid: true, bounce: 1, shootable: true },
]);

const rules: Mode<Rocks> = {
  name: "rocks",
  version: 1,
  description: "Thrust, drift and shoot the rocks, wave after wave. Small ones score most. Warp out of trouble.",
  movement: { kind: "thrust", acceleration: 0.55, drag: 0.02 },
  buttons: ["warp"],
  weapon: WEAPON,
  effects: {
    protected: { label: "Protected", color: 0xffffff, style: "ring" },
    shield: { label: "Ram shield", color: 0x56b4e9, style: "ring" },
    rapid: { label: "Rapid fire", color: 0xe69f00, style: "glow" },
  },
  things: {
    ...Object.fromEntries(rockKinds),
    shield: { label: "Ram shield", color: 0x56b4e9, radius: PRIZE.radius, shape: "shield" },
    rapid: { label: "Rapid fire", color: 0xe69f00, radius: PRIZE.radius, shape: "star" },
  },

  setup(world) {
    const field = new Field(world);
    world.timers.start("wave", 0, () => startWave(world, field));
    return { field, logs: new Map(), prizes: new Set() };
  },

  spawnPoint: (world, player) =>
    safePlace(world, player.radius, (place, range) => world.thingsNear(place, range).filter(isRock)),

  join(world, player) {
    world.data.logs.set(player, { rocksBroken: 0, mayWarp: true });
    player.speed = SHIP_SPEED;
    if (world.phase !== "waiting") protect(world, player, PROTECTION_SECONDS);
  },

  leave(world, player) {
    world.data.logs.delete(player);
  },

  tick(world) {
    world.data.field.keepDrifting();
    collectPrizes(world);
    for (const player of world.players) {
      player.reloadTicks = world.hasEffect(player, "rapid") ? RAPID_RELOAD_TICKS : WEAPON.reloadTicks;
      if (player.alive && player.input.buttons.warp) warp(world, player);
    }
  },

  hitThing: breakRock,

  touch(world, a, b) {
    if ("kind" in a || !("kind" in b)) return;
    if (world.hasEffect(a, "shield")) breakRock(world, a, b);
    else if (!world.hasEffect(a, "protected")) crash(world, a, b);
  },

  /** Ships cannot harm each other, but a shot shoves. */
  hit(world, shooter, victim) {
    const scale = SHOVE_SPEED / Math.max(1, world.space.distance(shooter, victim));
    const { x, y } = world.space.offset(shooter, victim);
    world.push(victim, { x: x * scale, y: y * scale });
  },

  bot(world, self, bot) {
    bot.memory.miner ??= new Miner(world, self, bot, WEAPON);
    return (bot.memory.miner as Miner).think();
  },
};

/** Ships with inertia among rocks that split when they are shot. The most points wins. */
export const rocks: Mode = rules;
