import { createMap, Random, step } from "../../index.ts";

export { GRID_KINDS } from "../../map/terrain.ts";
export const EDGE_RULES = [
  { edgeX: "wrap", edgeY: "wrap" },
  { edgeX: "wrap", edgeY: "clamp" },
  { edgeX: "clamp", edgeY: "wrap" },
  { edgeX: "clamp", edgeY: "clamp" },
];
export const TORUS = EDGE_RULES[0];

export const openMap = (options = {}) => createMap({ width: 2000, height: 2000, ...TORUS, ...options });

/** A map whose cells come from `cellAt(column, row)`: 0 open, 1 solid, 2 slow, 3 spawn. */
export function gridMap({
  kind = "square",
  columns = 24,
  rows = 24,
  cellSize = 48,
  cellAt = () => 0,
  grid,
  ...rest
} = {}) {
  const cells = Uint8Array.from({ length: columns * rows }, (_, cell) =>
    cellAt(cell % columns, Math.floor(cell / columns)),
  );
  return createMap({ ...TORUS, ...rest, grid: { kind, columns, rows, cellSize, cells, ...grid } });
}

/** For `gridMap`: seeded walls and slow ground. */
export function scattered(seed, solidShare = 0.06) {
  const random = new Random(seed);
  return () => {
    const roll = random.next();
    return roll < solidShare ? 1 : roll < solidShare + 0.05 ? 2 : 0;
  };
}

/** Adds a player at a place, and returns it. */
export function put(world, id, x, y) {
  const player = world.addPlayer({ id, name: id });
  world.spawn(player, { x, y });
  return player;
}

/** Steps with the same inputs, given by player id. */
export function run(world, ticks, inputs = {}) {
  for (let tick = 0; tick < ticks; tick++) step(world, new Map(Object.entries(inputs)));
}
