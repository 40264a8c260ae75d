export type Path = readonly (string | number)[];

/** A parsed file that can still say where each value stood. */
export interface ParsedFile {
  readonly text: string;
  readonly root: unknown;
  /** Where the value at `path` starts, or else its nearest ancestor. Slow: it is for error messages. */
  offsetOf(path: Path): number;
}

export const MAX_NESTING = 64;
/** Objects and lists in JSON, elements in XML. Tile data does not count. */
export const MAX_ELEMENTS = 500_000;

/** An error that opens with the line and column of `offset`. */
export function errorAt(text: string, offset: number, message: string): Error {
  let line = 1;
  let lineStart = 0;
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) {
    line++;
    lineStart = lineEnd.lastIndex;
  }
  return new Error(`line ${line}, column ${offset - lineStart + 1}: ${message}`);
}
