import { Texture } from "pixi.js";
import { PLAYER_RADIUS } from "../../../shared/map/scale.ts";
import type { EffectLook, Rules } from "../../../shared/sim/rules.ts";
import { lengthOf, type Point } from "../../../shared/space/vector.ts";
import type { DrawnPlayer, Frame } from "../../net/frame.ts";
import { LABEL_REACH_PX, type Labels } from "../labels.ts";
import { mix, playerColor, SPACE_COLOR } from "../palette.ts";
import { SpritePool } from "../sprite-pool.ts";
import { boltTexture, bracketTexture, glowTexture, ringTexture } from "../textures.ts";
import { copiesOf, type View } from "../view.ts";
import { Attitude } from "./attitude.ts";
import { imageLook, type ModeImages } from "./mode-images.ts";
import { BUBBLE_ART_SPAN, bubbleTexture, flameTexture, SHIP_ART_SIZE, shipTexture } from "./ship-art.ts";
import { TRAIL_MS, Trail } from "./trail.ts";

/** What a ship's picture carries over from one frame to the next. */
interface ShipAnimation {
  attitude: Attitude;
  trail: Trail;
  hurtAtMs: number;
  seenAtMs: number;
}

/** A player, with how it is to look in this frame. */
interface Styled extends ShipAnimation {
  player: DrawnPlayer;
  color: number;
  /** Its radius as drawn, as a multiple of the usual one. */
  size: number;
  /** The opacity of the bubble that shows its true outline, and the size of the hull that fits inside. */
  bubble: number;
  hullSize: number;
  effects: EffectLook[];
}

/** However far out the camera is, a ship stays this many CSS pixels in radius. */
const MIN_RADIUS_PX = 8;
/** With more ships than this in a frame, trails and names are left out: they would only hide the ships. */
const CROWD = 80;
const FLASH_MS = 160;
const BAR_WIDTH = 36;
/** A bubble fades in over this many units of growth. The hull shrinks by this share, to fit in it. */
const BUBBLE_FADE = 2;
const BUBBLE_SHRINK = 0.28;

const along = (from: Point, angle: number, distance: number): Point => ({
  x: from.x + Math.cos(angle) * distance,
  y: from.y + Math.sin(angle) * distance,
});

/** Each player's ship, with its trail, flame, effects, health and name, once for each copy on screen. */
export class Ships {
  readonly under = new SpritePool("add");
  readonly bubbles = new SpritePool();
  readonly hulls = new SpritePool();
  readonly over = new SpritePool("add");
  readonly bars = new SpritePool();
  readonly #rules: Rules;
  readonly #labels: Labels;
  readonly #images: ModeImages;
  readonly #animations = new Map<string, ShipAnimation>();

  constructor(rules: Rules, labels: Labels, images: ModeImages) {
    this.#rules = rules;
    this.#labels = labels;
    this.#images = images;
  }

  /** The hull sprites as they stand in the scene graph. */
  drawn(): { id: string; x: number; y: number }[] {
    return this.hulls.container.children
      .filter(({ visible }) => visible)
      .map(({ label, x, y }) => ({ id: label, x, y }));
  }

