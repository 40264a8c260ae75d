import { Cell } from "./cell.ts";
import type { GameMap } from "./game-map.ts";
import { COLORS } from "./svg/colors.ts";
import { indexedPng } from "./svg/picture.ts";

const PIXELS = 320;
const BORDER_PIXELS = 3;
const DASH_PIXELS = 10;

const PALETTE = [COLORS.open, COLORS.solid, COLORS.slow, COLORS.wrap, COLORS.clamp];
const INDEX = { wrap: 3, clamp: 4 };

/** A small PNG of a map's ground, with seams dashed and clamped edges solid. It costs the same for any size of map. */
export function thumbnailOf({ space, terrain }: GameMap): Uint8Array {
  const scale = PIXELS / Math.max(space.width, space.height);
  const [width, height] = [space.width, space.height].map((size) => Math.max(16, Math.round(size * scale)));
  const isBorder = (at: number, size: number): boolean => at < BORDER_PIXELS || at >= size - BORDER_PIXELS;
  const isDash = (along: number): boolean => Math.floor(along / DASH_PIXELS) % 2 === 0;
  return indexedPng(width, height, PALETTE, (x, y) => {
    if (isBorder(x, width) && (space.edgeX === "clamp" || isDash(y))) return INDEX[space.edgeX];
    if (isBorder(y, height) && (space.edgeY === "clamp" || isDash(x))) return INDEX[space.edgeY];
    if (!terrain) return Cell.open;
    const cell = terrain.cellAt(
      space.x + ((x + 0.5) * space.width) / width,
      space.y + ((y + 0.5) * space.height) / height,
    );
    return terrain.cells[cell] === Cell.spawn ? Cell.open : terrain.cells[cell];
  });
}
