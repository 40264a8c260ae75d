// Grow by eating. Play it with: npx wrapworld serve --mode node_modules/wrapworld/examples/cells.js --bots 12
import { createMap, defineMode, limitLength, TICK_RATE } from "wrapworld/shared";

const DOTS = 5000;
const COLORS = { rose: 0xff7ab8, gold: 0xffd166, mint: 0x5fe3b0, sky: 0x6ec6ff, lilac: 0xb79cff };
/** A dot weighs 1. */
const START_MASS = 16;
const MAX_MASS = 4000;
/** A cell can swallow another that is this many times lighter. */
const ADVANTAGE = 1.25;

function setMass(player, mass) {
  player.mass = Math.min(Math.max(mass, START_MASS), MAX_MASS);
  // Walls, spawns, the camera and what each client is sent all follow the radius.
  player.radius = 4 * Math.sqrt(player.mass);
  player.score = Math.round(player.mass);
}

const canSwallow = (eater, meal) => eater.mass > ADVANTAGE * meal.mass;

function eat(world, player) {
  let { mass } = player;
  for (const dot of world.thingsNear(player, player.radius)) {
    Object.assign(dot, world.randomPlace());
    mass += 1;
  }
  for (const other of world.playersNear(player, player.radius)) {
    if (!canSwallow(player, other)) continue;
    mass += other.mass;
    world.emit("burst", { x: other.x, y: other.y, radius: other.radius, color: COLORS.rose });
    world.announce(`${player.name} swallowed you`, other);
    world.kill(other, 2 * TICK_RATE);
    setMass(other, START_MASS);
  }
  return mass;
}

export default defineMode({
  name: "cells",
  description: "Eat dots and smaller cells, and be the biggest at the end. A boost costs you mass.",
  matchSeconds: 180,
  movement: { kind: "thrust", acceleration: 1.2, drag: 0.08 },
  buttons: ["boost"],
  image: new URL("./cell.png", import.meta.url),
  effects: { boost: { label: "Boost", color: 0xffffff, style: "trail" } },
  things: Object.fromEntries(Object.entries(COLORS).map(([kind, color]) => [kind, { label: "", color, radius: 5 }])),

  prepareMap: () => createMap({ name: "dish", width: 4400, height: 4400, edgeX: "wrap", edgeY: "wrap" }),

  setup(world) {
    for (let count = 0; count < DOTS; count++)
      world.addThing(world.random.pick(Object.keys(COLORS)), world.randomPlace());
  },

  join: (_world, player) => setMass(player, START_MASS),

  tick(world) {
    for (const player of world.players) {
      if (!player.alive) continue;
      const boosting = player.input.buttons.boost && player.mass > START_MASS;
      if (boosting) world.addEffect(player, "boost", 3);
      // A large cell wastes away fastest, so a lead has to be fed. Once a second is enough, and is less to send.
      const hunger = world.ticksLeft % TICK_RATE === 0 ? player.mass / 80_000 : 0;
      setMass(player, eat(world, player) * (1 - hunger - (boosting ? 0.006 : 0)));
      player.speed = (4 + 64 / player.radius) * (boosting ? 1.6 : 1);
    }
  },

  bot(world, self, bot) {
    const { space } = world;
    const near = world.playersNear(self, self.radius + 350);
    const gapTo = (other) => space.distance(self, other) - Math.max(self.radius, other.radius);
    bot.memory.wariness ??= bot.random.between(20, 160);
    const threat = near.find((other) => canSwallow(other, self) && gapTo(other) < bot.memory.wariness);
    if (threat) {
      const { x, y } = limitLength(space.offset(threat, self), 1);
      return { moveX: x, moveY: y, buttons: { boost: gapTo(threat) < bot.memory.wariness - 60 } };
    }
    const prey = near.find((other) => canSwallow(self, other));
    if (prey) return { ...bot.goTo(self, prey), buttons: { boost: gapTo(prey) < 120 } };
    // The dot nearest to where it is drifting keeps it sweeping on, and not turning back for every crumb.
    const ahead = { x: self.x + 8 * self.vx, y: self.y + 8 * self.vy };
    const [dot] = world.thingsNear(ahead, self.radius + 150);
    if (!dot) return bot.wander(self);
    const { x, y } = space.offset(self, dot);
    return { moveX: x, moveY: y };
  },
});
