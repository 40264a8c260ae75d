import { TICK_RATE } from "../../../shared/sim/constants.ts";
import type { Rules, ThingLook } from "../../../shared/sim/rules.ts";
import { lengthOf, type Point } from "../../../shared/space/vector.ts";
import type { DrawnThing, Frame } from "../../net/frame.ts";
import { LABEL_REACH_PX, type Labels } from "../labels.ts";
import { hashOf, mix, noise, thingColor } from "../palette.ts";
import { SpritePool } from "../sprite-pool.ts";
import { bracketTexture, glowTexture } from "../textures.ts";
import { copiesOf, type View } from "../view.ts";
import { Ball } from "./ball.ts";
import { drawBall } from "./ball-art.ts";
import { Dots, isDot } from "./dots.ts";
import { imageLook, type ModeImages } from "./mode-images.ts";
import { goalTexture, rockTexture, THING_ART_SPAN, thingTexture } from "./thing-art.ts";
import { Trail } from "./trail.ts";

/** A thing is named when the followed player is this near. */
const LABEL_RANGE = 170;
/** With more things than this in a frame, dots go unnamed. */
const MAX_NAMED_DOTS = 24;
/** With more things than this in a frame, glows are left out and nothing is enlarged: they would hide the rest. */
const CROWD = 300;
const MIN_RADIUS_PX = 6;
const ROCK_VARIANTS = 12;
/** Radians a second, for a rock of radius 1. Larger ones turn more slowly. */
const ROCK_SPIN = 6;
/** A ball leaves its fullest trail at this many units a tick. */
const FAST_BALL = 14;

/** A thing, with how it is to look in this frame. */
interface Styled {
  thing: DrawnThing;
  look: ThingLook;
  radius: number;
  color: number;
}

/** Every thing, at its own size, once for each copy on screen. */
export class Things {
  /** Goals, which bodies pass over. */
  readonly markings = new SpritePool();
  readonly dots = new Dots();
  readonly glows = new SpritePool("add");
  readonly bodies = new SpritePool();
  readonly #looks: Record<string, ThingLook | undefined>;
  readonly #labels: Labels;
  readonly #images: ModeImages;
  readonly #balls = new Map<string, { ball: Ball; trail: Trail; place: Point; seenAtMs: number }>();

  constructor(rules: Rules, labels: Labels, images: ModeImages) {
    this.#looks = rules.things ?? {};
    this.#labels = labels;
    this.#images = images;
  }

  draw(view: View, { things, tick }: Frame): void {
    const crowded = things.length > CROWD;
    for (const thing of things) {
      const look = this.#looks[thing.kind];
      if (!look) continue;
      const color = thingColor(thing, look);
      if (isDot(thing, look)) {
        this.dots.put(view, thing, look.shape, color);
        if (things.length <= MAX_NAMED_DOTS) this.#name(view, { thing, look, radius: thing.radius, color });
        continue;
      }
      const radius = Math.max(thing.radius, crowded ? 0 : MIN_RADIUS_PX / view.scale);
      const styled = { thing, look, radius, color };
      this.#drawThing(view, styled, tick, crowded);
      this.#name(view, styled);
    }
    for (const [id, { seenAtMs }] of this.#balls) if (seenAtMs !== view.nowMs) this.#balls.delete(id);
    for (const pool of [this.markings, this.glows, this.bodies]) pool.flush();
    this.dots.flush(view);
  }

  #drawThing(view: View, styled: Styled, tick: number, crowded: boolean): void {
    const { thing, look, radius, color } = styled;
    const image = this.#images.get(look.image);
    if (image) {
      const pool = look.shape === "goal" ? this.markings : this.bodies;
      for (const at of copiesOf(view, thing, radius)) pool.put(image.texture, at, imageLook(image, radius, color));
    } else if (look.shape === "rock") this.#drawRock(view, styled, tick);
    else if (look.shape === "ball") this.#drawBall(view, styled);
    else if (look.shape === "goal") this.#drawGoal(view, styled);
    else this.#drawPlain(view, styled, crowded);
  }

