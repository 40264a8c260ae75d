import { boundsOf } from "../../shared/grid/layout.ts";
import { cellLeft, cellTop, type Matrix, transform } from "../../shared/map/tile-layout.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { Allowance } from "../limits.ts";
import { Coverage } from "./coverage.ts";
import type { Ground } from "./ground.ts";
import type { ObjectLayer, Tile, TiledObject } from "./model.ts";
import { compose, footprintOf, outlineOf, placeAsObject, placeInCell, sizeOf, translation } from "./placement.ts";

/** How many cells from its own a tile's collision shapes may reach. */
const MAX_REACH = 64;
/** Tips a point that lies on the line between two cells into the one to the right, or below. */
const NUDGE = 1e-3;

function areaOf(polygon: Point[]): number {
  const twice = polygon.reduce((sum, from, n) => {
    const to = polygon[(n + 1) % polygon.length];
    return sum + from.x * to.y - to.x * from.y;
  }, 0);
  return Math.abs(twice) / 2;
}

const between = (a: Point, b: Point, t = 0.5): Point => ({ x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t });
const distance = (a: Point, b: Point): number => lengthOf(b.x - a.x, b.y - a.y);

/** Turns collision shapes, which can be anywhere, into whole cells. */
export class Obstacles {
  readonly #ground: Ground;
  readonly #steps: Allowance;

  constructor(ground: Ground) {
    this.#ground = ground;
    this.#steps = ground.steps;
  }

  #shapesOf(tile: Tile, matrix: Matrix): Point[][] {
    const shapes = tile.tileset.details.get(tile.id)?.shapes ?? [];
    return shapes.map((shape) => {
      const outline = outlineOf(shape);
      this.#steps.spend(20 * (outline.length + 1));
      return outline.map((point) => transform(matrix, point));
    });
  }

  /** The steps from a tile's cell to the cells that its shapes cover. On hexes they depend on the cell's `parity`. */
  stampOf(tile: Tile, parity: number): Point[] {
    const { map, board } = this.#ground;
    const { layout } = board;
    const ratio = board.tile.y / board.tile.x;
    const toBoard: Matrix =
      map.orientation === "isometric"
        ? [ratio, -ratio, 1, 1, layout.height / 2, 1.5 * layout.height]
        : translation(cellLeft(layout, parity, parity), cellTop(layout, parity, parity) + layout.height);
    const home = map.orientation === "isometric" ? 0 : parity;
    const polygons = this.#shapesOf(tile, compose(toBoard, placeInCell(map, board, tile, sizeOf(tile, board))));
    const box = boundsOf(polygons.flat());
    const x = Math.max(Math.floor(box.x / layout.stepX) - 1, -MAX_REACH);
    const y = Math.max(Math.floor(box.y / layout.stepY) - 1, -MAX_REACH);
    const width = Math.min(Math.ceil((box.x + box.width) / layout.stepX), MAX_REACH) - x;
    const height = Math.min(Math.ceil((box.y + box.height) / layout.stepY), MAX_REACH) - y;
    if (!(width > 0 && height > 0)) return [];
    const coverage = new Coverage(layout, { x, y, width, height }, this.#steps);
    for (const polygon of polygons) coverage.add(polygon);
    const stamp: Point[] = [];
    for (let cell = 0; cell < width * height; cell++) {
      if (coverage.covers(cell)) stamp.push({ x: x + (cell % width) - home, y: y + Math.floor(cell / width) - home });
    }
    return stamp;
  }

  /** Marks a stamp round a cell. */
  press(stamp: Point[], cell: number, mark: (cell: number) => void): void {
    const { grid } = this.#ground;
    this.#steps.spend(stamp.length);
    for (const { x, y } of stamp) mark(grid.cell(grid.columnOf(cell) + x, grid.rowOf(cell) + y));
  }

  /** Marks the cells along a line. One that runs along the map's border only says where the map ends. */
  #trace(from: Point, to: Point, mark: (cell: number) => void): void {
    const ground = this.#ground;
    const { stepX, stepY } = ground.board.layout;
    const count = Math.ceil((4 * distance(from, to)) / Math.min(stepX, stepY));
    this.#steps.spend(5 * count);
    for (let step = 0; step < count; step++) {
      const { x, y } = between(from, to, (step + 0.5) / count);
      const point = { x: x + NUDGE, y: y + NUDGE };
      if (ground.holds(point) && ground.holds({ x: x - NUDGE, y: y - NUDGE })) mark(ground.cellAt(point));
    }
  }

  /** A fence or a crate may cover half of no cell, and must block all the same. False for what is too small. */
  #keepSlender(object: TiledObject, outline: Point[], mark: (cell: number) => void): boolean {
    const ground = this.#ground;
    const { stepX, stepY } = ground.board.layout;
    const step = Math.min(stepX, stepY);
    if (object.shape === "polyline") {
      for (let n = 1; n < outline.length; n++) this.#trace(outline[n - 1], outline[n], mark);
      return true;
    }
    const box = boundsOf(outline);
    const area = areaOf(outline);
    if (object.shape === "rectangle" && outline.length === 4) {
      const [a, b, c, d] =
        distance(outline[0], outline[1]) > distance(outline[1], outline[2])
          ? outline
          : [...outline.slice(1), outline[0]];
      if (distance(a, b) >= step && distance(b, c) < step) {
        this.#traceMiddle(between(a, d), between(b, c), step, mark);
        return true;
      }
    }
    const isCrate = area >= (stepX * stepY) / 2 && box.width < 2 * stepX && box.height < 2 * stepY;
    const centre = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    if (isCrate && ground.holds(centre)) mark(ground.cellAt(centre));
    return area >= (stepX * stepY) / 2;
  }

  /** Stops short of both ends, so that a wall does not take a cell that it barely enters. */
  #traceMiddle(from: Point, to: Point, step: number, mark: (cell: number) => void): void {
    const inset = (0.4 * step) / distance(from, to);
    this.#trace(between(from, to, inset), between(from, to, 1 - inset), mark);
  }

  /** Marks what some objects of a layer block, and returns how many are too small to block a cell alone. */
  block(layer: ObjectLayer, objects: TiledObject[], mark: (cell: number) => void): number {
    const ground = this.#ground;
    const { map, board } = ground;
    const coverage = new Coverage(board.layout, { x: 0, y: 0, width: board.columns, height: board.rows }, this.#steps);
    let small = 0;
    for (const object of objects) {
      const { tile } = object;
      const shapes =
        tile && board.overhead ? this.#shapesOf(tile, placeAsObject(object, tile, sizeOf(tile, board))) : [];
      const outlines = shapes.length > 0 ? shapes : [footprintOf(map, board, object)];
      let blocks = false;
      for (const inLayer of outlines.filter((outline) => outline.length > 0)) {
        this.#steps.spend(20 * inLayer.length);
        const outline = inLayer.map((point) => ground.toBoard(layer, point));
        if (object.shape !== "polyline") coverage.add(outline);
        blocks = this.#keepSlender(object, outline, mark) || blocks;
      }
      if (!blocks) small++;
    }
    for (let cell = 0; cell < ground.cells.length; cell++) if (coverage.covers(cell)) mark(cell);
    return small;
  }
}
