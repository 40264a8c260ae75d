import { clamp, type Rect } from "../../../shared/space/vector.ts";
import { createPen, type Pen } from "../canvas.ts";

/**
 * Paints `region`, which may reach across a seam, with a pen that draws in units from the region's corner.
 * Returns whether it drew anything.
 */
export type Painter = (pen: Pen, region: Rect, pixelsPerUnit: number) => boolean;

/** Painting one more rectangle costs about as much as this many more pixels. */
const RECT_COST_PX = 400;

/** A canvas that shows one area of the world. Only its out-of-date parts are painted again. */
export class Sheet {
  readonly #pen: Pen;
  readonly #area: Rect;
  readonly #scaleX: number;
  readonly #scaleY: number;
  /** In whole pixels. */
  #stale: Rect[] = [];
  #staleCostPx = 0;
  #blank = true;

  constructor(area: Rect, widthPx: number, heightPx: number) {
    this.#pen = createPen(widthPx, heightPx);
    this.#area = area;
    this.#scaleX = widthPx / area.width;
    this.#scaleY = heightPx / area.height;
    this.invalidate(area);
  }

  get canvas(): HTMLCanvasElement {
    return this.#pen.canvas;
  }

  get stale(): boolean {
    return this.#stale.length > 0;
  }

  /** Nothing has ever been drawn on it. */
  get blank(): boolean {
    return this.#blank;
  }

  invalidate(region: Rect): void {
    const { width, height } = this.canvas;
    const [x, y] = [region.x - this.#area.x, region.y - this.#area.y];
    const left = clamp(Math.floor(x * this.#scaleX), 0, width);
    const top = clamp(Math.floor(y * this.#scaleY), 0, height);
    const right = clamp(Math.ceil((x + region.width) * this.#scaleX), 0, width);
    const bottom = clamp(Math.ceil((y + region.height) * this.#scaleY), 0, height);
    if (left === right || top === bottom) return;
    this.#stale.push({ x: left, y: top, width: right - left, height: bottom - top });
    this.#staleCostPx += (right - left) * (bottom - top) + RECT_COST_PX;
    if (this.#staleCostPx >= width * height) this.#stale = [{ x: 0, y: 0, width, height }];
  }

  repaint(painter: Painter, pixelsPerUnit: number): void {
    const pen = this.#pen;
    for (const { x, y, width, height } of this.#stale) {
      const region = {
        x: this.#area.x + x / this.#scaleX,
        y: this.#area.y + y / this.#scaleY,
        width: width / this.#scaleX,
        height: height / this.#scaleY,
      };
      pen.save();
      pen.beginPath();
      pen.rect(x, y, width, height);
      pen.clip();
      pen.clearRect(x, y, width, height);
      pen.setTransform(this.#scaleX, 0, 0, this.#scaleY, x, y);
      if (painter(pen, region, pixelsPerUnit)) this.#blank = false;
      pen.restore();
    }
    this.#stale = [];
    this.#staleCostPx = 0;
  }
}
