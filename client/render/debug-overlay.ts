import { Graphics } from "pixi.js";
import { PLAYER_RADIUS } from "../../shared/map/scale.ts";
import { recordX, recordY } from "../../shared/protocol/motion.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Space } from "../../shared/space/space.ts";
import { debugRay } from "../../shared/space/vector.ts";
import type { Frame } from "../net/frame.ts";
import type { Correction } from "../net/scene.ts";
import { DEBUG_COLORS } from "./palette.ts";
import { copiesOf, grown, type View } from "./view.ts";

/** A velocity ray ends where the ship will be after this many ticks. */
const RAY_TICKS = 10;
const DASH_PX = 14;
const GHOST_BOX_GAP = 10;

/** Where dashes begin along a stretch. They are fixed in the world, so they do not crawl as the camera moves. */
function dashesAlong(start: number, length: number, dash: number): number[] {
  const first = Math.floor(start / (2 * dash));
  return Array.from({ length: Math.ceil(length / (2 * dash)) + 1 }, (_, at) => (first + at) * 2 * dash);
}

/** Draws what the netcode is doing over the world. */
export class DebugOverlay {
  readonly graphics = new Graphics();

  draw(view: View, space: Space, frame: Frame, state: MatchState, corrections: readonly Correction[]): void {
    const pen = this.graphics.clear();
    const { viewport } = view;
    // Graphics keeps its points as float32, so they are given from the corner of the screen.
    pen.position.set(viewport.x, viewport.y);
    pen.translateTransform(-viewport.x, -viewport.y);
    const ink = (color: number): void => void pen.stroke({ color, width: 1.5 / view.scale });

    const periods = space.copies(space, grown(viewport, 1));
    const dash = DASH_PX / view.scale;
    for (const x of new Set(space.edgeX === "wrap" ? periods.map(({ x }) => x) : [])) {
      for (const y of dashesAlong(viewport.y, viewport.height, dash)) pen.moveTo(x, y).lineTo(x, y + dash);
      ink(DEBUG_COLORS.seam);
    }
    for (const y of new Set(space.edgeY === "wrap" ? periods.map(({ y }) => y) : [])) {
      for (const x of dashesAlong(viewport.x, viewport.width, dash)) pen.moveTo(x, y).lineTo(x + dash, y);
      ink(DEBUG_COLORS.seam);
    }

    for (const player of frame.players) {
      if (!player.alive) continue;
      for (const at of copiesOf(view, player, player.radius * 2)) {
        if (at.x !== player.x || at.y !== player.y) {
          const half = player.radius + GHOST_BOX_GAP;
          pen.rect(at.x - half, at.y - half, 2 * half, 2 * half);
          ink(DEBUG_COLORS.ghost);
        }
        const ray = debugRay(at, { x: player.vx * RAY_TICKS, y: player.vy * RAY_TICKS }, DEBUG_COLORS.velocity);
        if (ray.length === 0) continue;
        pen.moveTo(ray.origin.x, ray.origin.y).lineTo(ray.end.x, ray.end.y);
        ink(ray.color);
      }
    }
    const ring = (point: { x: number; y: number }, radius: number, color: number): void => {
      for (const { x, y } of copiesOf(view, point, radius)) {
        pen.circle(x, y, radius);
        ink(color);
      }
    };
    state.players?.forEach((record) => {
      const point = { x: recordX(space, record, state.tick), y: recordY(space, record, state.tick) };
      ring(point, record.radius ?? PLAYER_RADIUS, DEBUG_COLORS.server);
    });
    for (const correction of corrections)
      ring(correction, Math.min(3 + correction.distance, 200), DEBUG_COLORS.correction);
    pen.resetTransform();
  }
}