  #drawPlain(view: View, { thing, look, radius, color }: Styled, crowded: boolean): void {
    // What a ship can bump into holds its size.
    const pulse = view.reducedMotion || look.solid ? 0 : Math.sin(view.nowMs / 300 + hashOf(thing.id));
    const glow = { width: radius * 2 + 56, tint: color, alpha: 0.6 + 0.15 * pulse };
    const width = radius * THING_ART_SPAN * (1 + 0.05 * pulse);
    for (const at of copiesOf(view, thing, Math.max(width, glow.width) / 2)) {
      if (!crowded) this.glows.put(glowTexture(), at, glow);
      this.bodies.put(thingTexture(look.shape, color, radius), at, { width });
    }
  }

  /** A rock's outline and spin follow from its id, and its angle from the tick, so every player sees the same one. */
  #drawRock(view: View, { thing, radius, color }: Styled, tick: number): void {
    const trait = (which: number): number => noise(hashOf(thing.id), which);
    const spin = ((trait(0) < 0.5 ? -1 : 1) * (0.4 + trait(1)) * ROCK_SPIN) / Math.sqrt(thing.radius);
    const rotation = trait(2) * 2 * Math.PI + (view.reducedMotion ? 0 : (spin * tick) / TICK_RATE);
    const width = radius * THING_ART_SPAN;
    const look = { width, height: trait(3) < 0.5 ? width : -width, rotation };
    for (const at of copiesOf(view, thing, width / 2))
      this.bodies.put(rockTexture(Math.floor(trait(4) * ROCK_VARIANTS), color, thing.radius), at, look);
  }

  #drawBall(view: View, { thing, radius, color }: Styled): void {
    const rolling = this.#balls.get(thing.id) ?? { ball: new Ball(), trail: new Trail(), place: thing, seenAtMs: 0 };
    const { x, y } = view.space.offset(rolling.place, thing);
    if (!thing.jumped) rolling.ball.roll({ x: x / thing.radius, y: y / thing.radius });
    this.#balls.set(thing.id, { ...rolling, place: { x: thing.x, y: thing.y }, seenAtMs: view.nowMs });
    const pace = Math.min(1, lengthOf(thing.vx, thing.vy) / FAST_BALL);
    rolling.trail.draw(view, this.glows, thing, { tint: color, width: radius * 2, alpha: 0.6 * pace });
    const leather = mix(color, 0xffffff, 0.6);
    for (const at of copiesOf(view, thing, radius * 3)) {
      this.glows.put(glowTexture(), at, { width: radius * 6, tint: color, alpha: 0.3 + 0.3 * pace });
      drawBall(this.bodies, rolling.ball, at, radius, leather);
    }
  }

  #drawGoal(view: View, { thing, radius, color }: Styled): void {
    const width = radius * THING_ART_SPAN;
    const rotation = view.reducedMotion ? 0 : view.nowMs / 2600;
    for (const at of copiesOf(view, thing, width / 2)) {
      this.markings.put(goalTexture(thing.team, color), at, { width });
      this.markings.put(bracketTexture(), at, { width, rotation, tint: color, alpha: 0.4 });
    }
  }

  #name(view: View, { thing, look, radius, color }: Styled): void {
    const { focus, space, scale } = view;
    if (!look.label || !focus) return;
    const nearness = 1 - (space.distance(focus, thing) - radius) / LABEL_RANGE;
    if (nearness <= 0) return;
    const style = { tint: mix(color, 0xffffff, 0.4), alpha: Math.min(1, nearness * 3), team: thing.team };
    const below = { x: thing.x, y: thing.y + radius + 14 / scale };
    for (const at of copiesOf(view, below, LABEL_REACH_PX / scale)) this.#labels.put(view, at, look.label, style);
  }
}
