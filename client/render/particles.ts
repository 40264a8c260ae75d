import { Texture } from "pixi.js";
import { PLAYER_RADIUS } from "../../shared/map/scale.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { Frame, PlayerEvent } from "../net/frame.ts";
import type { Cue } from "./cues.ts";
import { mix, playerColor, teamColor } from "./palette.ts";
import { SpritePool } from "./sprite-pool.ts";
import { boltTexture, glowTexture, ringTexture, shardTexture } from "./textures.ts";
import { copiesOf, type View } from "./view.ts";

type Debris = "spark" | "shard" | "confetti";

interface Particle extends Point {
  kind: Debris | "ring" | "flash";
  tint: number;
  bornMs: number;
  lifeMs: number;
  /** At birth and at death: how far debris is from its origin, or how wide a ring or a flash is. */
  from: number;
  to: number;
  angle: number;
  /** Of debris, in units. */
  size: number;
}

const MAX_PARTICLES = 600;
const EMBER_COLOR = 0xffb35c;
const CONFETTI_BURSTS = 7;

/** Makes the particles of one happening, at one place. With reduced motion nothing flies or spreads. */
class Emitter {
  readonly particles: Particle[] = [];
  readonly #at: Point;
  readonly #bornMs: number;
  readonly #still: boolean;

  constructor({ nowMs, reducedMotion }: View, { x, y }: Point, delayMs = 0) {
    this.#at = { x, y };
    this.#bornMs = nowMs + delayMs;
    this.#still = reducedMotion;
  }

