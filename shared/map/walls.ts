import { lengthOf, type Point } from "../space/vector.ts";
import { Cell } from "./cell.ts";
import type { Terrain } from "./terrain.ts";
import { PATTERN, patternOf } from "./terrain-geometry.ts";

/** A move that would sink a circle no deeper than this is not hindered, so it passes a gap of exactly its width. */
export const SLACK = 1 / 16;
/** A circle this near a side counts as touching it. Less than `SLACK`, or it could jam in the mouth of such a gap. */
const SKIN = 1 / 32;
/** Far above rounding error, and far below 1/256. */
export const EPSILON = 1e-9;
/** Longer than any move. */
const BORDER_LENGTH = 1_048_576;

/** The side of a cell. It starts at (x, y), runs along the unit vector (alongX, alongY), and faces to its left. */
interface Side extends Point {
  alongX: number;
  alongY: number;
  length: number;
}

interface PatternSide extends Side {
  /** The steps to the cell beyond this side. */
  columns: number;
  rows: number;
}

interface Wall extends Side {
  /** 1, or 0 for a clamped edge, which gives no slack. */
  give: number;
}

function sidesOfPattern({ geometry }: Terrain): PatternSide[][] {
  return geometry.shapes.map(({ corners }, pattern) =>
    corners.flatMap(({ x, y }, n) => {
      const to = corners[(n + 1) % corners.length];
      const length = lengthOf(to.x - x, to.y - y);
      if (length === 0) return [];
      const [alongX, alongY] = [(to.x - x) / length, (to.y - y) / length];
      const { column, row } = PATTERN[pattern];
      const outside = 1 / 4096;
      geometry.locate(
        column * geometry.pitchX + (x + to.x) / 2 + alongY * outside,
        row * geometry.pitchY + (y + to.y) / 2 - alongX * outside,
      );
      return [{ x, y, alongX, alongY, length, columns: geometry.column - column, rows: geometry.row - row }];
    }),
  );
}

/**
 * The sides between solid and open ground near a point, measured from that point. Those measures are exact and hold
 * no trace of where the point is, which makes all that is worked out from them the same across a seam.
 */
export class Walls {
  count = 0;
  /** Whether the point of the last `gather` is itself in a solid cell. */
  buried = false;
  /** Out of the wall that the last `cast` hit, or that the last `clearance` found nearest. */
  normalX = 0;
  normalY = 0;
  readonly #terrain: Terrain;
  readonly #pattern: PatternSide[][];
  /** Reused, so that nothing is allocated once it has grown. */
  readonly #walls: Wall[] = [];

  constructor(terrain: Terrain) {
    this.#terrain = terrain;
    this.#pattern = sidesOfPattern(terrain);
  }

  /** Finds the walls in a box, given relative to (x, y). False if the box has no solid ground at all. */
  gather(x: number, y: number, left: number, top: number, right: number, bottom: number): boolean {
    const { geometry, space, cells, columns, rows } = this.#terrain;
    const localX = (space.edgeX === "wrap" ? space.confineX(x) : x) - space.x;
    const localY = (space.edgeY === "wrap" ? space.confineY(y) : y) - space.y;
    const firstColumn = geometry.firstColumn(localX + left - SLACK);
    const lastColumn = geometry.lastColumn(localX + right + SLACK);
    const firstRow = geometry.firstRow(localY + top - SLACK);
    const lastRow = geometry.lastRow(localY + bottom + SLACK);
    if (!Number.isFinite(lastColumn - firstColumn + lastRow - firstRow)) {
      throw new RangeError("a position, a move and a radius must be finite numbers");
    }
    const inside = firstColumn >= 0 && firstRow >= 0 && lastColumn < columns && lastRow < rows;
    let solid = false;
    this.count = 0;
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        if (inside ? cells[row * columns + column] !== Cell.solid : !this.#isSolid(column, row)) continue;
        solid = true;
        const sides = this.#pattern[patternOf(column, row)];
        for (let n = 0; n < sides.length; n++) {
          const side = sides[n];
          if (this.#isSolid(column + side.columns, row + side.rows)) continue;
          const wall = this.#add(side.alongX, side.alongY, side.length, 1);
          wall.x = column * geometry.pitchX + side.x - localX;
          wall.y = row * geometry.pitchY + side.y - localY;
        }
      }
    }
    if (solid) geometry.locate(localX, localY);
    this.buried = solid && this.#isSolid(geometry.column, geometry.row);
    return solid;
  }

