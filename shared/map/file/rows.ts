import { strFromU8 } from "fflate";
import { quote } from "../../text/quote.ts";
import { Cell } from "../terrain.ts";
import type { Field } from "./field.ts";

export const MAX_FILE_CELLS = 4096 * 4096;

const SYMBOLS = { [Cell.open]: ".", [Cell.solid]: "#", [Cell.slow]: "~", [Cell.spawn]: "S" };
const LEGEND = '"." open, "#" solid, "~" slow, "S" spawn';
/** What people type for each symbol, and what editors turn it into. */
const LOOKALIKES = { ".": " \u00a0,_0o·…", "#": "xX1wW█", "~": "-≈˜∼", S: "s$pP@" };

const CODE_OF_CELL = new Uint8Array(256);
const CELL_OF_CODE = new Uint8Array(128);
for (const [cell, symbol] of Object.entries(SYMBOLS)) {
  CODE_OF_CELL[Number(cell)] = symbol.charCodeAt(0);
  CELL_OF_CODE[symbol.charCodeAt(0)] = Number(cell);
}

export function whyTooManyCells(columns: number, rows: number): string | undefined {
  if (!(columns * rows > MAX_FILE_CELLS)) return undefined;
  return `${columns} by ${rows} is over the limit of ${MAX_FILE_CELLS} cells (4096 by 4096): use a smaller map`;
}

/** Call it before allocating anything for each cell. */
export function checkCellCount(place: Field, columns: number, rows: number): void {
  const reason = whyTooManyCells(columns, rows);
  if (reason) throw place.error(reason);
}

function checkSymbols(line: Field, row: number): void {
  const found = /[^.#~S]/u.exec(line.text());
  if (!found) return;
  const meant = Object.entries(LOOKALIKES).find(([, typed]) => typed.includes(found[0]))?.[0];
  const advice = meant ? `did you mean "${meant}"? Cells are` : "use";
  const message = `unknown cell ${quote(found[0])} at column ${found.index} of row ${row}: ${advice} ${LEGEND}`;
  throw line.error(message, found.index + 1);
}

/** The length of most rows, so that the error names the odd one out even when it is the first. */
function usualLength(lines: Field[]): number {
  const counts = new Map<number, number>();
  for (const line of lines) counts.set(line.text().length, (counts.get(line.text().length) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

export function readRows(field: Field): { columns: number; rows: number; cells: Uint8Array } {
  const lines = field.items();
  const columns = lines.length > 0 ? usualLength(lines) : 0;
  if (columns === 0) throw field.error('a grid needs "rows" of cells, such as ["..#.", ".~..", "S..."]');
  checkCellCount(field, columns, lines.length);
  const cells = new Uint8Array(columns * lines.length);
  lines.forEach((line, row) => {
    checkSymbols(line, row);
    const text = line.text();
    if (text.length !== columns) {
      const fix = `${text.length < columns ? "add" : "remove"} ${Math.abs(columns - text.length)}`;
      throw line.error(`row ${row} has ${text.length} cells where other rows have ${columns}: ${fix}`);
    }
    for (let column = 0; column < columns; column++) {
      cells[row * columns + column] = CELL_OF_CODE[text.charCodeAt(column)];
    }
  });
  return { columns, rows: lines.length, cells };
}

export function formatRows(cells: Uint8Array, columns: number): string[] {
  const codes = cells.map((cell) => CODE_OF_CELL[cell]);
  return Array.from({ length: cells.length / columns }, (_, row) =>
    strFromU8(codes.subarray(row * columns, (row + 1) * columns)),
  );
}
