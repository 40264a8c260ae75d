import { clamp, createMap, type GameMap, type Mode, type Player, type World } from "../../toolkit.ts";
import { Board } from "./board.ts";
import { Census, type Holding } from "./census.ts";
import { cellsEntered } from "./crossing.ts";
import { Painter } from "./painter.ts";
import { Pockets } from "./pockets.ts";

const TEAMS = 2;
const POINTS_PER_LINE_CELL = 2;
const TICKS_BETWEEN_COUNTS = 10;
/** A smaller capture is not worth a line of text. */
const ANNOUNCED_CELLS = 5;
const OPEN_GROUND_CELL_SIZE = 40;
const OPEN_GROUND_MAX_CELLS_ACROSS = 1024;

interface Brush {
  /** The cell that the player was in on the last tick; -1 at first. */
  cell: number;
  captures: number;
}

interface Territory {
  board: Board;
  pockets: Pockets;
  census: Census;
  brushes: Map<Player, Brush>;
}

/** Lays open square cells over a map that has no grid. */
function withGrid(map: GameMap): GameMap {
  if (map.terrain) return map;
  const { x, y, width, height, edgeX, edgeY } = map.space;
  const [[columns, cellWidth], [rows, cellHeight]] = [width, height].map((length) => {
    const count = clamp(Math.round(length / OPEN_GROUND_CELL_SIZE), 1, OPEN_GROUND_MAX_CELLS_ACROSS);
    // Cell sizes are multiples of 1/128. Rounding down keeps the new map within the old.
    return [count, Math.floor((length / count) * 128) / 128];
  });
  const cells = new Uint8Array(columns * rows);
  const grid = { kind: "square", columns, rows, cellWidth, cellHeight, cells } as const;
  return createMap({ name: map.name, x, y, edgeX, edgeY, grid });
}

function claim(world: World<Territory>, player: Player, brush: Brush, cell: number): void {
  const { board, pockets } = world.data;
  if (!board.isOpenTo(cell, player.team)) return;
  board.give(cell, player.team);
  const captured = pockets.capture(cell, player.team);
  player.score += 1 + captured;
  if (captured < ANNOUNCED_CELLS) return;
  player.detail = ++brush.captures === 1 ? "1 capture" : `${brush.captures} captures`;
  world.announce(`Captured ${captured} cells`, player);
}

/** Only entering a cell paints it, so two enemies who rest in one do not make it flicker. */
function paint(world: World<Territory>, player: Player, brush: Brush): void {
  const { terrain } = world.data.board;
  const cell = terrain.cellAt(player.x, player.y);
  if (cell === brush.cell) return;
  const from = { x: player.x - player.vx, y: player.y - player.vy };
  if (brush.cell < 0) claim(world, player, brush, terrain.cellAt(from.x, from.y));
  for (const entered of cellsEntered(terrain, from, { x: player.vx, y: player.vy }))
    claim(world, player, brush, entered);
  brush.cell = cell;
}

function publish(world: World<Territory>, holdings: Holding[]): void {
  for (let team = 1; team <= TEAMS; team++) {
    const { area, line } = holdings[team];
    const bonus = POINTS_PER_LINE_CELL * line;
    world.teamScores[team] = area + bonus;
    world.info.set(world.teamName(team), bonus > 0 ? `area ${area} + line bonus ${bonus}` : `area ${area}`);
  }
}

const rules: Mode<Territory> = {
  name: "territory",
  version: 1,
  description: "Paint the ground and close loops to capture it. Only your team's biggest connected area counts.",
  teams: TEAMS,
  minPlayers: 2,
  matchSeconds: 120,
  prepareMap: withGrid,

  setup(world) {
    const board = new Board(world);
    return { board, pockets: new Pockets(board), census: new Census(board, TEAMS), brushes: new Map() };
  },

  join(world, player) {
    world.data.brushes.set(player, { cell: -1, captures: 0 });
  },

  leave(world, player) {
    world.data.brushes.delete(player);
  },

  tick(world) {
    const { brushes, census } = world.data;
    brushes.forEach((brush, player) => {
      paint(world, player, brush);
    });
    const due = census.underWay || world.ticksLeft % TICKS_BETWEEN_COUNTS === 0;
    const holdings = world.ticksLeft === 1 ? census.countNow() : due && census.advance();
    if (holdings) publish(world, holdings);
  },

  bot(world, self, bot) {
    bot.memory.painter ??= new Painter(world, self, bot, world.data.board, world.data.pockets.limit);
    return (bot.memory.painter as Painter).think();
  },
};

/** Two teams paint the cells that they cross, and capture what they enclose. */
export const territory: Mode = rules;
