import type { Terrain } from "../../../shared/map/terrain.ts";
import type { Space } from "../../../shared/space/space.ts";
import { fill, stroke, trace } from "../canvas.ts";
import { css, emblemOf, teamColor } from "../palette.ts";
import { cellSpan, MIN_OUTLINED_PX, placeCells, sampleCells, traceBorder } from "./cells.ts";
import type { Painter } from "./sheet.ts";

/** Added to a team's number where its paint is faint. */
const FAINT = 8;
/** How far a change to one cell reaches beyond it, in units. */
export const PAINT_REACH = 2;
const MIN_EMBLEM_CELL_PX = 12;

/** A colour and an alpha for each value of paint, where cells are too small to draw. */
export const PAINT_COLORS = Array.from({ length: 2 * FAINT }, (_, value): [number, number] => {
  const team = value % FAINT;
  const alpha = value < FAINT ? 0.6 : 0.3;
  return [teamColor(team), team === 0 ? 0 : alpha];
});

/** Paints each team's cells in its colour, with its emblem for those who cannot tell the colours apart. */
export function cellPainter(space: Space, terrain: Terrain, cells: Uint8Array): Painter {
  const span = cellSpan(space, terrain);
  return (pen, region, pixelsPerUnit) => {
    if (span * pixelsPerUnit < MIN_OUTLINED_PX) {
      sampleCells(pen, terrain, (cell) => cells[cell], region, PAINT_COLORS);
      return true;
    }
    const painted = placeCells(terrain, region, PAINT_REACH, (cell) => cells[cell] % FAINT !== 0);
    pen.lineCap = "round";
    for (const value of new Set(painted.map(({ cell }) => cells[cell]))) {
      const [area, border, emblems] = [new Path2D(), new Path2D(), new Path2D()];
      for (const placed of painted) {
        if (cells[placed.cell] !== value) continue;
        trace(area, placed.corners);
        traceBorder(border, terrain, cells, region, placed);
        if (span * pixelsPerUnit >= MIN_EMBLEM_CELL_PX)
          trace(emblems, emblemOf(value % FAINT), placed.centre.x, placed.centre.y, span * 0.13);
      }
      const color = teamColor(value % FAINT);
      const strong = value < FAINT;
      fill(pen, area, css(color, strong ? 0.42 : 0.2));
      fill(pen, emblems, css(color, strong ? 0.5 : 0.25));
      stroke(pen, border, css(color, strong ? 0.9 : 0.3), PAINT_REACH);
    }
    return painted.length > 0;
  };
}