  /** `ownMove` is the local player's move input. */
  draw(view: View, { players, events, self }: Frame, ownMove: Point | undefined): void {
    for (const { type, player } of events) {
      const animation = this.#animations.get(player);
      if (animation && type === "hurt") animation.hurtAtMs = view.nowMs;
    }
    // The larger covers the smaller.
    for (const player of players.toSorted((a, b) => a.radius - b.radius)) {
      if (!player.alive) continue;
      const styled = this.#style(view, player, playerColor(player.id, player.team, self?.id));
      styled.attitude.update(player, view.elapsedMs, player.local ? ownMove : undefined);
      this.#drawHull(view, styled);
      this.#drawLights(view, styled);
      if (players.length > CROWD && player.id !== view.focus?.id) continue;
      this.#drawTrail(view, styled);
      this.#drawTag(view, styled);
    }
    for (const [id, { seenAtMs }] of this.#animations) if (seenAtMs !== view.nowMs) this.#animations.delete(id);
    for (const pool of [this.under, this.bubbles, this.hulls, this.over, this.bars]) pool.flush();
  }

  #style(view: View, player: DrawnPlayer, color: number): Styled {
    const rules = this.#rules;
    const animation = this.#animations.get(player.id) ?? {
      attitude: new Attitude(rules, player),
      trail: new Trail(),
      hurtAtMs: Number.NEGATIVE_INFINITY,
      seenAtMs: 0,
    };
    this.#animations.set(player.id, animation);
    animation.seenAtMs = view.nowMs;
    const size = Math.max(player.radius, MIN_RADIUS_PX / view.scale) / PLAYER_RADIUS;
    // Where players bump or outgrow each other, they have to see exactly how far each one reaches.
    const grown = Math.min(1, Math.max(0, player.radius - PLAYER_RADIUS) / BUBBLE_FADE);
    const bubble = this.#images.get(rules.image) ? 0 : rules.solid ? 1 : grown;
    const effects = player.effects.flatMap((name) => rules.effects?.[name] ?? []);
    return { ...animation, player, color, size, bubble, hullSize: size * (1 - BUBBLE_SHRINK * bubble), effects };
  }

  #drawHull(view: View, { player, color, size, bubble, hullSize, attitude }: Styled): void {
    const image = this.#images.get(this.#rules.image);
    const radius = size * PLAYER_RADIUS;
    const alpha = player.away ? 0.4 : 1;
    const texture = image?.texture ?? shipTexture(player.team, color, hullSize);
    const look = image ? imageLook(image, radius, color) : { width: SHIP_ART_SIZE * hullSize };
    for (const at of copiesOf(view, player, (SHIP_ART_SIZE * size) / 2)) {
      this.hulls.put(texture, at, { ...look, rotation: attitude.facing, alpha }).label = player.id;
      if (bubble > 0)
        this.bubbles.put(bubbleTexture(), at, { width: radius * BUBBLE_ART_SPAN, tint: color, alpha: alpha * bubble });
      // A picture with colours of its own cannot show whose it is.
      if (image && !image.grey) this.under.put(ringTexture(), at, { width: radius * 2.9, tint: color, alpha: 0.7 });
    }
  }

  #drawLights(view: View, styled: Styled): void {
    const { player, size, bubble, effects, hurtAtMs, color } = styled;
    const { weapon, movement } = this.#rules;
    const pulse = view.reducedMotion ? 0 : Math.sin(view.nowMs / 130);
    const flash = 1 - (view.nowMs - hurtAtMs) / FLASH_MS;
    // Rings stand off from a large body no farther than from a small one.
    const ring = (gap: number): number => 2 * PLAYER_RADIUS * size + gap * Math.min(size, 1.5);
    for (const at of copiesOf(view, player, 72 * size)) {
      if (!this.#images.get(this.#rules.image)) this.#drawFlame(view, styled, at);
      if (flash > 0) this.over.put(glowTexture(), at, { width: 110 * size, alpha: flash });
      if (player.id === view.focus?.id) {
        const rotation = view.reducedMotion ? 0 : view.nowMs / 1500;
        this.under.put(bracketTexture(), at, {
          width: ring(30 - 12 * bubble) + 2 * size * bubble,
          rotation,
          alpha: 0.5,
        });
      }
      // This ship cannot turn to its aim, so a mark beside it does.
      if (weapon && movement?.kind === "forward")
        this.over.put(boltTexture(), along(at, player.aim, ring(26) / 2), {
          width: 14,
          height: 6,
          rotation: player.aim,
          tint: color,
        });
      let rings = 0;
      for (const { style = "ring", color: tint } of effects) {
        if (style === "ring") this.over.put(ringTexture(), at, { width: ring(26 + 9 * rings++ + pulse), tint });
        else if (style === "glow") this.under.put(glowTexture(), at, { width: (120 + 8 * pulse) * size, tint });
      }
    }
  }

  #drawFlame(view: View, { attitude: { engine }, hullSize, color }: Styled, at: Point): void {
    const effort = lengthOf(engine.x, engine.y);
    if (effort < 0.05) return;
    const rotation = Math.atan2(engine.y, engine.x);
    const flicker = view.reducedMotion ? 0 : Math.sin(view.nowMs / 19) * Math.sin(view.nowMs / 47);
    const alpha = Math.min(1, effort * 3);
    const glow = { width: (30 + 20 * effort + 4 * flicker) * hullSize, height: 24 * hullSize, rotation, alpha };
    this.under.put(glowTexture(), along(at, rotation, -15 * hullSize), { ...glow, tint: mix(color, 0xffffff, 0.5) });
    if (this.#rules.movement?.kind !== "thrust") return;
    const length = (16 + 34 * effort) * (1 + 0.18 * flicker) * hullSize;
    const middle = along(at, rotation, -7 * hullSize - length / 2);
    this.under.put(flameTexture(), middle, { width: length, height: 20 * hullSize, rotation, alpha });
  }

  #drawTrail(view: View, { player, color, hullSize, effects, trail }: Styled): void {
    const boost = effects.find(({ style }) => style === "trail");
    const strength = boost ? 2 : 1;
    const look = { tint: boost?.color ?? color, width: 13 * hullSize * strength, lifeMs: TRAIL_MS * strength };
    trail.draw(view, this.under, player, look);
  }

  #drawTag(view: View, { player, color, size }: Styled): void {
    const { name, team, away, bot, health } = player;
    const barSize = Math.min(size, 1.5);
    const clearance = PLAYER_RADIUS * size + 13 * barSize;
    const lift = clearance + 8 / view.scale;
    for (const { x, y } of copiesOf(view, player, lift + LABEL_REACH_PX / view.scale)) {
      const look = { tint: mix(color, 0xffffff, 0.55), alpha: bot || away ? 0.85 : 1, team };
      this.#labels.put(view, { x, y: y - lift }, away ? `${name} (away)` : name, look);
      if (health < 100) this.#drawHealth({ x: x - (BAR_WIDTH * barSize) / 2, y: y + clearance }, health, barSize);
    }
  }

  #drawHealth({ x, y }: Point, health: number, size: number): void {
    const back = { x: x - size, y: y - size, width: (BAR_WIDTH + 2) * size, height: 6 * size };
    const bar = { x, y, width: (BAR_WIDTH * size * health) / 100, height: 4 * size };
    this.bars.cover(Texture.WHITE, back, mix(SPACE_COLOR, 0xffffff, 0.16));
    this.bars.cover(Texture.WHITE, bar, health > 35 ? 0xdfe8ff : 0xff5a4d);
  }
}
