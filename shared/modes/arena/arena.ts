import { type Mode, type Player, TICK_RATE, TOP_SPEED, type World } from "../../toolkit.ts";
import { Fighter } from "./fighter.ts";
import { type PickupKind, Pickups } from "./pickups.ts";

/** Fast enough that a shot pointed straight at a crossing target hits it up to 200 units away. */
const WEAPON = { speed: 96, radius: 8, range: 720, reloadTicks: 10 };
const DAMAGE = 25;
const HEALING_PER_KILL = 25;
const RESPAWN_SECONDS = 2;
const PROTECTION_SECONDS = 2;
const PICKUP_RADIUS = 14;
const PICKUP_SECONDS = { shield: 12, speed: 8, rapid: 8 };
const SHIELD_HITS = 3;
const SPEED_BOOST = 1.4;
const RAPID_RELOAD_TICKS = 5;
const ANNOUNCED_STREAK = 5;

interface Tally {
  deaths: number;
  /** Kills since the last death. */
  streak: number;
  shieldHitsLeft: number;
}

interface Arena {
  pickups: Pickups;
  tallies: Map<Player, Tally>;
}

const tallyOf = (world: World<Arena>, player: Player): Tally => world.data.tallies.get(player) as Tally;

function give(world: World<Arena>, player: Player, kind: PickupKind): void {
  world.addEffect(player, kind, PICKUP_SECONDS[kind] * TICK_RATE);
  if (kind === "shield") tallyOf(world, player).shieldHitsLeft = SHIELD_HITS;
}

function protect(world: World<Arena>, player: Player): void {
  world.addEffect(player, "protected", PROTECTION_SECONDS * TICK_RATE);
}

function die(world: World<Arena>, victim: Player, killer: Player): void {
  const tally = tallyOf(world, victim);
  tally.streak = 0;
  victim.detail = ++tally.deaths === 1 ? "1 death" : `${tally.deaths} deaths`;
  world.announce(`${killer.name} got you`, victim);
  world.kill(victim, RESPAWN_SECONDS * TICK_RATE);
  world.timers.start("protect", RESPAWN_SECONDS * TICK_RATE, () => protect(world, victim));
}

function reward(world: World<Arena>, killer: Player, victim: Player): void {
  killer.score++;
  world.announce(`You got ${victim.name}`, killer);
  // After this tick's other hits, which may kill the killer too.
  world.timers.start("reward", 0, () => {
    const tally = world.data.tallies.get(killer);
    if (!tally || !killer.alive) return;
    killer.health = Math.min(100, killer.health + HEALING_PER_KILL);
    if (++tally.streak % ANNOUNCED_STREAK === 0) world.announce(`${killer.name} has ${tally.streak} kills in a row`);
  });
}

const rules: Mode<Arena> = {
  name: "arena",
  version: 1,
  description: "Shoot everyone else, across the edges too. Grab pickups. The most kills wins.",
  minPlayers: 2,
  weapon: WEAPON,
  effects: {
    shield: { label: "Shield", color: 0x56b4e9, style: "ring" },
    speed: { label: "Speed", color: 0xf0e442, style: "trail" },
    rapid: { label: "Rapid fire", color: 0xe69f00, style: "glow" },
    protected: { label: "Protected", color: 0xffffff, style: "ring" },
  },
  things: {
    shield: { label: "Shield", color: 0x56b4e9, radius: PICKUP_RADIUS, shape: "shield" },
    speed: { label: "Speed", color: 0xf0e442, radius: PICKUP_RADIUS, shape: "bolt" },
    rapid: { label: "Rapid fire", color: 0xe69f00, radius: PICKUP_RADIUS, shape: "star" },
  },

  setup: (world) => ({ pickups: new Pickups(world, PICKUP_RADIUS), tallies: new Map() }),

  join(world, player) {
    world.data.tallies.set(player, { deaths: 0, streak: 0, shieldHitsLeft: 0 });
    // A late joiner has had no countdown to find its ship in.
    if (world.phase === "playing" && world.ticksLeft < world.matchTicks) protect(world, player);
  },

  leave(world, player) {
    world.data.tallies.delete(player);
  },

  tick(world) {
    world.data.pickups.collect((player, kind) => give(world, player, kind));
    for (const player of world.players) {
      if (player.input.fire) world.removeEffect(player, "protected");
      player.speed = world.hasEffect(player, "speed") ? TOP_SPEED * SPEED_BOOST : TOP_SPEED;
      player.reloadTicks = world.hasEffect(player, "rapid") ? RAPID_RELOAD_TICKS : WEAPON.reloadTicks;
    }
  },

  hit(world, shooter, victim) {
    if (world.hasEffect(victim, "protected")) return;
    if (world.hasEffect(victim, "shield")) {
      if (--tallyOf(world, victim).shieldHitsLeft <= 0) world.removeEffect(victim, "shield");
      return;
    }
    victim.health -= DAMAGE;
    if (victim.health > 0) return;
    die(world, victim, shooter);
    reward(world, shooter, victim);
  },

  bot(world, self, bot) {
    bot.memory.fighter ??= new Fighter(world, self, bot, WEAPON);
    return (bot.memory.fighter as Fighter).think();
  },
};

/** Everyone against everyone; the most kills wins. */
export const arena: Mode = rules;
