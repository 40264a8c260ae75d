import type { Grid } from "../../shared/grid/grid.ts";
import { createMap, type GameMap } from "../../shared/map/game-map.ts";
import type { MapObjectOptions } from "../../shared/map/objects.ts";
import type { Terrain } from "../../shared/map/terrain.ts";
import type { Bounds } from "../../shared/space/space.ts";
import type { Point } from "../../shared/space/vector.ts";
import { Allowance, LIMITS } from "../limits.ts";
import { type Board, centreOf, forEachTile, offsetOf } from "./board.ts";
import type { Layer, TiledMap, TileLayer } from "./model.ts";

type Edges = Pick<Bounds, "edgeX" | "edgeY">;

/** A board's cells while the rules fill them in, and the account of why. */
export class Ground {
  readonly map: TiledMap;
  readonly board: Board;
  readonly cells: Uint8Array;
  readonly grid: Grid<number>;
  readonly notes: string[] = [];
  readonly steps = new Allowance(
    LIMITS.shapeSteps,
    "the objects and collision shapes are too many or too large: use fewer",
  );
  /** 1 for each open cell that looks meant as a wall. Undefined while there are none. */
  passedOver: Uint8Array | undefined;
  readonly warn: (message: string) => void;
  readonly #edges: Edges;
  readonly #blank: Terrain;

  constructor(map: TiledMap, board: Board, edges: Edges, warn: (message: string) => void) {
    this.map = map;
    this.board = board;
    this.warn = warn;
    this.#edges = edges;
    this.cells = new Uint8Array(board.columns * board.rows);
    this.#blank = this.build("blank").terrain as Terrain;
    this.grid = this.#blank.grid;
  }

  /** From a layer's pixels to the board's. */
  toBoard(layer: Layer, { x, y }: Point): Point {
    const offset = offsetOf(this.board, layer);
    return { x: x + offset.x - this.board.origin.x, y: y + offset.y - this.board.origin.y };
  }

  /** The cell under a point of the board; -1 beyond a clamped edge. */
  cellAt({ x, y }: Point): number {
    return this.#blank.cellAt(x * this.board.unitsPerPixel.x, y * this.board.unitsPerPixel.y);
  }

  /** Whether a point is in the box round the cells, seams aside. */
  holds({ x, y }: Point): boolean {
    const { columns, rows, layout } = this.board;
    const width = (columns - 1) * layout.stepX + layout.width * (layout.staggerAxis === "y" ? 1.5 : 1);
    const height = (rows - 1) * layout.stepY + layout.height * (layout.staggerAxis === "x" ? 1.5 : 1);
    return x >= 0 && y >= 0 && x < width && y < height;
  }

  /** Visits the cell that each tile of a layer is seen on. */
  forEachCell(layer: TileLayer, visit: (cell: number, gid: number) => void): void {
    const { board } = this;
    const { x: dx, y: dy } = offsetOf(board, layer);
    forEachTile(layer, (editorColumn, editorRow, gid) => {
      const column = editorColumn - board.first.x;
      const row = editorRow - board.first.y;
      let cell =
        column >= 0 && row >= 0 && column < board.columns && row < board.rows ? row * board.columns + column : -1;
      if (dx !== 0 || dy !== 0) {
        const centre = centreOf(board, column, row);
        cell = this.cellAt({ x: centre.x + dx, y: centre.y + dy });
      }
      if (cell >= 0) visit(cell, gid);
    });
  }

  markPassedOver(cell: number): void {
    this.passedOver ??= new Uint8Array(this.cells.length);
    this.passedOver[cell] = 1;
  }

  build(name: string, objects?: MapObjectOptions[]): GameMap {
    return createMap({ name, objects, ...this.#edges, grid: { ...this.board.grid, cells: this.cells } });
  }
}
