import type { Blip } from "../../shared/protocol/radar.ts";
import type { Rules } from "../../shared/sim/mode.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { DrawnShot, DrawnThing, Frame } from "../net/frame.ts";
import { LABEL_REACH_PX, type Labels } from "./labels.ts";
import { hashOf, mix, playerColor, teamColor } from "./palette.ts";
import { SpritePool } from "./sprite-pool.ts";
import { boltTexture, bracketTexture, dotTexture, glowTexture, THING_ART_SPAN, thingTexture } from "./textures.ts";
import { copiesOf, type View } from "./view.ts";

/** A thing is named when the followed player is this near. */
const LABEL_RANGE = 170;
const MIN_THING_RADIUS_PX = 6;
const ROUTE_DOT_PX = 16;
const MAX_ROUTE_DOTS = 600;

/** What is in the world besides ships: things, shots, the radar's blips, and the route to a clicked goal. */
export class Objects {
  readonly glows = new SpritePool("add");
  readonly things = new SpritePool();
  readonly shots = new SpritePool("add");
  readonly #rules: Rules;
  readonly #labels: Labels;

  constructor(rules: Rules, labels: Labels) {
    this.#rules = rules;
    this.#labels = labels;
  }

  draw(view: View, { things, shots, self }: Frame, route: readonly Point[], blips: readonly Blip[]): void {
    for (const blip of blips) {
      const look = { width: (20 + 4 * blip.count) / view.scale, tint: teamColor(blip.team) };
      for (const at of copiesOf(view, blip, look.width / 2)) this.glows.put(glowTexture(), at, look);
    }
    for (const thing of things) this.#drawThing(view, thing);
    for (const shot of shots) this.#drawShot(view, shot, playerColor(shot.shooter, shot.team, self?.id));
    if (self && route.length > 0) this.#drawRoute(view, [self, ...route]);
    for (const pool of [this.glows, this.things, this.shots]) pool.flush();
  }

  #drawThing(view: View, thing: DrawnThing): void {
    const look = this.#rules.things?.[thing.kind];
    if (!look) return;
    const tint = thing.team > 0 ? teamColor(thing.team) : look.color;
    const radius = Math.max(look.radius, MIN_THING_RADIUS_PX / view.scale);
    const pulse = view.reducedMotion ? 0 : Math.sin(view.nowMs / 300 + hashOf(thing.id));
    const nearness = view.focus ? 1 - (view.space.distance(view.focus, thing) - radius) / LABEL_RANGE : 0;
    for (const at of copiesOf(view, thing, radius * 3 + LABEL_REACH_PX / view.scale)) {
      this.glows.put(glowTexture(), at, { width: radius * 2 + 56, tint, alpha: 0.6 + 0.15 * pulse });
      this.things.put(thingTexture(look.shape, tint), at, { width: radius * THING_ART_SPAN * (1 + 0.05 * pulse) });
      if (nearness <= 0 || !look.label) continue;
      const below = { x: at.x, y: at.y + radius + 14 / view.scale };
      this.#labels.put(view, below, look.label, {
        tint: mix(tint, 0xffffff, 0.4),
        alpha: Math.min(1, nearness * 3),
        team: thing.team,
      });
    }
  }

  #drawShot(view: View, shot: DrawnShot, tint: number): void {
    const radius = Math.max(this.#rules.weapon?.radius ?? 0, 3, 1.5 / view.scale);
    const rotation = Math.atan2(shot.vy, shot.vx);
    // The tail never reaches back past the muzzle.
    const length = radius * 2 + Math.min(shot.distance, lengthOf(shot.vx, shot.vy) * 2);
    const back = length / 2 - radius;
    for (const at of copiesOf(view, shot, length + radius * 5)) {
      const middle = { x: at.x - Math.cos(rotation) * back, y: at.y - Math.sin(rotation) * back };
      this.shots.put(glowTexture(), at, { width: radius * 10, tint, alpha: 0.7 });
      this.shots.put(boltTexture(), middle, { width: length, height: radius * 2.4, rotation, tint });
      this.shots.put(dotTexture(), at, { width: radius * 2.4, height: radius * 1.6, rotation });
    }
  }

  /** Dots are counted from the goal, so that they stand still as the ship passes over them. */
  #drawRoute(view: View, points: readonly Point[]): void {
    const { space, scale } = view;
    const gap = ROUTE_DOT_PX / scale;
    const goal = points[points.length - 1];
    for (const at of copiesOf(view, goal, gap))
      this.glows.put(bracketTexture(), at, { width: gap * 2, rotation: view.reducedMotion ? 0 : view.nowMs / 400 });
    let along = gap;
    let remaining = points.slice(1).reduce((sum, point, leg) => sum + space.distance(points[leg], point), 0);
    for (let leg = points.length - 1; leg > 0; leg--) {
      const length = space.distance(points[leg], points[leg - 1]);
      for (; along < length; along += gap) {
        if (remaining - along > MAX_ROUTE_DOTS * gap) continue;
        for (const at of copiesOf(view, space.interpolate(points[leg], points[leg - 1], along / length), gap))
          this.glows.put(dotTexture(), at, { width: 5 / scale, alpha: 0.65 });
      }
      along -= length;
      remaining -= length;
    }
  }
}
