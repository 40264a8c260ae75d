import type { GameMap } from "./game-map.ts";
import { Terrain } from "./terrain.ts";

/**
 * A map with cells of its own, for one match or one client to change with `terrain.setCell`. Making it copies a byte
 * for each cell. All that was worked out from the unchanged cells stays shared.
 */
export function editableCopy(map: GameMap): GameMap {
  const { terrain } = map;
  if (!terrain) throw new Error(`the map ${map.name} has no grid, so it has no cells to change`);
  const { original, grid, geometry, space } = terrain;
  const cells = original.cells.slice();
  const copy = new Terrain({ ...original.options, cells }, grid.with(cells), geometry, space, original);
  for (const cell of terrain.edits?.everChanged ?? []) copy.setCell(cell, terrain.cells[cell]);
  return { ...map, terrain: copy };
}
