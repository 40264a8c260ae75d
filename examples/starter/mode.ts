import { defineMode, PLAYER_RADIUS } from "wrapworld/shared";

const COIN_RADIUS = 12;
const COINS_TO_WIN = 5;

export default defineMode({
  name: "coins",
  description: `Be the first to ${COINS_TO_WIN} coins.`,
  things: { coin: { label: "Coin", color: 0xf0e442, radius: COIN_RADIUS, pointer: true } },

  // One mode serves every room, so a match keeps its state in what this returns: world.data.
  // Keep it above the other hooks, so that TypeScript knows that type when it reads them.
  setup: (world) => ({ coin: world.addThing("coin", world.randomPlace()) }),

  // This runs 30 times a second. playersNear looks through the edges of the map too.
  tick(world) {
    const [finder] = world.playersNear(world.data.coin, PLAYER_RADIUS + COIN_RADIUS);
    if (!finder) return;
    finder.score++;
    world.removeThing(world.data.coin);
    world.data.coin = world.addThing("coin", world.randomPlace());
  },

  isOver: (world) => world.players.some(({ score }) => score >= COINS_TO_WIN),

  bot: (world, self, bot) => bot.goTo(self, world.data.coin),
});
