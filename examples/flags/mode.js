// Capture the flag, with fog of war, classes and team chat. README.md says how to serve it.
import { defineMode, PLAYER_RADIUS, TICK_RATE } from "wrapworld/shared";
import { z } from "zod";
import { think } from "./bot.js";
import { ROLES } from "./page/roles.js";
import { isSpottedBy } from "./sight.js";

const CAPTURES_TO_WIN = 3;
const REACH = 2.5 * PLAYER_RADIUS;
const BASE_RADIUS = 64;
const RESPAWN_TICKS = 4 * TICK_RATE;
const RETURN_TICKS = 15 * TICK_RATE;

const role = z.enum(Object.keys(ROLES));
const picture = (name) => new URL(`./page/${name}.png`, import.meta.url);

/** The map's first spawn and the one farthest from it, or places like them if it marks none. */
function basePlaces(world) {
  const marked = world.map.terrain?.spawns ?? [];
  const [first, ...others] = marked.length > 1 ? marked : Array.from({ length: 12 }, () => world.randomPlace());
  return [first, others.sort((a, b) => world.space.distance(first, b) - world.space.distance(first, a))[0]];
}

/** Takes a side's flag from wherever it is. A carried flag is not a thing, but an effect on its carrier. */
function lift(world, side, carrier) {
  if (side.flag) world.removeThing(side.flag);
  if (side.carrier) world.removeEffect(side.carrier, "carrying");
  Object.assign(side, { flag: null, carrier, isHome: false });
  if (carrier) world.addEffect(carrier, "carrying");
}

function plant(world, side, place) {
  lift(world, side, null);
  side.flag = Object.assign(world.addThing("flag", place), { team: side.team });
  side.isHome = place === side.base;
  side.ticksToReturn = RETURN_TICKS;
}

function dropFlagOf(world, player) {
  for (const side of world.data.sides) if (side.carrier === player) plant(world, side, player);
}

function playFlag(world, side, rival) {
  const { carrier } = side;
  if (carrier) {
    if (!rival.isHome || world.space.distance(carrier, rival.base) > BASE_RADIUS) return;
    carrier.score += 5;
    world.teamScores[rival.team]++;
    world.announce(`${carrier.name} captures the flag`);
    world.emit("cheer", { team: rival.team });
    return plant(world, side, side.base);
  }
  const near = world.playersNear(side.flag, REACH);
  const thief = near.find(({ team }) => team === rival.team);
  if (thief) {
    world.announce(`${thief.name} has ${world.teamName(side.team)}'s flag`);
    return lift(world, side, thief);
  }
  if (side.isHome) return;
  if (near.length > 0 || --side.ticksToReturn <= 0) plant(world, side, side.base);
  else side.flag.shown.seconds = Math.ceil(side.ticksToReturn / TICK_RATE);
}

function takeUpRole(world, player) {
  player.shown.role = world.data.chosenRoles.get(player);
  player.speed = ROLES[player.shown.role].speed;
  player.reloadTicks = ROLES[player.shown.role].reloadTicks;
}

export default defineMode({
  name: "flags",
  description: "Bring the other team's flag to your own. You see only what your team sees.",
  teams: 2,
  minPlayers: 2,
  matchSeconds: 300,
  weapon: { speed: 48, radius: 6, range: 420, reloadTicks: 12 },
  image: picture("scout"),
  effects: { carrying: { label: "Has the flag", color: 0xffffff, style: "glow" } },
  things: {
    base: { label: "", color: 0xffffff, radius: BASE_RADIUS, image: picture("base") },
    flag: { label: "Flag", color: 0xffffff, radius: 28, image: picture("flag"), pointer: true },
  },

  // The server checks both of these before any hook sees them.
  options: z.object({ role: role.optional() }),
  messages: { say: z.string().trim().min(1).max(200), role },

  setup(world) {
    const sides = basePlaces(world).map((place, index) => {
      const side = { team: index + 1, base: Object.assign(world.addThing("base", place), { team: index + 1 }) };
      plant(world, side, side.base);
      return side;
    });
    return { sides, chosenRoles: new Map() };
  },

  spawnPoint(world, { team }) {
    const { x, y } = world.data.sides[team - 1].base;
    return world.randomPlace({ x: x - 160, y: y - 160, width: 320, height: 320 });
  },

  join(world, player) {
    const turn = world.players.filter(({ team }) => team === player.team).length - 1;
    world.data.chosenRoles.set(player, player.options?.role ?? role.options[turn % role.options.length]);
    takeUpRole(world, player);
  },

  leave(world, player) {
    dropFlagOf(world, player);
    world.data.chosenRoles.delete(player);
  },

  message(world, player, type, data) {
    if (type === "role") {
      world.data.chosenRoles.set(player, data);
      if (world.phase !== "playing") takeUpRole(world, player);
      return;
    }
    for (const mate of world.players) {
      if (mate.team === player.team) world.emit("chat", { name: player.name, text: data }, mate);
    }
  },

  hit(world, shooter, victim) {
    victim.health -= ROLES[victim.shown.role].harmFromHit;
    if (victim.health > 0) return;
    shooter.score++;
    dropFlagOf(world, victim);
    world.kill(victim, RESPAWN_TICKS);
  },

  tick(world) {
    const [blue, orange] = world.data.sides;
    playFlag(world, blue, orange);
    playFlag(world, orange, blue);
    for (const player of world.players) {
      const isAtBase = world.space.distance(player, world.data.sides[player.team - 1].base) <= BASE_RADIUS;
      if (isAtBase || !player.alive) takeUpRole(world, player);
    }
  },

  // A spectator may be a player's second tab, so it sees only what both teams do.
  sees(world, viewer, body) {
    if (body.kind || world.hasEffect(body, "carrying")) return true;
    return viewer?.team === body.team || isSpottedBy(world, 3 - body.team, body);
  },

  isOver: (world) => world.teamScores.includes(CAPTURES_TO_WIN),
  bot: think,
});