  light(kind: "ring" | "flash", tint: number, lifeMs: number, from: number, to: number): this {
    const widths = this.#still ? { from: (from + to) / 2, to: (from + to) / 2 } : { from, to };
    this.particles.push({ kind, ...this.#at, tint, bornMs: this.#bornMs, lifeMs, angle: 0, size: 0, ...widths });
    return this;
  }

  scatter(kind: Debris, color: number, lifeMs: number, count: number, reach: number, size = 3.5): this {
    for (let piece = 0; piece < count && !this.#still; piece++) {
      const force = 0.35 + 0.65 * Math.random();
      this.particles.push({
        kind,
        ...this.#at,
        tint: mix(color, 0xffffff, Math.random() * (kind === "spark" ? 0.6 : 0.3)),
        bornMs: this.#bornMs,
        lifeMs: lifeMs * force,
        from: reach * force * 0.1,
        to: reach * force,
        angle: Math.random() * 2 * Math.PI,
        size: kind === "spark" ? size : size * (0.5 + Math.random()),
      });
    }
    return this;
  }
}

/** Sparks, shards, confetti, rings and flashes for what happens in each frame. */
export class Particles {
  readonly pool = new SpritePool("add");
  readonly #rules: Rules;
  #alive: Particle[] = [];

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  draw(view: View, frame: Frame, cues: readonly Cue[]): void {
    const events = frame.events.filter((event) => event.type !== "mode");
    const emitters = [
      ...events
        .filter((event) => copiesOf(view, event, 200).length > 0)
        .map((event) => this.#forEvent(view, frame, event)),
      ...cues.flatMap((cue) => forCue(view, cue)),
    ];
    this.#alive = [...this.#alive, ...emitters.flatMap(({ particles }) => particles)]
      .filter(({ bornMs, lifeMs }) => view.nowMs - bornMs < lifeMs)
      .slice(-MAX_PARTICLES);
    for (const particle of this.#alive) if (particle.bornMs <= view.nowMs) this.#drawParticle(view, particle);
    this.pool.flush();
  }

  #forEvent(view: View, { players, self }: Frame, event: PlayerEvent): Emitter {
    const { team = 0, radius = PLAYER_RADIUS } = players.find(({ id }) => id === event.player) ?? {};
    const color = playerColor(event.player, team, self?.id);
    const size = Math.sqrt(radius / PLAYER_RADIUS);
    const emitter = new Emitter(view, event);
    switch (event.type) {
      case "shot":
        return emitter.light("flash", color, 90, 70, 40);
      case "impact":
        return emitter.light("flash", color, 160, 56, 24).scatter("spark", color, 340, 6, 44);
      case "hurt":
        return emitter.scatter("spark", color, 450, 9, 70 * size);
      case "death":
        return emitter
          .light("flash", mix(color, 0xffffff, 0.5), 380, 230 * size, 120 * size)
          .light("ring", color, 550, 30 * size, 220 * size)
          .scatter("spark", color, 950, 24, 170 * size)
          .scatter("shard", color, 1300, 7, 110 * size, 11 * size);
      case "spawn":
        return emitter.light("ring", color, 500, 190 * size, 40 * size);
      case "effect": {
        const tint = this.#rules.effects?.[event.effect ?? ""]?.color ?? color;
        return emitter.light("ring", tint, 450, 40 * size, 130 * size).scatter("spark", tint, 500, 10, 70 * size);
      }
      default:
        return emitter;
    }
  }

  #drawParticle(view: View, { kind, x, y, tint, bornMs, lifeMs, from, to, angle, size }: Particle): void {
    const left = 1 - (view.nowMs - bornMs) / lifeMs;
    const extent = to + (from - to) * left ** 3;
    if (kind === "ring" || kind === "flash") {
      const texture = kind === "ring" ? ringTexture() : glowTexture();
      for (const at of copiesOf(view, { x, y }, extent / 2))
        this.pool.put(texture, at, { width: extent, tint, alpha: left });
      return;
    }
    const place = { x: x + Math.cos(angle) * extent, y: y + Math.sin(angle) * extent };
    // The angle that it flies at also serves as its own rate of spin.
    const turned = angle + (angle - Math.PI) * left * 3;
    const [texture, shape] = {
      spark: () => [boltTexture(), { width: 5 + 18 * left, height: size, rotation: angle }] as const,
      shard: () => [shardTexture(), { width: size, rotation: turned }] as const,
      confetti: () =>
        [Texture.WHITE, { width: size, height: size * 0.6 * Math.cos(turned * 3), rotation: turned }] as const,
    }[kind]();
    const look = { ...shape, tint, alpha: Math.min(1, left * 2) };
    for (const at of copiesOf(view, place, look.width)) this.pool.put(texture, at, look);
  }
}

function forCue(view: View, cue: Cue): Emitter[] {
  if (cue.type === "cheer") return confetti(view, teamColor(cue.team));
  const { radius } = cue;
  // The place of a burst is the mode's word, and may lie any number of periods away.
  const emitter = new Emitter(view, view.space.confine(cue));
  if (cue.type === "kick") {
    emitter.light("ring", 0xdfe8ff, 260, radius * 2, radius * (3 + 4 * cue.force));
    return [emitter.scatter("spark", 0xdfe8ff, 320, Math.floor(9 * cue.force), radius * 5, 2.5)];
  }
  const reach = 40 + radius * 2.2;
  const pieces = Math.min(16, 4 + Math.round(radius / 5));
  emitter
    .light("flash", mix(cue.color, EMBER_COLOR, 0.6), 300, reach * 2, reach)
    .light("ring", mix(mix(cue.color, EMBER_COLOR, 0.5), 0, 0.5), 360, radius * 1.6, reach * 1.7)
    .scatter("spark", EMBER_COLOR, 650, pieces, reach * 1.2)
    .scatter("shard", mix(cue.color, 0, 0.3), 1200, pieces, reach, 5 + radius / 6);
  return [emitter];
}

/** Fireworks all over the screen, one after another. */
function confetti(view: View, color: number): Emitter[] {
  const { viewport, scale } = view;
  return Array.from({ length: CONFETTI_BURSTS }, (_, burst) => {
    const across = (((burst * 3) % CONFETTI_BURSTS) + 0.5) / CONFETTI_BURSTS;
    const at = {
      x: viewport.x + viewport.width * across,
      y: viewport.y + viewport.height * (0.15 + 0.7 * Math.random()),
    };
    return new Emitter(view, at, burst * 130)
      .light("flash", color, 500, 260 / scale, 120 / scale)
      .scatter("confetti", color, 2200, 36, 210 / scale, 10 / scale);
  });
}
