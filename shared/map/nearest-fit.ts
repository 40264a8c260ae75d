import { snap } from "../space/exact.ts";
import { lengthOf, limitLength, type Point } from "../space/vector.ts";
import { Cell } from "./cell.ts";
import type { Terrain } from "./terrain.ts";

const MAX_SLIDES = 16;

/** Slides a circle as near to `target` as it gets. */
export function slideTowards(terrain: Terrain, from: Point, target: Point, radius: number): Point {
  const { space, geometry } = terrain;
  // A slide looks at every cell within its length.
  const longest = radius + geometry.cellWidth + geometry.cellHeight;
  let place = from;
  for (let slides = 0; slides < MAX_SLIDES; slides++) {
    const move = limitLength(space.offset(place, target), longest);
    terrain.slide(place.x, place.y, radius, move);
    const next = space.confine({ x: place.x + move.x, y: place.y + move.y }, radius);
    if (space.distance(next, target) >= space.distance(place, target)) break;
    place = next;
  }
  return place;
}

/** The radii that fit nowhere on a terrain as it is. Finding that out takes a look at every cell. */
const misfits = new WeakMap<Terrain, { revision: number; radii: Set<number> }>();
const MAX_MISFITS = 64;

function misfitsOf(terrain: Terrain): Set<number> {
  const known = misfits.get(terrain);
  if (known?.revision === terrain.revision && known.radii.size < MAX_MISFITS) return known.radii;
  const radii = new Set<number>();
  misfits.set(terrain, { revision: terrain.revision, radii });
  return radii;
}

/** Looks at the cells in growing rings. From each that has room, a circle slides back towards the point. */
export function nearestFit(terrain: Terrain, point: Point, radius: number): Point {
  const { space, geometry, grid, cells } = terrain;
  const target = { x: snap(point.x), y: snap(point.y) };
  const inside = space.confine(target, radius);
  if (terrain.fits(inside.x, inside.y, radius) || misfitsOf(terrain).has(radius)) return inside;

  const first = terrain.cellAt(inside.x, inside.y);
  const span = lengthOf(geometry.cellWidth, geometry.cellHeight);
  const pitch = Math.min(geometry.pitchX, geometry.pitchY);
  const wanted = space.confine(target);
  let best = inside;
  let least = Infinity;
  // Beyond half way round a wrapped axis, the same cells come again.
  const lastRing = Math.max(
    grid.columns / (space.edgeX === "wrap" ? 2 : 1),
    grid.rows / (space.edgeY === "wrap" ? 2 : 1),
  );
  for (let ring = 0; ring <= lastRing && ring * pitch < least + span; ring++) {
    const rows = Math.min(ring, grid.rows);
    for (let down = -rows; down <= rows; down++) {
      // Between its top and bottom rows, a ring has only the two cells at its sides.
      const stride = Math.abs(down) === ring ? 1 : 2 * ring;
      for (let across = -ring; across <= ring; across += stride) {
        const cell = grid.cell(grid.columnOf(first) + across, grid.rowOf(first) + down);
        if (cell < 0 || cells[cell] === Cell.solid) continue;
        if (space.distance(terrain.centre(cell), wanted) >= least + span * 0.75) continue;
        const start = terrain.placeIn(cell, radius);
        if (!start) continue;
        const place = slideTowards(terrain, start, wanted, radius);
        if (space.distance(place, wanted) >= least) continue;
        best = place;
        least = space.distance(place, wanted);
      }
    }
  }
  if (least === Infinity) misfitsOf(terrain).add(radius);
  return best;
}
