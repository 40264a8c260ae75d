import type { Rules } from "../../shared/sim/mode.ts";
import type { Point } from "../../shared/space/vector.ts";
import type { Frame, FrameEvent } from "../net/frame.ts";
import { mix, playerColor } from "./palette.ts";
import { SpritePool } from "./sprite-pool.ts";
import { boltTexture, glowTexture, ringTexture } from "./textures.ts";
import { copiesOf, type View } from "./view.ts";

interface Particle extends Point {
  kind: "spark" | "ring" | "flash";
  tint: number;
  bornMs: number;
  lifeMs: number;
  /** A spark's distance from its origin, or another kind's width, at birth and at death. */
  from: number;
  to: number;
  angle: number;
}

const MAX_PARTICLES = 400;

/** Sparks, rings and flashes for what happens in each frame. */
export class Particles {
  readonly pool = new SpritePool("add");
  readonly #rules: Rules;
  #alive: Particle[] = [];

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  draw(view: View, frame: Frame): void {
    for (const event of frame.events) {
      if (copiesOf(view, event, 200).length === 0) continue;
      const team = frame.players.find(({ id }) => id === event.player)?.team ?? 0;
      this.#emit(view, event, playerColor(event.player, team, frame.self?.id));
    }
    this.#alive = this.#alive.filter(({ bornMs, lifeMs }) => view.nowMs - bornMs < lifeMs).slice(-MAX_PARTICLES);
    for (const particle of this.#alive) this.#drawParticle(view, particle);
    this.pool.flush();
  }

  #emit({ nowMs, reducedMotion }: View, { type, effect = "", x, y }: FrameEvent, color: number): void {
    const add = (kind: Particle["kind"], lifeMs: number, from: number, to: number, tint = color): void => {
      const angle = Math.random() * 2 * Math.PI;
      const size = reducedMotion ? { from: (from + to) / 2, to: (from + to) / 2 } : { from, to };
      this.#alive.push({ kind, x, y, tint, bornMs: nowMs, lifeMs, angle, ...size });
    };
    const sparks = (count: number, reach: number, lifeMs: number, tint = color): void => {
      for (let spark = 0; spark < count && !reducedMotion; spark++) {
        const force = 0.35 + 0.65 * Math.random();
        add("spark", lifeMs * force, 4, reach * force, mix(tint, 0xffffff, Math.random() * 0.6));
      }
    };
    if (type === "shot") add("flash", 90, 70, 40);
    if (type === "impact") {
      add("flash", 160, 56, 24);
      sparks(6, 44, 340);
    }
    if (type === "hurt") sparks(9, 70, 450);
    if (type === "death") {
      add("flash", 380, 230, 120, mix(color, 0xffffff, 0.5));
      add("ring", 550, 30, 220);
      sparks(30, 170, 950);
    }
    if (type === "spawn") add("ring", 500, 190, 40);
    if (type === "effect") {
      const tint = this.#rules.effects?.[effect]?.color;
      add("ring", 450, 40, 130, tint);
      sparks(10, 70, 500, tint);
    }
  }

  #drawParticle(view: View, { kind, x, y, tint, bornMs, lifeMs, from, to, angle }: Particle): void {
    const left = 1 - (view.nowMs - bornMs) / lifeMs;
    const extent = to + (from - to) * left ** 3;
    if (kind === "spark") {
      const place = { x: x + Math.cos(angle) * extent, y: y + Math.sin(angle) * extent };
      const look = { width: 5 + 18 * left, height: 3.5, rotation: angle, tint, alpha: Math.min(1, left * 2) };
      for (const at of copiesOf(view, place, look.width)) this.pool.put(boltTexture(), at, look);
    } else {
      const texture = kind === "ring" ? ringTexture() : glowTexture();
      for (const at of copiesOf(view, { x, y }, extent / 2))
        this.pool.put(texture, at, { width: extent, tint, alpha: left });
    }
  }
}
