import { angleOf } from "wrapworld/shared";
import { isSpottedBy } from "./sight.js";

const SHOOTING_RANGE = 340;
const AIM_ERROR = 0.3;
const DETOUR_DONE = 100;

/** Somewhere about halfway to the enemy, so that raiders do not all take the one shortest way. */
function detourTo(world, self, bot, goal) {
  const way = world.space.offset(self, goal);
  const aside = bot.random.between(-0.45, 0.45);
  const place = world.space.confine({ x: self.x + way.x / 2 - way.y * aside, y: self.y + way.y / 2 + way.x * aside });
  return world.map.terrain?.nearestFit(place, self.radius) ?? place;
}

/** A place near the base, and a new one every few seconds. */
function postOf(world, bot, base) {
  const near = (value) => value + bot.random.between(-100, 100);
  if (!bot.memory.post || bot.random.below(90) === 0) {
    bot.memory.post = world.space.confine({ x: near(base.x), y: near(base.y) });
  }
  return bot.memory.post;
}

function goalOf(world, self, bot) {
  const own = world.data.sides[self.team - 1];
  const rival = world.data.sides[2 - self.team];
  const { memory } = bot;
  if (rival.carrier === self) return own.base;
  if (!own.isHome) return own.carrier ?? own.flag;
  if (rival.carrier || !rival.isHome) return rival.carrier ?? rival.flag;
  // A guard stays at home, unless nobody else would raid.
  const hasRaider = world.players.some(({ team, shown }) => team === self.team && shown.role !== "guard");
  if (self.shown.role === "guard" && hasRaider) return postOf(world, bot, own.base);

  if (world.space.distance(self, own.base) < 250) memory.detour ??= detourTo(world, self, bot, rival.base);
  if (memory.detour && (bot.status === "blocked" || world.space.distance(self, memory.detour) < DETOUR_DONE)) {
    memory.detour = null;
  }
  return memory.detour ?? rival.base;
}

/** A bot is under the same fog as people are: it shoots only at whom its team can see. */
export function think(world, self, bot) {
  const input = bot.goTo(self, goalOf(world, self, bot));
  const target = world
    .playersNear(self, SHOOTING_RANGE)
    .find((other) => other.team !== self.team && isSpottedBy(world, self.team, other));
  if (!target) return input;
  const aim = angleOf(world.space.offset(self, target)) + bot.random.between(-AIM_ERROR, AIM_ERROR);
  return { ...input, aim, fire: true };
}
