import { CanvasSource, Texture } from "pixi.js";
import type { Point } from "../../shared/space/vector.ts";
import { createPen, fill, outline, stroke } from "./canvas.ts";
import { css, emblemOf, SPACE_COLOR } from "./palette.ts";
import { SpritePool } from "./sprite-pool.ts";
import type { View } from "./view.ts";

const FONT = "600 12px system-ui, sans-serif";
const HEIGHT_PX = 20;
const EMBLEM_PX = 13;
const MAX_TEXT_PX = 150;
const KEEP_MS = 10_000;

/** The farthest that a label reaches from its centre, in CSS pixels. */
export const LABEL_REACH_PX = (MAX_TEXT_PX + EMBLEM_PX) / 2 + 4;

/** Short texts in the world, which keep their size on screen. They are painted as plain text, never parsed. */
export class Labels {
  readonly pool = new SpritePool();
  readonly #made = new Map<string, { texture: Texture; usedAtMs: number }>();

  /** A team above 0 puts its emblem before the text. */
  put(view: View, at: Point, text: string, { tint = 0xffffff, alpha = 1, team = 0 }): void {
    const key = `${view.density} ${team} ${text}`;
    const label = this.#made.get(key) ?? { texture: paintLabel(text, team, view.density), usedAtMs: 0 };
    this.#made.set(key, label);
    label.usedAtMs = view.nowMs;
    const { texture } = label;
    const pixels = view.density * view.scale;
    this.pool.put(texture, at, { width: texture.width / pixels, height: texture.height / pixels, tint, alpha });
  }

  flush(nowMs: number): void {
    this.pool.flush();
    for (const [key, { texture, usedAtMs }] of this.#made) {
      if (nowMs - usedAtMs < KEEP_MS) continue;
      texture.destroy(true);
      this.#made.delete(key);
    }
  }

  destroy(): void {
    for (const { texture } of this.#made.values()) texture.destroy(true);
  }
}

function paintLabel(text: string, team: number, density: number): Texture {
  const pen = createPen(1, 1);
  const left = 3 + (team > 0 ? EMBLEM_PX : 0);
  pen.font = FONT;
  pen.canvas.width = Math.ceil((left + Math.min(pen.measureText(text).width, MAX_TEXT_PX) + 3) * density);
  pen.canvas.height = Math.ceil(HEIGHT_PX * density);
  pen.scale(density, density);
  const edge = css(SPACE_COLOR, 0.8);
  Object.assign(pen, { font: FONT, lineJoin: "round", lineWidth: 3, strokeStyle: edge, fillStyle: "#fff" });
  pen.strokeText(text, left, 14, MAX_TEXT_PX);
  pen.fillText(text, left, 14, MAX_TEXT_PX);
  if (team > 0) {
    const emblem = outline(emblemOf(team), 7, 9.5, 4.5);
    stroke(pen, emblem, edge, 3);
    fill(pen, emblem, "#fff");
  }
  return new Texture({ source: new CanvasSource({ resource: pen.canvas }) });
}
