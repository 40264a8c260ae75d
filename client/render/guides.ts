import type { Blip } from "../../shared/protocol/radar.ts";
import type { Rules, ThingLook } from "../../shared/sim/rules.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { DrawnThing } from "../net/frame.ts";
import { Ball } from "./bodies/ball.ts";
import { drawBall } from "./bodies/ball-art.ts";
import { THING_ART_SPAN, thingTexture } from "./bodies/thing-art.ts";
import { teamColor, thingColor } from "./palette.ts";
import { pointedAt } from "./pointed-at.ts";
import { SpritePool } from "./sprite-pool.ts";
import { arrowTexture, bracketTexture, dotTexture, glowTexture } from "./textures.ts";
import { copiesOf, type View } from "./view.ts";

const ROUTE_DOT_PX = 16;
const MAX_ROUTE_DOTS = 600;
const ARROW_PX = 54;
const ARROW_ICON_PX = 8;
/** Arrows lie on a squarish oval this far inside the screen, clear of the panels. A low screen has slimmer panels. */
const ARROW_INSET_PX = { x: 40, y: 120 };
const MAX_INSET_SHARE = 0.21;
const OVAL_POWER = 3;

/** What helps a player find the way: the route to a clicked goal, the radar's blips, and arrows to things off screen. */
export class Guides {
  readonly marks = new SpritePool("add");
  readonly arrows = new SpritePool();
  readonly #looks: Record<string, ThingLook>;
  readonly #ball = new Ball();

  constructor(rules: Rules) {
    this.#looks = rules.things ?? {};
  }

  /** `route` begins at the player. */
  draw(view: View, route: readonly Point[], blips: readonly Blip[], things: readonly DrawnThing[]): void {
    for (const blip of blips) {
      const look = { width: (20 + 4 * blip.count) / view.scale, tint: teamColor(blip.team) };
      for (const at of copiesOf(view, blip, look.width / 2)) this.marks.put(glowTexture(), at, look);
    }
    if (route.length > 1) this.#drawRoute(view, route);
    for (const { thing, offset } of pointedAt(view, things, this.#looks)) this.#drawArrow(view, thing, offset);
    this.marks.flush();
    this.arrows.flush();
  }

  #drawArrow({ viewport, scale }: View, thing: DrawnThing, offset: Point): void {
    const look = this.#looks[thing.kind];
    const tint = thingColor(thing, look);
    const [halfWidth, halfHeight] = [viewport.width / 2, viewport.height / 2];
    const reachX = Math.max(halfWidth - ARROW_INSET_PX.x / scale, halfWidth / 2);
    const reachY = halfHeight - Math.min(ARROW_INSET_PX.y / scale, viewport.height * MAX_INSET_SHARE);
    const [across, down] = [Math.abs(offset.x) / reachX, Math.abs(offset.y) / reachY];
    const share = (across ** OVAL_POWER + down ** OVAL_POWER) ** (-1 / OVAL_POWER);
    const at = { x: viewport.x + halfWidth + offset.x * share, y: viewport.y + halfHeight + offset.y * share };
    const radius = ARROW_ICON_PX / scale;
    this.arrows.put(arrowTexture(), at, { width: ARROW_PX / scale, rotation: Math.atan2(offset.y, offset.x), tint });
    if (look.shape === "ball") drawBall(this.arrows, this.#ball, at, radius * 1.2, 0xffffff);
    else this.arrows.put(thingTexture(look.shape, tint), at, { width: radius * THING_ART_SPAN });
  }

  /** Dots are counted from the goal, so that they stand still as the ship passes over them. */
  #drawRoute(view: View, points: readonly Point[]): void {
    const { space, scale } = view;
    const gap = ROUTE_DOT_PX / scale;
    const goal = points[points.length - 1];
    for (const at of copiesOf(view, goal, gap))
      this.marks.put(bracketTexture(), at, { width: gap * 2, rotation: view.reducedMotion ? 0 : view.nowMs / 400 });
    let along = gap;
    let remaining = points.slice(1).reduce((sum, point, leg) => sum + space.distance(points[leg], point), 0);
    for (let leg = points.length - 1; leg > 0; leg--) {
      const length = space.distance(points[leg], points[leg - 1]);
      for (; along < length; along += gap) {
        if (remaining - along > MAX_ROUTE_DOTS * gap) continue;
        for (const at of copiesOf(view, space.interpolate(points[leg], points[leg - 1], along / length), gap))
          this.marks.put(dotTexture(), at, { width: 5 / scale, alpha: 0.65 });
      }
      along -= length;
      remaining -= length;
    }
  }
}
