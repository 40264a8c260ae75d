// Tag. Play it with: npx wrapworld serve --mode node_modules/wrapworld/examples/tag.js
import { defineMode, PLAYER_RADIUS, TICK_RATE, TOP_SPEED } from "wrapworld/shared";

const REACH = 2 * PLAYER_RADIUS;
const HEAD_START_TICKS = 1.5 * TICK_RATE;

function makeIt(world, player) {
  if (world.data.it) world.removeEffect(world.data.it, "it");
  world.data.it = player;
  world.addEffect(player, "it");
  world.addEffect(player, "counting", HEAD_START_TICKS);
  world.info.set("It", player.name);
  world.announce(`${player.name} is it`);
}

// Nearest first, and across the edges of the map too.
const nearestOther = (world, player, radius) => world.playersNear(player, radius).find((other) => other !== player);

export default defineMode({
  name: "tag",
  description: "Score a point for each second that you are not it. Touch someone to pass it on.",
  minPlayers: 2,
  matchSeconds: 90,
  effects: {
    it: { label: "It", color: 0xe69f00, style: "glow" },
    counting: { label: "Counting", color: 0xffffff, style: "ring" },
  },

  // One mode serves every room, so a match keeps its state here, as world.data.
  setup: () => ({ it: null }),

  leave(world, player) {
    if (world.data.it === player) world.data.it = null;
  },

  tick(world) {
    const { data, players } = world;
    if (players.length === 0) return;
    if (!data.it) makeIt(world, world.random.pick(players));
    const caught = !world.hasEffect(data.it, "counting") && nearestOther(world, data.it, REACH);
    if (caught) makeIt(world, caught);

    for (const player of players) {
      if (player === data.it) player.speed = world.hasEffect(player, "counting") ? 0 : TOP_SPEED * 1.25;
      else player.speed = TOP_SPEED;
      if (player !== data.it && world.ticksLeft % TICK_RATE === 0) player.score++;
    }
  },

  bot(world, self, bot) {
    const { it } = world.data;
    if (it === self) {
      const prey = nearestOther(world, self, 2000);
      return prey ? bot.goTo(self, prey) : bot.wander(self);
    }
    // Run to any place that this bot is nearer to than whoever is it.
    const { space } = world;
    const { goal } = bot.memory;
    const done = !goal || bot.status === "arrived" || bot.status === "blocked";
    if (done || (it && space.distance(it, goal) < space.distance(self, goal))) {
      const near = (value) => value + bot.random.between(-400, 400);
      bot.memory.goal = space.confine({ x: near(self.x), y: near(self.y) });
    }
    return bot.goTo(self, bot.memory.goal);
  },
});
