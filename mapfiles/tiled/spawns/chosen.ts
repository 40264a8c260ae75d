import { regions } from "../../../shared/grid/connected.ts";
import { Cell } from "../../../shared/map/terrain.ts";
import type { Ground } from "../ground.ts";

const MAX_SPAWNS = 16;
const CELLS_PER_SPAWN = 8;
const MAX_CANDIDATES = 2000;
const GOLDEN_FRACTION = 0.618_033_988_75;

/** The open cells of one connected area. An area with a floor drawn beats the larger void round a dungeon. */
function mainArea(ground: Ground): (cell: number) => boolean {
  const { cells, grid } = ground;
  const drawn = new Uint8Array(cells.length);
  for (const layer of ground.map.layers) {
    if (layer.kind !== "tiles") continue;
    ground.forEachCell(layer, (cell) => {
      drawn[cell] = 1;
    });
  }
  const { labels, sizes } = regions(grid, (cell) => cells[cell] !== Cell.solid);
  const floors = new Uint32Array(sizes.length);
  for (let cell = 0; cell < cells.length; cell++) if (drawn[cell] && labels[cell] >= 0) floors[labels[cell]]++;
  // A few stray tiles are not a floor.
  const useFloors = floors.some((floor) => floor >= CELLS_PER_SPAWN);
  const worth = useFloors ? floors : sizes;
  let best = 0;
  for (let label = 1; label < sizes.length; label++) if (worth[label] > worth[best]) best = label;
  return (cell) => labels[cell] === best && (!useFloors || drawn[cell] === 1);
}

/** Open cells that can all reach each other, each as far as can be from those before it. */
export function chooseSpawns(ground: Ground): number[] {
  const { cells, grid } = ground;
  const inArea = mainArea(ground);
  let size = 0;
  for (let cell = 0; cell < cells.length; cell++) if (inArea(cell)) size++;
  const sample: number[] = [];
  // The golden ratio samples a large area without falling into step with its rows.
  for (let cell = 0, seen = 0; cell < cells.length; cell++) {
    if (!inArea(cell)) continue;
    const lot = (seen++ * GOLDEN_FRACTION) % 1;
    if (lot * size < MAX_CANDIDATES) sample.push(cell);
  }
  const count = Math.min(MAX_SPAWNS, size, Math.max(2, Math.floor(size / CELLS_PER_SPAWN)));
  const plain = sample.filter((cell) => cells[cell] === Cell.open);
  const candidates = plain.length >= count ? plain : sample;
  const clearance = candidates.map(() => Infinity);
  const chosen: number[] = [];
  for (let next = candidates.length >> 1; chosen.length < count; next = clearance.indexOf(Math.max(...clearance))) {
    chosen.push(candidates[next]);
    candidates.forEach((cell, index) => {
      clearance[index] = Math.min(clearance[index], grid.distance(cell, candidates[next]));
    });
  }
  return chosen;
}
