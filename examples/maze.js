// Monsters in a maze. Play it with: npx wrapworld serve --mode node_modules/wrapworld/examples/maze.js --bots 2
import { Cell, connectedSet, defineMode, parseMap, TICK_RATE } from "wrapworld/shared";

// The left half, which is mirrored. `~` is a doorway, and a gap in the border is a tunnel to the other side.
const HALF = [
  "#####.#######",
  "#.....#......",
  "#.###.#.###.#",
  "#.#...~...#..",
  "#.#.#####.##~",
  "....#........",
  "##~##.###.###",
  "#.....#.....#",
  "#.###.#.###.#",
  "#...#...#...S",
  "###.##~##.###",
  "....#......~.",
  "#.###.####.##",
  "#.....#......",
  "#####.#######",
];
const rows = HALF.map((half) => half + [...half].reverse().slice(1).join(""));
const MAZE = { version: 1, edgeX: "wrap", edgeY: "wrap", grid: { kind: "square", cellSize: 56, rows } };

const isMonster = ({ kind }) => kind === "monster";
const isHunter = (world, player) => world.hasEffect(player, "hunter");

function layFood(world, places) {
  for (const [n, place] of places.entries()) world.addThing(n % 36 === 35 ? "star" : "pellet", place);
}

function slamDoor(world, player) {
  const { terrain } = world.map;
  const isBehind = (cell) => {
    const distance = world.space.distance(player, terrain.centre(cell));
    return distance > 44 && distance < 130 && terrain.cells[cell] === Cell.slow;
  };
  const door = world.data.doors.find(isBehind);
  if (door === undefined) return;
  // Every route through the doorway, a monster's or a bot's, is planned again.
  world.setCell(door, Cell.solid);
  world.timers.start("door", 4 * TICK_RATE, () => world.setCell(door, Cell.slow));
}

function moveMonster(world, monster, rank) {
  const { den, round } = world.data;
  const [prey] = world.playersNear(monster, 2000);
  // Each aims farther ahead of its prey than the last, so they close in from several sides.
  const lead = prey && world.space.distance(monster, prey) > 150 ? 8 * rank : 0;
  const goal = !prey || isHunter(world, prey) ? den : { x: prey.x + lead * prey.vx, y: prey.y + lead * prey.vy };
  world.goTo(monster, goal, goal === den ? 3.5 : Math.min(4 + 0.3 * rank + 0.5 * round, 7.5));
}

function meet(world, player, thing) {
  if (!isMonster(thing)) {
    world.removeThing(thing);
    player.score++;
    if (thing.kind === "star") world.addEffect(player, "hunter", 6 * TICK_RATE);
    return;
  }
  world.emit("burst", { x: thing.x, y: thing.y, radius: 30, color: 0xff5f7e });
  if (!isHunter(world, player)) return world.kill(player, 3 * TICK_RATE);
  world.removeThing(thing);
  player.score += 20;
  world.timers.start("monster", 5 * TICK_RATE, () => world.addThing("monster", world.data.den));
}

export default defineMode({
  name: "maze",
  description: "Eat the pellets, and slam doors on the monsters. A star lets you hunt them.",
  buttons: ["slam"],
  effects: { hunter: { label: "Hunter", color: 0xffe066, style: "glow" } },
  things: {
    pellet: { label: "", color: 0xffe9b8, radius: 4 },
    star: { label: "", color: 0xffe066, radius: 13, shape: "star" },
    monster: { label: "", color: 0xff5f7e, radius: 20, image: new URL("./monster.png", import.meta.url) },
  },

  prepareMap: () => parseMap(JSON.stringify(MAZE), "maze"),

  setup(world) {
    const { grid, cells } = world.map.terrain;
    // Nearest to `S` first, through the tunnels too, which puts the monsters' den at the end.
    const open = connectedSet(grid, cells.indexOf(Cell.spawn), (_, next) => cells[next] !== Cell.solid);
    const places = open.filter((cell) => cells[cell] === Cell.open).map((cell) => world.map.terrain.centre(cell));
    for (const place of places.slice(-4)) world.addThing("monster", place);
    layFood(world, places);
    return { places, den: places.at(-1), doors: open.filter((cell) => cells[cell] === Cell.slow), round: 1 };
  },

  spawnPoint(world) {
    const { places } = world.data;
    const safe = places.filter((place) => !world.thingsNear(place, 250).some(isMonster));
    return world.random.pick(safe.length > 0 ? safe : places);
  },

  tick(world) {
    for (const player of world.players) {
      if (player.alive && player.input.buttons.slam) slamDoor(world, player);
      for (const thing of world.thingsNear(player, 28)) if (player.alive) meet(world, player, thing);
    }
    const monsters = [...world.things].filter(isMonster);
    for (const [rank, monster] of monsters.entries()) moveMonster(world, monster, rank);
    if (world.things.size > monsters.length) return;
    world.announce(`Round ${++world.data.round}: the monsters are faster`);
    layFood(world, world.data.places);
  },

  // It goes for one of the nearest meals that it is nearer to than any monster is.
  bot(world, self, bot) {
    const { space } = world;
    const threats = isHunter(world, self) ? [] : world.thingsNear(self, 200).filter(isMonster);
    const isSafe = (place) => threats.every((one) => space.distance(one, place) > space.distance(self, place) + 40);
    const prey = isHunter(world, self) && world.thingsNear(self, 300).find(isMonster);
    const { meal } = bot.memory;
    if (!world.things.has(meal) || !isSafe(meal) || bot.status === "blocked") {
      const meals = world.thingsNear(self, 900).filter((thing) => !isMonster(thing) && thing !== meal && isSafe(thing));
      bot.memory.meal = meals[bot.random.below(2)] ?? meals[0];
    }
    const goal = prey || bot.memory.meal;
    return { ...(goal ? bot.goTo(self, goal) : bot.wander(self)), buttons: { slam: threats.length > 0 } };
  },
});