  /** Adds the clamped edges that are within `reach` of (x, y). */
  addBorders(x: number, y: number, reach: number): void {
    const { space } = this.#terrain;
    if (space.edgeX === "clamp") {
      this.#addBorder(1, 0, x - space.x, reach);
      this.#addBorder(-1, 0, space.x + space.width - x, reach);
    }
    if (space.edgeY === "clamp") {
      this.#addBorder(0, 1, y - space.y, reach);
      this.#addBorder(0, -1, space.y + space.height - y, reach);
    }
  }

  /** The share of a move at which a circle touches the first wall that hinders it; `Infinity` if none does. */
  cast(x: number, y: number, radius: number, dx: number, dy: number): number {
    const slack = Math.min(SLACK, radius / 2);
    let first = Infinity;
    for (let n = 0; n < this.count; n++) {
      const wall = this.#walls[n];
      const { alongX, alongY } = wall;
      const closing = dy * alongX - dx * alongY;
      const height = (x - wall.x) * alongY - (y - wall.y) * alongX;
      if (closing <= EPSILON || height - closing >= radius - slack * wall.give) continue;
      // The circle meets the side once it is both low enough and between the side's ends.
      const place = (x - wall.x) * alongX + (y - wall.y) * alongY;
      const pace = dx * alongX + dy * alongY;
      let time = height - radius <= SKIN * wall.give ? 0 : (height - radius) / closing;
      const landing = place + pace * time;
      if (landing < -EPSILON) time = pace > 0 ? -place / pace : Infinity;
      else if (landing > wall.length + EPSILON) time = pace < 0 ? (wall.length - place) / pace : Infinity;
      if (time > 1 || time >= first || height - closing * time < 0) continue;
      first = time;
      this.normalX = alongY;
      this.normalY = -alongX;
    }
    // Each corner starts a side. A side wins a tie, so the joints of a straight wall are never felt.
    const speedSquared = dx * dx + dy * dy;
    for (let n = 0; n < this.count; n++) {
      const toX = this.#walls[n].x - x;
      const toY = this.#walls[n].y - y;
      const closing = toX * dx + toY * dy;
      if (closing <= EPSILON) continue;
      const distanceSquared = toX * toX + toY * toY;
      const nearest = Math.min(closing / speedSquared, 1);
      const missSquared = distanceSquared - nearest * (2 * closing - nearest * speedSquared);
      if (missSquared >= (radius - slack) * (radius - slack)) continue;
      const root = Math.sqrt(closing * closing - speedSquared * (distanceSquared - radius * radius));
      const time = Math.max(0, (closing - root) / speedSquared);
      if (time >= first - EPSILON) continue;
      first = time;
      this.#aim(dx * time - toX, dy * time - toY);
    }
    return first;
  }

  /** The distance from a point to the nearest wall, where cells count as `slack` farther off than they are. */
  clearance(x: number, y: number, slack: number): number {
    let least = Infinity;
    for (let n = 0; n < this.count; n++) {
      const wall = this.#walls[n];
      const place = (x - wall.x) * wall.alongX + (y - wall.y) * wall.alongY;
      const height = (x - wall.x) * wall.alongY - (y - wall.y) * wall.alongX;
      const beyond = place - Math.min(Math.max(place, 0), wall.length);
      const distance = wall.give ? lengthOf(beyond, height) + slack : height;
      if (distance >= least) continue;
      least = distance;
      const out = wall.give ? height : 1;
      this.#aim(beyond * wall.alongX + out * wall.alongY, beyond * wall.alongY - out * wall.alongX);
    }
    return least;
  }

  #aim(x: number, y: number): void {
    const length = lengthOf(x, y) || 1;
    this.normalX = x / length;
    this.normalY = y / length;
  }

  #isSolid(column: number, row: number): boolean {
    return this.#terrain.cells[this.#terrain.ownerOf(column, row)] === Cell.solid;
  }

  #addBorder(normalX: number, normalY: number, distance: number, reach: number): void {
    if (distance > reach) return;
    const wall = this.#add(-normalY, normalX, 2 * BORDER_LENGTH, 0);
    wall.x = normalY * BORDER_LENGTH - normalX * distance;
    wall.y = -normalX * BORDER_LENGTH - normalY * distance;
  }

  #add(alongX: number, alongY: number, length: number, give: number): Wall {
    if (this.count === this.#walls.length) this.#walls.push({ x: 0, y: 0, alongX, alongY, length, give });
    const wall = this.#walls[this.count++];
    wall.alongX = alongX;
    wall.alongY = alongY;
    wall.length = length;
    wall.give = give;
    return wall;
  }
}
