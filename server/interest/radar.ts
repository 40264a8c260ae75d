import {
  blipCount,
  blipTeam,
  blipValue,
  encodeRadar,
  MAX_BLIP_COUNT,
  MAX_RADAR_SIDE,
  RADAR_TEAMS,
  type RadarGrid,
} from "../../shared/protocol/radar.ts";
import { TICK_RATE } from "../../shared/sim/constants.ts";
import type { Player } from "../../shared/sim/player.ts";
import type { World } from "../../shared/sim/world.ts";
import type { Space } from "../../shared/space/space.ts";
import { clamp } from "../../shared/space/vector.ts";

/** Every client is sent every picture, so a long one is followed by a long wait. */
const BYTES_PER_SECOND = 80;
/** Up to this many players each get a blip of their own; more are shown as a density. */
const FEW_PLAYERS = 48;
const FINE_CELLS = 1024;
const COARSE_CELLS = 256;
const PAINT_CELLS = 576;

/** About `cells` cells, as near to square as may be. */
function emptyGrid({ width, height }: Space, cells: number): RadarGrid {
  const columns = clamp(Math.round(Math.sqrt((cells * width) / height)), 1, MAX_RADAR_SIDE);
  const rows = clamp(Math.round(cells / columns), 1, MAX_RADAR_SIDE);
  return { columns, rows, cells: new Uint8Array(columns * rows) };
}

function playerGrid(space: Space, players: readonly Player[]): RadarGrid {
  const grid = emptyGrid(space, players.length <= FEW_PLAYERS ? FINE_CELLS : COARSE_CELLS);
  const { columns, rows, cells } = grid;
  for (const { x, y, alive, team } of players) {
    if (!alive) continue;
    const column = clamp(Math.floor(((x - space.x) * columns) / space.width), 0, columns - 1);
    const cell = clamp(Math.floor(((y - space.y) * rows) / space.height), 0, rows - 1) * columns + column;
    const count = blipCount(cells[cell]);
    const isOneTeam = count === 0 || blipTeam(cells[cell]) === team;
    cells[cell] = blipValue(Math.min(count + 1, MAX_BLIP_COUNT), isOneTeam ? team % RADAR_TEAMS : 0);
  }
  return grid;
}

/** Each radar cell takes the paint at its centre, so the cost does not grow with the map. */
function paintGrid({ space, map: { terrain }, usedPaint }: World): RadarGrid | null {
  if (!terrain || !usedPaint) return null;
  const grid = emptyGrid(space, Math.min(PAINT_CELLS, usedPaint.length));
  for (let at = 0; at < grid.cells.length; at++) {
    const column = Math.floor((((at % grid.columns) + 0.5) * terrain.columns) / grid.columns);
    const row = Math.floor(((Math.floor(at / grid.columns) + 0.5) * terrain.rows) / grid.rows);
    grid.cells[at] = usedPaint[row * terrain.columns + column] % RADAR_TEAMS;
  }
  return grid;
}

/**
 * The value of `state.radar`, and the ticks until the next is due. With `seen` it has only those players, and no paint,
 * which could show where the others are.
 */
export function sweepRadar(world: World, seen?: readonly Player[]): { picture: string; waitTicks: number } {
  const picture = encodeRadar(playerGrid(world.space, seen ?? world.players), seen ? null : paintGrid(world));
  return { picture, waitTicks: Math.max(1, picture.length / BYTES_PER_SECOND) * TICK_RATE };
}
