import { Cell } from "../map/cell.ts";
import { editableCopy } from "../map/editable.ts";
import type { GameMap } from "../map/game-map.ts";
import type { Player } from "./player.ts";
import type { Thing } from "./thing.ts";
import type { World } from "./world.ts";

/** One match's map. Rooms share a map until a match changes a cell, which gives that match a copy. */
export class Ground {
  map: GameMap;
  /** Changed since the last patch. */
  readonly changedCells = new Set<number>();
  /** Stands for all changes so far in the world's hash; 0 before the first. */
  digest = 0;
  /** Whether the shots in flight were traced before the last change. */
  shotsAreStale = false;
  readonly #start: GameMap;

  constructor(map: GameMap) {
    this.map = this.#start = map;
  }

  /** Returns whether the cell has become a wall. */
  setCell(cell: number, value: number): boolean {
    const { terrain } = this.map;
    if (!terrain) throw new RangeError(`cannot set cell ${cell}: this map has no grid; give it one in prepareMap`);
    if (value !== undefined && terrain.cells[cell] === value) return false;
    if (this.map === this.#start) this.map = editableCopy(this.#start);
    this.map.terrain?.setCell(cell, value);
    this.changedCells.add(cell);
    this.digest = (Math.imul(this.digest, 0x01000193) + cell * 4 + value + 1) | 0;
    this.shotsAreStale = true;
    return value === Cell.solid;
  }
}

const nearby: (Player | Thing)[] = [];

/** Has the next settling look again at the places of the bodies that a cell may overlap. */
export function unsettleBodiesAt({ map: { terrain }, index, thingSet, physics }: World, cell: number): void {
  if (!terrain) return;
  const { x, y } = terrain.centre(cell);
  const reach = terrain.geometry.cellWidth + terrain.geometry.cellHeight;
  let count = index.candidates(x, y, reach, nearby as Player[]);
  if (physics.hasSolids) count = thingSet.candidates(x, y, reach, nearby, count);
  for (let at = 0; at < count; at++) nearby[at].unsettle();
}
