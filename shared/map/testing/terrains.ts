import { Random } from "../../sequence/random.ts";
import { createMap } from "../game-map.ts";
import { Cell, GRID_KINDS } from "../terrain.ts";

export const EDGES = [
  { edgeX: "wrap", edgeY: "wrap" },
  { edgeX: "wrap", edgeY: "clamp" },
  { edgeX: "clamp", edgeY: "wrap" },
  { edgeX: "clamp", edgeY: "clamp" },
];
export const TORUS = EDGES[0];
export const BOX = EDGES[3];
export const KINDS_AND_EDGES = GRID_KINDS.flatMap((kind) => EDGES.map((edges) => ({ kind, ...edges })));

/** Cells as a Tiled map can have them. */
export const ODD_CELLS = [
  { kind: "square", cellWidth: 70, cellHeight: 33 },
  { kind: "hex-pointy", cellWidth: 61, cellHeight: 75, sideLength: 41, stagger: "even" },
  { kind: "hex-flat", cellWidth: 90, cellHeight: 70, sideLength: 36, stagger: "even" },
  { kind: "hex-pointy", cellWidth: 64, cellHeight: 64, sideLength: 0 },
  { kind: "hex-flat", cellWidth: 128, cellHeight: 64, sideLength: 0, stagger: "even" },
  { kind: "hex-pointy", cellWidth: 80, cellHeight: 40, sideLength: 40 },
];

export function mapOf({ edgeX, edgeY, x = -100.5, y = 37, columns, rows, ...grid }, cellAt) {
  const cells = Uint8Array.from({ length: columns * rows }, (_, n) => cellAt(n % columns, Math.floor(n / columns)));
  return createMap({ x, y, edgeX, edgeY, grid: { kind: "square", cellSize: 32, columns, rows, cells, ...grid } });
}

/** A map from rows of `.`, `#`, `~` and `S`, with its corner on the origin. */
export function drawn(lines, options = {}) {
  const size = { columns: lines[0].length, rows: lines.length, x: 0, y: 0 };
  return mapOf({ ...TORUS, ...size, ...options }, (column, row) => ".#~S".indexOf(lines[row][column]));
}

/** Random ground, in blocks of `block` cells each way. */
export function scattered({ seed = 1, solid = 0.25, slow = 0.1, block = 1, columns = 12, rows = 10, ...options }) {
  const random = new Random(seed);
  const rolls = Array.from({ length: columns * rows }, () => random.next());
  return mapOf({ ...TORUS, columns: columns * block, rows: rows * block, ...options }, (column, row) => {
    const roll = rolls[Math.floor(row / block) * columns + Math.floor(column / block)];
    return roll < solid ? Cell.solid : roll < solid + slow ? Cell.slow : Cell.open;
  });
}

/** A torus with all of its cells moved by an even number of columns and rows, and the same move for a point or a cell. */
export function shifted({ space, terrain }, across, down) {
  const { grid, cells, options } = terrain;
  const shiftCell = (cell) => grid.cell(grid.columnOf(cell) + across, grid.rowOf(cell) + down);
  const moved = new Uint8Array(cells.length);
  for (const [cell, value] of cells.entries()) moved[shiftCell(cell)] = value;
  const by = space.offset(terrain.centre(0), terrain.centre(shiftCell(0)));
  return {
    map: createMap({ ...space, grid: { ...options, cells: moved } }),
    shift: (point) => ({ ...point, ...space.confine({ x: point.x + by.x, y: point.y + by.y }) }),
    shiftCell,
  };
}

/** The distance from a point to a convex, clockwise polygon; 0 inside it. */
export function distanceToPolygon(polygon, { x, y }) {
  let inside = true;
  let least = Infinity;
  polygon.forEach((a, n) => {
    const b = polygon[(n + 1) % polygon.length];
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    inside &&= dx * (y - a.y) - dy * (x - a.x) >= 0;
    const t = Math.max(0, Math.min(1, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, Math.hypot(a.x + dx * t - x, a.y + dy * t - y));
  });
  return inside ? 0 : least;
}

/** Measures from points near `around` to the walls as they are drawn, with none of the collision code. */
export function ruler({ terrain }, around, reach) {
  const area = { x: around.x - reach, y: around.y - reach, width: 2 * reach, height: 2 * reach };
  const walls = [...terrain.piecesIn(area)].filter(({ cell }) => terrain.cells[cell] === Cell.solid);
  return (point) => walls.reduce((least, { polygon }) => Math.min(least, distanceToPolygon(polygon, point)), reach);
}

/** A random place where a body can stand. */
export function somewhere({ space, terrain }, random, radius = 16) {
  const point = { x: space.x + random.next() * space.width, y: space.y + random.next() * space.height };
  return terrain.nearestFit(point, radius);
}
