import { Texture } from "pixi.js";
import { PLAYER_RADIUS, TOP_SPEED } from "../../shared/map/scale.ts";
import type { Rules } from "../../shared/sim/mode.ts";
import { turnBetween } from "../../shared/space/exact.ts";
import { lengthOf, type Point } from "../../shared/space/vector.ts";
import type { DrawnPlayer, Frame } from "../net/frame.ts";
import { LABEL_REACH_PX, type Labels } from "./labels.ts";
import { mix, playerColor, SPACE_COLOR } from "./palette.ts";
import { SHIP_ART_SIZE } from "./ship-art.ts";
import { SpritePool } from "./sprite-pool.ts";
import { bracketTexture, glowTexture, ringTexture, shipTexture } from "./textures.ts";
import { Trail } from "./trail.ts";
import { copiesOf, type View } from "./view.ts";

/** What a ship's picture carries over from one frame to the next. */
interface ShipAnimation {
  heading: number;
  hurtAtMs: number;
  seenAtMs: number;
  trail: Trail;
}

/** However far out the camera is, a ship stays this many CSS pixels in radius. */
const MIN_RADIUS_PX = 8;
/** With more ships than this in a frame, trails and names are left out: they would only hide the ships. */
const CROWD = 80;
const TURN_MS = 70;
const FLASH_MS = 160;
const BAR_WIDTH = 36;

/** Each player's ship, with its trail, effects, health and name, once for each copy on screen. */
export class Ships {
  readonly under = new SpritePool("add");
  readonly hulls = new SpritePool();
  readonly over = new SpritePool("add");
  readonly bars = new SpritePool();
  readonly #rules: Rules;
  readonly #labels: Labels;
  readonly #animations = new Map<string, ShipAnimation>();

  constructor(rules: Rules, labels: Labels) {
    this.#rules = rules;
    this.#labels = labels;
  }

  /** The hull sprites as they stand in the scene graph. */
  drawn(): { id: string; x: number; y: number }[] {
    return this.hulls.container.children
      .filter(({ visible }) => visible)
      .map(({ label, x, y }) => ({ id: label, x, y }));
  }

  draw(view: View, { players, events, self }: Frame): void {
    for (const { type, player } of events) {
      const animation = this.#animations.get(player);
      if (animation && type === "hurt") animation.hurtAtMs = view.nowMs;
    }
    for (const player of players) {
      if (!player.alive) continue;
      const detailed = players.length <= CROWD || player.id === view.focus?.id;
      this.#drawShip(view, player, playerColor(player.id, player.team, self?.id), detailed);
    }
    for (const [id, { seenAtMs }] of this.#animations) if (seenAtMs !== view.nowMs) this.#animations.delete(id);
    for (const pool of [this.under, this.hulls, this.over, this.bars]) pool.flush();
  }

  #animate(view: View, player: DrawnPlayer): ShipAnimation {
    const animation = this.#animations.get(player.id) ?? {
      heading: player.aim,
      hurtAtMs: Number.NEGATIVE_INFINITY,
      seenAtMs: 0,
      trail: new Trail(),
    };
    this.#animations.set(player.id, animation);
    animation.seenAtMs = view.nowMs;
    // An armed ship points where it will shoot, and any other where it is going.
    if (this.#rules.weapon) animation.heading = player.aim;
    else if (player.vx !== 0 || player.vy !== 0) {
      const turn = turnBetween(animation.heading, Math.atan2(player.vy, player.vx));
      animation.heading += turn * (1 - Math.exp(-view.elapsedMs / TURN_MS));
    }
    return animation;
  }

  #drawShip(view: View, player: DrawnPlayer, color: number, detailed: boolean): void {
    const { heading, hurtAtMs, trail } = this.#animate(view, player);
    const size = Math.max(1, MIN_RADIUS_PX / PLAYER_RADIUS / view.scale);
    const looks = player.effects.flatMap((name) => this.#rules.effects?.[name] ?? []);
    const boost = looks.find(({ style }) => style === "trail");
    if (detailed) trail.draw(view, this.under, player, boost?.color ?? color, boost ? 2 : 1);

    const hull = { width: SHIP_ART_SIZE * size, rotation: heading, alpha: player.away ? 0.4 : 1 };
    const texture = shipTexture(player.team, color);
    const flash = 1 - (view.nowMs - hurtAtMs) / FLASH_MS;
    for (const at of copiesOf(view, player, hull.width / 2)) {
      this.hulls.put(texture, at, hull).label = player.id;
      if (flash > 0) this.over.put(glowTexture(), at, { width: 110 * size, alpha: flash });
    }

    const pulse = view.reducedMotion ? 0 : Math.sin(view.nowMs / 130);
    const thrust = Math.min(1.5, lengthOf(player.vx, player.vy) / TOP_SPEED);
    for (const at of copiesOf(view, player, 64 * size)) {
      if (thrust > 0) {
        const rotation = Math.atan2(player.vy, player.vx);
        const tail = { x: at.x - Math.cos(rotation) * 15 * size, y: at.y - Math.sin(rotation) * 15 * size };
        const flame = { width: (30 + 20 * thrust + 4 * pulse) * size, height: 24 * size, rotation };
        this.under.put(glowTexture(), tail, { ...flame, tint: mix(color, 0xffffff, 0.5) });
      }
      if (player.id === view.focus?.id) {
        const rotation = view.reducedMotion ? 0 : view.nowMs / 1500;
        this.under.put(bracketTexture(), at, { width: 62 * size, rotation, alpha: 0.5 });
      }
      let rings = 0;
      for (const { style = "ring", color: tint } of looks) {
        if (style === "ring") this.over.put(ringTexture(), at, { width: (58 + 9 * rings++ + pulse) * size, tint });
        else if (style === "glow") this.under.put(glowTexture(), at, { width: (120 + 8 * pulse) * size, tint });
      }
    }
    if (detailed) this.#drawTag(view, player, color, size);
  }

  #drawTag(view: View, player: DrawnPlayer, color: number, size: number): void {
    const { name, team, away, bot, health } = player;
    const lift = 29 * size + 8 / view.scale;
    for (const { x, y } of copiesOf(view, player, lift + LABEL_REACH_PX / view.scale)) {
      const look = { tint: mix(color, 0xffffff, 0.55), alpha: bot || away ? 0.85 : 1, team };
      this.#labels.put(view, { x, y: y - lift }, away ? `${name} (away)` : name, look);
      if (health < 100) this.#drawHealth({ x: x - (BAR_WIDTH * size) / 2, y: y + 30 * size }, health, size);
    }
  }

  #drawHealth({ x, y }: Point, health: number, size: number): void {
    const back = { x: x - size, y: y - size, width: (BAR_WIDTH + 2) * size, height: 6 * size };
    const bar = { x, y, width: (BAR_WIDTH * size * health) / 100, height: 4 * size };
    this.bars.cover(Texture.WHITE, back, mix(SPACE_COLOR, 0xffffff, 0.16));
    this.bars.cover(Texture.WHITE, bar, health > 35 ? 0xdfe8ff : 0xff5a4d);
  }
}
