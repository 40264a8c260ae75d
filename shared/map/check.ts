import { type Regions, regions } from "../grid/connected.ts";
import type { Edge } from "../space/axis.ts";
import { Cell } from "./cell.ts";
import { Floor } from "./check/floor.ts";
import { type GameMap, whyUnplayable } from "./game-map.ts";
import { PLAYER_RADIUS } from "./scale.ts";
import type { GridKind, Terrain } from "./terrain.ts";
import { isRoomy, Walkability } from "./walkability.ts";

const BODY = 2 * PLAYER_RADIUS;
const CELLS_NAMED = 4;
/** In the planner's units of work: about 720 by 720 cells of 16 units, which takes a few seconds. */
const QUICK_WORK = 2 ** 21;

export interface MapCheck {
  /** Null on open ground, where `columns` and `rows` are 0. */
  grid: GridKind | null;
  columns: number;
  rows: number;
  x: number;
  y: number;
  width: number;
  height: number;
  edgeX: Edge;
  edgeY: Edge;
  solid: number;
  slow: number;
  spawns: number;
  /** Connected areas of cells that are not solid. */
  regions: number;
  objects: number;
  warnings: string[];
}

/** The first few cells as COLUMN,ROW. */
function named({ grid }: Terrain, cells: number[]): string {
  const names = cells.slice(0, CELLS_NAMED).map((cell) => `${grid.columnOf(cell)},${grid.rowOf(cell)}`);
  if (cells.length > CELLS_NAMED) names.push(`${cells.length - CELLS_NAMED} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

/** Items with equal keys, in the order of their first. */
function grouped<T>(items: T[], keyOf: (item: T) => number): T[][] {
  const groups = new Map<number, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function* regionWarnings(terrain: Terrain, spawns: number[], { labels, sizes }: Regions): Iterable<string> {
  if (sizes.length === 0) yield "every cell is solid, so no player can stand anywhere: open some";
  const groups = grouped(spawns, (cell) => labels[cell]);
  if (groups.length > 1) {
    const examples = named(
      terrain,
      groups.map(([first]) => first),
    );
    yield `the spawns at ${examples} cannot reach each other: they lie in ${groups.length} separate regions; join the regions, or move the spawns into one`;
  }
  if (spawns.length === 0 && sizes.length > 1) {
    yield `there are no spawns, so players start anywhere in ${sizes.length} separate regions and may never meet: mark spawns in one of them`;
  }
}

/** What a player's body finds that the cells do not show. */
function* bodyWarnings(terrain: Terrain, spawns: number[], { labels }: Regions): Iterable<string> {
  const narrow = `narrower than a player (${BODY} units)`;
  const floor = new Floor(terrain);
  if (floor.areas.length === 0) {
    yield `all open ground is ${narrow}: widen it, or use bigger cells`;
    return;
  }
  const tight = spawns.filter((cell) => {
    const { x, y } = terrain.centre(cell);
    return !terrain.fits(x, y, PLAYER_RADIUS);
  });
  if (tight.length > 0) {
    yield `${tight.length > 1 ? "the spawns" : "the spawn"} at ${named(terrain, tight)} ${tight.length > 1 ? "are" : "is"} too tight for a player, who starts at the nearest free place instead: keep spawns ${PLAYER_RADIUS} units from walls`;
  }

  const starts = spawns.map((cell, n) => ({ cell, area: floor.areaAt(terrain.spawns[n]) }));
  const parted = grouped(starts, ({ cell }) => labels[cell])
    .map((region) => grouped(region, ({ area }) => area))
    .filter((groups) => groups.length > 1);
  if (parted.length > 0) {
    const examples = named(
      terrain,
      parted[0].map(([{ cell }]) => cell),
    );
    yield `the spawns at ${examples} cannot reach each other: every way between them is ${narrow}; widen a passage`;
  }

  // In each region, the areas with a spawn are in play, or else the biggest. A speck of floor is not worth a warning.
  const inPlay = new Set(starts.map(({ area }) => area));
  const areas = floor.areas
    .map(({ cell, size }, area) => ({ cell, size, used: inPlay.has(area) }))
    .filter(({ size, used }) => used || size >= BODY * BODY)
    .sort((a, b) => Number(b.used) - Number(a.used) || b.size - a.size);
  const cutOff = grouped(areas, ({ cell }) => labels[cell]).flatMap((region) =>
    region.slice(1).filter(({ used }) => !used),
  );
  if (cutOff.length > 0) {
    const examples = named(
      terrain,
      cutOff.map(({ cell }) => cell),
    );
    yield `the open ground at ${examples} lies beyond a passage ${narrow}: widen the passage, or fill the ground in`;
  }
}

/** A map's figures, and what would spoil a match on it. `full` tests passages however long that takes. */
export function checkMap(map: GameMap, { full = false } = {}): MapCheck {
  const { space, terrain } = map;
  const { x, y, width, height, edgeX, edgeY } = space;
  const { kind: grid = null, columns = 0, rows = 0, cells = [] } = terrain ?? {};
  const objects = map.objects?.length ?? 0;
  const result = { grid, columns, rows, x, y, width, height, edgeX, edgeY, solid: 0, slow: 0, spawns: 0, objects };
  if (!terrain) return { ...result, regions: 1, warnings: [] };

  const spawns: number[] = [];
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell] === Cell.solid) result.solid++;
    else if (cells[cell] === Cell.slow) result.slow++;
    else if (cells[cell] === Cell.spawn) spawns.push(cell);
  }
  const found = regions(terrain.grid, (cell) => cells[cell] !== Cell.solid);
  const warnings = [...regionWarnings(terrain, spawns, found)];
  if (result.solid > 0 && found.sizes.length > 0 && !isRoomy(terrain) && !whyUnplayable(map)) {
    if (full || cells.length * Walkability.of(terrain).cellWork <= QUICK_WORK) {
      warnings.push(...bodyWarnings(terrain, spawns, found));
    } else
      warnings.push("passages were not tested for a player's width, which is slow on so many small cells: add --full");
  }
  return { ...result, spawns: spawns.length, regions: found.sizes.length, warnings };
}
