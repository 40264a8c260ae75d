import type { Point } from "../space/vector.ts";
import { Cell } from "./cell.ts";
import type { Terrain } from "./terrain.ts";

/** Keeps the centres of bodies out of solid cells. */
export class Collider {
  readonly #terrain: Terrain;

  constructor(terrain: Terrain) {
    this.#terrain = terrain;
  }

  fits(x: number, y: number, _radius: number): boolean {
    return this.#terrain.cells[this.#terrain.cellAt(x, y)] !== Cell.solid;
  }

  slide(x: number, y: number, radius: number, move: Point): void {
    if (!this.fits(x + move.x, y + move.y, radius)) move.x = move.y = 0;
  }

  sweep(x: number, y: number, radius: number, dx: number, dy: number): number {
    return this.fits(x + dx, y + dy, radius) ? 1 : 0;
  }

  nearestFit(point: Point, radius: number): Point {
    const cell = this.#terrain.cells.indexOf(Cell.open);
    return cell < 0 || this.fits(point.x, point.y, radius) ? point : this.#terrain.centre(cell);
  }
}
