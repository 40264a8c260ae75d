// A platform game. Play it with: npx wrapworld serve --mode node_modules/wrapworld/examples/jump.js --bots 3
import { defineMode, parseMap, TICK_RATE } from "wrapworld/shared";

// Fall off the bottom and you come in at the top. A jump clears three rows, and with a second in the air six.
const rows = [
  "................................",
  "................................",
  "####.......######.......########",
  "................................",
  "................................",
  "......###..........####.........",
  "................................",
  "................................",
  "###.........#####..........#####",
  "................................",
  "................................",
  "......####...........###........",
  "................................",
  "................................",
  "..##..........####.........###..",
  "................................",
  "................................",
  "######..####........#####....###",
];
const LEDGES = { version: 1, edgeX: "wrap", edgeY: "wrap", grid: { kind: "square", cellSize: 48, rows } };
const STARS = 4;

/** A place to stand: a random one, dropped to the ledge below it. */
function perch(world) {
  const { x, y } = world.randomPlace();
  const { terrain, space } = world.map;
  return { x, y: y + space.height * terrain.sweep(x, y, 22, 0, space.height) };
}

function stomp(world, jumper, victim) {
  jumper.score += 3;
  world.push(jumper, { x: 0, y: -14 - jumper.vy });
  world.emit("burst", { x: victim.x, y: victim.y, radius: 30, color: 0xffffff });
  world.announce(`${jumper.name} landed on ${victim.name}`);
  world.kill(victim, 2 * TICK_RATE);
}

export default defineMode({
  name: "jump",
  description: "Collect stars, and land on your rivals' heads. You can jump once more in the air.",
  matchSeconds: 120,
  movement: { kind: "custom", module: new URL("./jump-move.js", import.meta.url) },
  buttons: ["jump"],
  solid: true,
  image: new URL("./cell.png", import.meta.url),
  things: { star: { label: "", color: 0xffe066, radius: 14, shape: "star", pointer: true } },

  prepareMap: () => parseMap(JSON.stringify(LEDGES), "ledges"),

  setup(world) {
    for (let count = 0; count < STARS; count++) world.addThing("star", perch(world));
  },

  spawnPoint: perch,

  touch(world, a, b) {
    // The offset is the short one, so a head just across the seam counts too.
    const { x, y } = world.space.offset(a, b);
    if (y > Math.abs(x)) stomp(world, a, b);
    else if (-y > Math.abs(x)) stomp(world, b, a);
  },

  tick(world) {
    for (const player of world.players) {
      for (const star of player.alive ? world.thingsNear(player, 32) : []) {
        player.score++;
        world.removeThing(star);
        world.timers.start("star", TICK_RATE, () => world.addThing("star", perch(world)));
      }
    }
  },

  // goTo knows the walls but not gravity. It points the way, and the bot decides when that calls for a jump.
  bot(world, self, bot) {
    const { memory, random } = bot;
    if (!world.things.has(memory.star) || random.next() < 0.01)
      memory.star = world.thingsNear(self, 1000)[random.below(2)];
    const { moveX = 0, moveY = 0 } = memory.star ? bot.goTo(self, memory.star) : bot.wander(self);
    const { down, left, right } = self.touching;
    const isBarred = moveX < 0 ? left : right;
    // It holds the button while it rises, and lets go at the top so that it can press again.
    const jump = self.input.buttons.jump ? self.vy < -1 : moveY < -0.3 || (down && isBarred);
    return { moveX: down && moveY > 0.3 ? Math.sign(moveX) : 2 * moveX, buttons: { jump } };
  },
});
