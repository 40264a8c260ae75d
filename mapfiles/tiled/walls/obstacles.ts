import { boundsOf } from "../../../shared/grid/layout.ts";
import type { Point } from "../../../shared/space/vector.ts";
import type { Allowance } from "../../limits.ts";
import type { Ground } from "../ground.ts";
import type { ObjectLayer, TiledObject } from "../model.ts";
import { between, distance, footprintOf, placeAsObject, sizeOf } from "../placement.ts";
import { Coverage } from "./coverage.ts";
import { areaOf, type Outline, spansCell, thinCells } from "./thin-walls.ts";
import { placeShapes } from "./tile-shapes.ts";

/** Tips a point that lies on the line between two cells into the one to the right, or below. */
const NUDGE = 1e-3;

/** Turns objects, which can be anywhere, into whole cells. */
export class Obstacles {
  readonly #ground: Ground;
  readonly #steps: Allowance;

  constructor(ground: Ground) {
    this.#ground = ground;
    this.#steps = ground.steps;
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
  #keepSlender({ points: outline, shape }: Outline, mark: (cell: number) => void): boolean {
    const ground = this.#ground;
    const { stepX, stepY } = ground.board.layout;
    const step = Math.min(stepX, stepY);
    if (shape === "polyline") {
      for (let n = 1; n < outline.length; n++) this.#trace(outline[n - 1], outline[n], mark);
      return true;
    }
    const box = boundsOf(outline);
    const area = areaOf(outline);
    if (shape === "rectangle" && outline.length === 4) {
      const [a, b, c, d] =
        distance(outline[0], outline[1]) > distance(outline[1], outline[2])
          ? outline
          : [...outline.slice(1), outline[0]];
      if (distance(a, b) >= step && distance(b, c) < step) {
        this.#traceMiddle(between(a, d), between(b, c), step, mark);
        return true;
      }
    }
    const cellAt = (point: Point): number => (ground.holds(point) ? ground.cellAt(point) : -1);
    const { layout } = ground.board;
    const thin = spansCell(box, layout) ? thinCells([{ points: outline, shape }], layout, cellAt, this.#steps) : [];
    for (const cell of thin) mark(cell);
    const isCrate = area >= (stepX * stepY) / 2 && box.width < 2 * stepX && box.height < 2 * stepY;
    const centre = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    if (isCrate && ground.holds(centre)) mark(ground.cellAt(centre));
    return thin.length > 0 || area >= (stepX * stepY) / 2;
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
        tile && board.overhead ? placeShapes(tile, placeAsObject(object, tile, sizeOf(tile, board)), this.#steps) : [];
      const outlines = shapes.length > 0 ? shapes : [{ points: footprintOf(map, board, object), shape: object.shape }];
      let blocks = false;
      for (const { points: inLayer, shape } of outlines.filter(({ points }) => points.length > 0)) {
        this.#steps.spend(20 * inLayer.length);
        const points = inLayer.map((point) => ground.toBoard(layer, point));
        if (object.shape !== "polyline") coverage.add(points);
        blocks = this.#keepSlender({ points, shape }, mark) || blocks;
      }
      if (!blocks) small++;
    }
    coverage.forEachCovered((column, row) => mark(row * board.columns + column));
    return small;
  }
}
