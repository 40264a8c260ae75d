import { MAX_NEIGHBOURS } from "../grid/grid.ts";
import { clamp, lengthOf, type Point } from "../space/vector.ts";
import { Cell, SLOW_PACE } from "./cell.ts";
import { ExitCache } from "./exit-cache.ts";
import { slideTowards } from "./nearest-fit.ts";
import { PLAYER_RADIUS } from "./scale.ts";
import type { Terrain } from "./terrain.ts";

/** Above the bits of the neighbours, so that a cell with no exit differs from one that is not worked out yet. */
const KNOWN = 1 << MAX_NEIGHBOURS;
const EVERY_EXIT = KNOWN - 1;
/** The longest stretch of a line that one sample of the ground stands for. */
const SAMPLE_UNITS = 16;

/** A step to a neighbour stays within this many cells' lengths of where it starts, pushes and slides included. */
const STEP_REACH_CELLS = 8;
/** How many sizes of body a terrain keeps its findings for. */
const KEPT_SIZES = 8;

const byTerrain = new WeakMap<Terrain, Map<number, Walkability>>();

/** Whether a body fits on every cell's centre, and through every side, whatever is solid around. */
export function isRoomy({ geometry }: Terrain, radius = PLAYER_RADIUS): boolean {
  return geometry.shapes.every(({ centre, corners }) =>
    corners.every((from, n) => {
      const to = corners[(n + 1) % corners.length];
      const length = lengthOf(to.x - from.x, to.y - from.y);
      const height = ((to.x - from.x) * (centre.y - from.y) - (to.y - from.y) * (centre.x - from.x)) / length;
      // The width of the way through the side, as seen by one who comes from the centre.
      const along = ((to.x - from.x) * (centre.x - from.x) + (to.y - from.y) * (centre.y - from.y)) / length;
      const gap = (2 * Math.min(along, length - along) * height) / lengthOf(height, along - length / 2);
      return length === 0 || Math.min(height, gap / 2) > radius - 1 / 64;
    }),
  );
}

/**
 * Where a body of one size can stand and walk on a terrain. With cells smaller than the body, each cell stands for the
 * nearest place that fits, and a step is one that the body can really make. Every answer follows from the cells as they
 * are now, so the rooms on a map can share what is worked out here.
 */
export class Walkability {
  readonly terrain: Terrain;
  readonly radius: number;
  /** What settling one cell counts for against a budget. It ignores what is cached, so that runs repeat exactly. */
  readonly cellWork: number;
  readonly #roomy: boolean;
  /** For each small cell, `KNOWN` and a bit for each neighbour that can be walked to. */
  readonly #exits: ExitCache;
  readonly #around = new Int32Array(MAX_NEIGHBOURS);

  private constructor(terrain: Terrain, radius: number) {
    const { pitchX, pitchY, cellWidth, cellHeight } = terrain.geometry;
    this.terrain = terrain;
    this.radius = radius;
    this.#roomy = isRoomy(terrain, radius);
    const reach = radius + STEP_REACH_CELLS * Math.max(cellWidth, cellHeight);
    this.#exits = new ExitCache(terrain, reach, (cell) => this.#findExits(cell));
    const cellsAcross = (2 * radius) / Math.min(pitchX, pitchY);
    this.cellWork = this.#roomy ? 1 : clamp(Math.ceil(2 * cellsAcross), 3, Math.max(16, radius));
  }

  static of(terrain: Terrain, radius = PLAYER_RADIUS): Walkability {
    const sizes = byTerrain.get(terrain) ?? new Map<number, Walkability>();
    byTerrain.set(terrain, sizes);
    const walkability = sizes.get(radius) ?? new Walkability(terrain, radius);
    // A map keeps the order of setting, so the first is the one that was asked for longest ago.
    sizes.delete(radius);
    sizes.set(radius, walkability);
    const [oldest] = sizes.keys();
    if (sizes.size > KEPT_SIZES) sizes.delete(oldest);
    return walkability;
  }

  placeIn(cell: number): Point | null {
    return this.#roomy ? this.terrain.centre(cell) : this.terrain.placeIn(cell, this.radius);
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
      return other !== null && this.canWalk(place, other) && this.canWalk(other, place);
    });
  }

  /** The time that a step between neighbours takes, where one on open ground takes 1. */
  readonly stepCost = (from: number, to: number): number => {
    const { cells } = this.terrain;
    if (cells[to] === Cell.solid || !(this.#roomy || this.#hasExit(from, to))) return Infinity;
    return (cells[from] === Cell.slow ? 0.5 / SLOW_PACE : 0.5) + (cells[to] === Cell.slow ? 0.5 / SLOW_PACE : 0.5);
  };

  /** Whether a body can go the short way between two places in a straight line. */
  isClear(from: Point, to: Point): boolean {
    const { x, y } = this.terrain.space.offset(from, to);
    return this.terrain.sweep(from.x, from.y, this.radius, x, y) === 1;
  }

  /** How much longer slow ground makes the straight line between two places seem. */
  delay(from: Point, to: Point): number {
    const { terrain } = this;
    const { x, y } = terrain.space.offset(from, to);
    const length = lengthOf(x, y);
    if (!terrain.mayHaveSlow || length === 0) return 0;
    const samples = Math.ceil(length / SAMPLE_UNITS);
    let slowness = 0;
    for (let n = 0.5; n < samples; n++) {
      slowness += 1 / terrain.paceAt(from.x + (x * n) / samples, from.y + (y * n) / samples);
    }
    return length * (slowness / samples - 1);
  }

  /** Whether a body gets from one place to another by heading straight for it, sliding along walls if it must. */
  canWalk(from: Point, to: Point): boolean {
    const { terrain } = this;
    return this.isClear(from, to) || terrain.space.distance(slideTowards(terrain, from, to, this.radius), to) < 0.25;
  }

  #hasExit(from: number, to: number): boolean {
    this.terrain.grid.neighboursInto(from, this.#around);
    return (this.#exits.get(from) & (1 << this.#around.indexOf(to))) !== 0;
  }

  #findExits(cell: number): number {
    const { terrain } = this;
    const { cellWidth, cellHeight } = terrain.geometry;
    const centre = terrain.centre(cell);
    const reach = this.radius + Math.max(cellWidth, cellHeight);
    const inland = terrain.space.distance(terrain.space.confine(centre, reach), centre) === 0;
    if (inland && terrain.isOpen(centre, reach)) return KNOWN | EVERY_EXIT;
    const place = this.placeIn(cell);
    return terrain.grid.neighbours(cell).reduce((exits, next, n) => {
      const other = place && this.placeIn(next);
      return other && this.canWalk(place, other) ? exits | (1 << n) : exits;
    }, KNOWN);
  }
}
