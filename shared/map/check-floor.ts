import { modulo } from "../grid/point.ts";
import { PLAYER_RADIUS } from "../sim/constants.ts";
import { lengthOf, type Point } from "../space/vector.ts";
import type { Terrain } from "./terrain.ts";

const UNSEEN = -1;
const BLOCKED = -2;

/** A straight way from one place of the repeating pattern to another, perhaps in a block beside it. */
interface Link {
  to: number;
  across: number;
  down: number;
}

/** The centres and corners of the cells in one block of a grid's pattern, and the ways between those of each cell. */
function patternOf({ geometry, grid }: Terrain) {
  const { periodColumns, periodRows } = grid.lattice.tiling;
  const width = periodColumns * geometry.pitchX;
  const height = periodRows * geometry.pitchY;
  const places: (Point & { links: Link[] })[] = [];
  const enter = (x: number, y: number): Link => {
    const [across, down] = [Math.floor(x / width), Math.floor(y / height)];
    const inside = { x: x - across * width, y: y - down * height };
    const known = places.findIndex((place) => place.x === inside.x && place.y === inside.y);
    return { to: known >= 0 ? known : places.push({ ...inside, links: [] }) - 1, across, down };
  };
  for (let row = 0; row < periodRows; row++) {
    for (let column = 0; column < periodColumns; column++) {
      const { centre, corners } = geometry.shapeAt(column, row);
      const [left, top] = [column * geometry.pitchX, row * geometry.pitchY];
      const middle = enter(left + centre.x, top + centre.y);
      const ring = corners.map(({ x, y }) => enter(left + x, top + y));
      const beside = grid.pointAt(column, row).neighbours();
      const centres = beside.map((point) => {
        const at = grid.offsetOf(point);
        const { x, y } = geometry.shapeAt(at.column, at.row).centre;
        return enter(at.column * geometry.pitchX + x, at.row * geometry.pitchY + y);
      });
      const join = (from: Link, to: Link): void => {
        const link = { to: to.to, across: to.across - from.across, down: to.down - from.down };
        const { links } = places[from.to];
        if (!links.some((old) => old.to === link.to && old.across === link.across && old.down === link.down)) {
          links.push(link);
        }
      };
      for (const other of [...centres, ...ring]) join(middle, other);
      for (const corner of ring) for (const other of [middle, ...ring]) join(corner, other);
    }
  }
  return { width, height, places };
}

/**
 * Where a player's body can go, as opposed to which cells touch. It is sampled at the centres and corners of the
 * cells, which lie on the middle line of a straight passage of any width, and joined by real sweeps: so places that it
 * joins are truly joined, and it can only miss a way that is crooked and barely wide enough.
 */
export class Floor {
  /** Each connected area: a point in it, and roughly its size in square units. */
  readonly areas: (Point & { size: number })[] = [];
  readonly #terrain: Terrain;
  readonly #pattern: ReturnType<typeof patternOf>;
  readonly #blocksX: number;
  readonly #blocksY: number;
  readonly #labels: Int32Array;

  constructor(terrain: Terrain) {
    const { space } = terrain;
    this.#terrain = terrain;
    this.#pattern = patternOf(terrain);
    const { width, height, places } = this.#pattern;
    this.#blocksX = Math.ceil(space.width / width) + (space.edgeX === "clamp" ? 1 : 0);
    this.#blocksY = Math.ceil(space.height / height) + (space.edgeY === "clamp" ? 1 : 0);
    this.#labels = new Int32Array(this.#blocksX * this.#blocksY * places.length).fill(UNSEEN);
    for (let node = 0; node < this.#labels.length; node++) {
      if (!terrain.fits(this.#x(node), this.#y(node), PLAYER_RADIUS)) this.#labels[node] = BLOCKED;
    }
    const queue = new Int32Array(this.#labels.length);
    for (let node = this.#labels.indexOf(UNSEEN); node >= 0; node = this.#labels.indexOf(UNSEEN, node)) {
      const size = (this.#flood(node, queue) * width * height) / places.length;
      this.areas.push({ x: this.#x(node), y: this.#y(node), size });
    }
  }

  /** The index of the biggest area that a player at `point` can walk straight to, or -1. */
  areaAt(point: Point): number {
    const { space } = this.#terrain;
    const { width, height, places } = this.#pattern;
    const blockX = Math.floor((point.x - space.x) / width);
    const blockY = Math.floor((point.y - space.y) / height);
    let best = -1;
    for (let around = 0; around < 9; around++) {
      for (let place = 0; place < places.length; place++) {
        const node = this.#node(blockX + (around % 3) - 1, blockY + Math.floor(around / 3) - 1, place);
        const area = node < 0 ? BLOCKED : this.#labels[node];
        if (area < 0 || (best >= 0 && this.areas[area].size <= this.areas[best].size)) continue;
        if (this.#isClear(point.x, point.y, node)) best = area;
      }
    }
    return best;
  }

  /** Gives the next label to all that can be reached from `start`, and returns how many nodes that is. */
  #flood(start: number, queue: Int32Array): number {
    const { places } = this.#pattern;
    const labels = this.#labels;
    let count = 1;
    queue[0] = start;
    labels[start] = this.areas.length;
    for (let head = 0; head < count; head++) {
      const node = queue[head];
      const block = Math.floor(node / places.length);
      const x = this.#x(node);
      const y = this.#y(node);
      for (const { to, across, down } of places[node % places.length].links) {
        const next = this.#node((block % this.#blocksX) + across, Math.floor(block / this.#blocksX) + down, to);
        if (next < 0 || labels[next] !== UNSEEN || !this.#isClear(x, y, next)) continue;
        labels[next] = this.areas.length;
        queue[count++] = next;
      }
    }
    return count;
  }

  #isClear(x: number, y: number, node: number): boolean {
    const terrain = this.#terrain;
    const dx = terrain.space.offsetX(x, this.#x(node));
    const dy = terrain.space.offsetY(y, this.#y(node));
    return lengthOf(dx, dy) === 0 || terrain.sweep(x, y, PLAYER_RADIUS, dx, dy) >= 1;
  }

  /** -1 beyond a clamped edge. */
  #node(blockX: number, blockY: number, place: number): number {
    const { edgeX, edgeY } = this.#terrain.space;
    const x = edgeX === "wrap" ? modulo(blockX, this.#blocksX) : blockX;
    const y = edgeY === "wrap" ? modulo(blockY, this.#blocksY) : blockY;
    if (x < 0 || y < 0 || x >= this.#blocksX || y >= this.#blocksY) return -1;
    return (y * this.#blocksX + x) * this.#pattern.places.length + place;
  }

  /** A place too near a clamped edge is moved in, so that the gap between a wall and the edge is sampled too. */
  #x(node: number): number {
    const { space } = this.#terrain;
    const { width, places } = this.#pattern;
    const blockX = Math.floor(node / places.length) % this.#blocksX;
    return space.confineX(space.x + blockX * width + places[node % places.length].x, PLAYER_RADIUS);
  }

  #y(node: number): number {
    const { space } = this.#terrain;
    const { height, places } = this.#pattern;
    const blockY = Math.floor(node / places.length / this.#blocksX);
    return space.confineY(space.y + blockY * height + places[node % places.length].y, PLAYER_RADIUS);
  }
}
