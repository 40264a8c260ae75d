import { regions } from "../grid/connected.ts";
import { MAX_NEIGHBOURS } from "../grid/grid.ts";
import { clamp, lengthOf, type Point } from "../space/vector.ts";
import { Cell, SLOW_PACE } from "./cell.ts";
import { slideTowards } from "./nearest-fit.ts";
import { PLAYER_RADIUS } from "./scale.ts";
import type { Terrain } from "./terrain.ts";

/** Above the bits of the neighbours, so that a cell with no exit differs from one that is not worked out yet. */
const KNOWN = 1 << MAX_NEIGHBOURS;
const EVERY_EXIT = KNOWN - 1;
/** The longest stretch of a line that one sample of the ground stands for. */
const SAMPLE_UNITS = 16;

const byTerrain = new WeakMap<Terrain, Walkability>();

/** Whether a player fits on every cell's centre, and through every side, whatever is solid around. */
export function isRoomy({ geometry }: Terrain): boolean {
  return geometry.shapes.every(({ centre, corners }) =>
    corners.every((from, n) => {
      const to = corners[(n + 1) % corners.length];
      const length = lengthOf(to.x - from.x, to.y - from.y);
      const height = ((to.x - from.x) * (centre.y - from.y) - (to.y - from.y) * (centre.x - from.x)) / length;
      // The width of the way through the side, as seen by one who comes from the centre.
      const along = ((to.x - from.x) * (centre.x - from.x) + (to.y - from.y) * (centre.y - from.y)) / length;
      const gap = (2 * Math.min(along, length - along) * height) / lengthOf(height, along - length / 2);
      return length === 0 || Math.min(height, gap / 2) > PLAYER_RADIUS - 1 / 64;
    }),
  );
}

/**
 * Where a player can stand and walk on a terrain. With cells smaller than a player, each cell stands for the nearest
 * place that fits, and a step is one that a player can really make. All rooms on a map share what is worked out here.
 */
export class Walkability {
  readonly terrain: Terrain;
  /** What settling one cell counts for against a budget. It ignores what is cached, so that runs repeat exactly. */
  readonly cellWork: number;
  readonly #roomy: boolean;
  readonly #hasSlow: boolean;
  readonly #regions: Int32Array;
  /** For each small cell, `KNOWN` and a bit for each neighbour that can be walked to. */
  readonly #exits: Uint8Array;
  readonly #around = new Int32Array(MAX_NEIGHBOURS);

  private constructor(terrain: Terrain) {
    const { cells, grid, geometry } = terrain;
    this.terrain = terrain;
    this.#roomy = isRoomy(terrain);
    this.#hasSlow = cells.includes(Cell.slow);
    this.#regions = regions(grid, (cell) => cells[cell] !== Cell.solid).labels;
    this.#exits = new Uint8Array(this.#roomy ? 0 : grid.size);
    this.cellWork = this.#roomy ? 1 : clamp(Math.ceil(64 / Math.min(geometry.pitchX, geometry.pitchY)), 3, 16);
  }

  static of(terrain: Terrain): Walkability {
    const walkability = byTerrain.get(terrain) ?? new Walkability(terrain);
    byTerrain.set(terrain, walkability);
    return walkability;
  }

  /** False only if no way can join two cells. */
  mayConnect(from: number, to: number): boolean {
    return this.#regions[from] === this.#regions[to];
  }

  placeIn(cell: number): Point | null {
    return this.#roomy ? this.terrain.centre(cell) : this.terrain.placeIn(cell, PLAYER_RADIUS);
  }

  /** The cells at or near a place, nearest first, whose own places can be walked to from it. */
  cellsBy(place: Point): number[] {
    const { terrain } = this;
    const under = terrain.cellAt(place.x, place.y);
    if (this.#roomy) return [under];
    const near = terrain.grid.neighbours(under);
    const cells = new Set([under, ...near, ...near.flatMap((cell) => terrain.grid.neighbours(cell))]);
    return [...cells].filter((cell) => {
      const other = this.placeIn(cell);
      return other !== null && this.#canWalk(place, other) && this.#canWalk(other, place);
    });
  }

  /** The time that a step between neighbours takes, where one on open ground takes 1. */
  readonly stepCost = (from: number, to: number): number => {
    const { cells } = this.terrain;
    if (cells[to] === Cell.solid || !(this.#roomy || this.#hasExit(from, to))) return Infinity;
    return (cells[from] === Cell.slow ? 0.5 / SLOW_PACE : 0.5) + (cells[to] === Cell.slow ? 0.5 / SLOW_PACE : 0.5);
  };

  /** Whether a player can go the short way between two places in a straight line. */
  isClear(from: Point, to: Point): boolean {
    const { x, y } = this.terrain.space.offset(from, to);
    return this.terrain.sweep(from.x, from.y, PLAYER_RADIUS, x, y) === 1;
  }

  /** How much longer slow ground makes the straight line between two places seem. */
  delay(from: Point, to: Point): number {
    const { terrain } = this;
    const { x, y } = terrain.space.offset(from, to);
    const length = lengthOf(x, y);
    if (!this.#hasSlow || length === 0) return 0;
    const samples = Math.ceil(length / SAMPLE_UNITS);
    let slowness = 0;
    for (let n = 0.5; n < samples; n++) {
      slowness += 1 / terrain.paceAt(from.x + (x * n) / samples, from.y + (y * n) / samples);
    }
    return length * (slowness / samples - 1);
  }

  #canWalk(from: Point, to: Point): boolean {
    const { terrain } = this;
    return this.isClear(from, to) || terrain.space.distance(slideTowards(terrain, from, to, PLAYER_RADIUS), to) < 0.25;
  }

  #hasExit(from: number, to: number): boolean {
    this.terrain.grid.neighboursInto(from, this.#around);
    this.#exits[from] ||= this.#findExits(from);
    return (this.#exits[from] & (1 << this.#around.indexOf(to))) !== 0;
  }

  #findExits(cell: number): number {
    const { terrain } = this;
    const { cellWidth, cellHeight } = terrain.geometry;
    const centre = terrain.centre(cell);
    const reach = PLAYER_RADIUS + Math.max(cellWidth, cellHeight);
    const inland = terrain.space.distance(terrain.space.confine(centre, reach), centre) === 0;
    if (inland && terrain.isOpen(centre, reach)) return KNOWN | EVERY_EXIT;
    const place = this.placeIn(cell);
    return terrain.grid.neighbours(cell).reduce((exits, next, n) => {
      const other = place && this.placeIn(next);
      return other && this.#canWalk(place, other) ? exits | (1 << n) : exits;
    }, KNOWN);
  }
}
