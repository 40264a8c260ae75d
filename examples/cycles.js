// Light cycles. Play it with: npx wrapworld serve --mode node_modules/wrapworld/examples/cycles.js --bots 5
import { angleOf, Cell, createMap, defineMode, directionOf, TICK_RATE } from "wrapworld/shared";

const [COLUMNS, ROWS, CELL_SIZE] = [90, 60, 20];
const RADIUS = 10;
/** A cell hardens once its rider is this far past it, and so clear of it. */
const HARDENING_DISTANCE = 32;
const TRAIL_CELLS = 110;
const COLORS = 7;

/** How far a cycle could ride from a place, up to `length`. */
function roomAhead(world, { x, y }, heading, length) {
  const way = directionOf(heading);
  return length * world.map.terrain.sweep(x, y, RADIUS + 3, way.x * length, way.y * length);
}

const best = (choices, worth) => choices.map((one) => [worth(one), one]).sort(([a], [b]) => b - a)[0][1];

function dissolve(world, cells) {
  for (const cell of cells) {
    world.setCell(cell, Cell.open);
    world.paintCell(cell, 0);
    world.data.owners.delete(cell);
  }
}

function layTrail(world, player, { soft, hard }) {
  const { terrain } = world.map;
  const under = terrain.cellAt(player.x, player.y);
  if (!soft.includes(under)) soft.push(under);
  while (world.space.distance(player, terrain.centre(soft[0])) > HARDENING_DISTANCE) {
    const cell = soft.shift();
    if (world.data.owners.has(cell)) continue;
    world.setCell(cell, Cell.solid);
    world.paintCell(cell, player.team);
    world.data.owners.set(cell, player);
    hard.push(cell);
  }
  if (hard.length > TRAIL_CELLS) dissolve(world, hard.splice(0, hard.length - TRAIL_CELLS));
}

function crash(world, player, { soft, hard }) {
  const pieces = world.map.terrain.piecesIn({ x: player.x - 12, y: player.y - 12, width: 24, height: 24 });
  const rival = [...pieces].map(({ cell }) => world.data.owners.get(cell)).find((owner) => owner && owner !== player);
  if (rival) rival.score += 10;
  world.announce(rival ? `${rival.name} cut ${player.name} off` : `${player.name} crashed`);
  world.emit("burst", { x: player.x, y: player.y, radius: 40, color: 0xffffff });
  world.kill(player, 2 * TICK_RATE);
  dissolve(world, hard.splice(0));
  soft.length = 0;
}

export default defineMode({
  name: "cycles",
  description: "You cannot stop. Score 1 for each second that you ride, and 10 when a rival hits your trail.",
  minPlayers: 2,
  matchSeconds: 120,
  movement: { kind: "forward", turnRate: 0.18 },
  buttons: ["turbo"],

  prepareMap() {
    const cells = new Uint8Array(COLUMNS * ROWS);
    const grid = { kind: "square", columns: COLUMNS, rows: ROWS, cellSize: CELL_SIZE, cells };
    return createMap({ name: "grid", edgeX: "wrap", edgeY: "wrap", grid });
  },

  setup: () => ({ trails: new Map(), owners: new Map(), joined: 0 }),

  // A new cycle faces the way with the most room.
  spawnPoint(world, player) {
    const starts = Array.from({ length: 12 }, (_, n) => ({ ...world.randomPlace(), heading: (n * Math.PI) / 2 }));
    const crowd = (start) => world.playersNear(start, 250).length;
    const start = best(starts, (one) => roomAhead(world, one, one.heading, 500) - 200 * crowd(one));
    player.heading = start.heading;
    return start;
  },

  join(world, player) {
    Object.assign(player, { radius: RADIUS, team: 1 + (world.data.joined++ % COLORS) });
    world.data.trails.set(player, { soft: [], hard: [] });
  },

  leave(world, player) {
    dissolve(world, world.data.trails.get(player).hard);
    world.data.trails.delete(player);
  },

  tick(world) {
    for (const [player, trail] of world.data.trails) {
      if (!player.alive) continue;
      player.speed = player.input.buttons.turbo ? 11 : 7;
      if (world.ticksLeft % TICK_RATE === 0) player.score++;
      if (Object.values(player.touching).includes(true)) crash(world, player, trail);
      else layTrail(world, player, trail);
    }
  },

  // It feels its way with whiskers, and leans towards the ground in front of the nearest rival.
  bot(world, self, bot) {
    const rival = world.playersNear(self, 450).find((other) => other !== self);
    const cutOff = rival && { x: rival.x + 25 * rival.vx, y: rival.y + 25 * rival.vy };
    const wish = directionOf(cutOff ? angleOf(world.space.offset(self, cutOff)) : self.heading);
    const headings = [0, 0.35, -0.35, 0.8, -0.8, 1.4, -1.4, 2.2, -2.2].map((turn) => self.heading + turn);
    const liking = ({ x, y }) => 40 * (x * wish.x + y * wish.y);
    const heading = best(headings, (one) => roomAhead(world, self, one, 240) + liking(directionOf(one)));
    const { x, y } = directionOf(heading);
    if (bot.random.next() < 0.03) bot.memory.bold = !bot.memory.bold;
    const turbo = bot.memory.bold && rival !== undefined && roomAhead(world, self, self.heading, 240) === 240;
    return { moveX: x, moveY: y, buttons: { turbo } };
  },
});
