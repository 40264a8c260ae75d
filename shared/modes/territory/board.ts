import { Cell, type Grid, type Terrain, type World } from "../../toolkit.ts";

/** Added to a team's number in the paint of a cell that is outside its biggest area. */
const FAINT = 8;

/** Who owns each cell. The world's paint is the only record of it. */
export class Board {
  readonly terrain: Terrain;
  readonly grid: Grid<number>;
  /** Every cell that has an owner, so that counting costs nothing for the rest of a large map. */
  readonly painted: number[] = [];
  readonly #world: World;
  readonly #paint: Readonly<Uint8Array>;
  readonly #around = new Int32Array(6);

  constructor(world: World) {
    const { terrain } = world.map;
    if (!terrain) throw new Error("territory needs a map with a grid: pass the map through territory.prepareMap");
    this.terrain = terrain;
    this.grid = terrain.grid;
    this.#world = world;
    this.#paint = world.paint;
  }

  /** 0 for none. */
  ownerOf(cell: number): number {
    return this.#paint[cell] & (FAINT - 1);
  }

  /** Whether a cell was part of its owner's biggest area when last counted. */
  counts(cell: number): boolean {
    return this.#paint[cell] > 0 && this.#paint[cell] < FAINT;
  }

  setCounts(cell: number, counts: boolean): void {
    this.#world.paintCell(cell, this.ownerOf(cell) + (counts ? 0 : FAINT));
  }

  /** Whether a team could gain a cell: it is no wall, and not the team's own. */
  isOpenTo(cell: number, team: number): boolean {
    return this.terrain.cells[cell] !== Cell.solid && this.ownerOf(cell) !== team;
  }

  /** Until the next count, a new cell is taken to count if one beside it does. */
  give(cell: number, team: number): void {
    if (this.#paint[cell] === 0) this.painted.push(cell);
    let joined = false;
    for (let n = this.grid.neighboursInto(cell, this.#around) - 1; n >= 0; n--) {
      joined ||= this.#paint[this.#around[n]] === team;
    }
    this.#world.paintCell(cell, joined ? team : team + FAINT);
  }
}
