import type { Rules } from "../../shared/sim/rules.ts";
import { clamp, lengthOf, type Point } from "../../shared/space/vector.ts";
import type { Frame, ModeEvent } from "../net/frame.ts";

/** Something to show and sound once, besides what happens to players. */
export type Cue =
  | (Point & { type: "burst"; radius: number; color: number })
  | { type: "cheer"; team: number }
  /** A ball was struck, or rebounded. `force` is 0 to 1. */
  | (Point & { type: "kick"; radius: number; force: number });

const DEFAULT_BURST_RADIUS = 24;
const MAX_BURST_RADIUS = 400;
/** Changes of a ball's velocity, in units a tick: the least that is heard, and the one that is loudest. */
const SOFTEST_KICK = 2.5;
const HARDEST_KICK = 20;
/** A kick may be spread over a few frames by interpolation, and is heard once. */
const KICK_MS = 110;

const isNumber = (value: unknown): value is number => Number.isFinite(value);

/** A mode may emit any data under any name, so nothing in it is taken on trust. */
function cueOf({ name, data }: ModeEvent): Cue | undefined {
  const { x, y, radius, color, team } = (data ?? {}) as Record<string, unknown>;
  if (name === "cheer") return { type: "cheer", team: Number.isInteger(team) ? (team as number) : 0 };
  if (name !== "burst" || !isNumber(x) || !isNumber(y)) return undefined;
  return {
    type: "burst",
    x,
    y,
    radius: isNumber(radius) ? clamp(radius, 1, MAX_BURST_RADIUS) : DEFAULT_BURST_RADIUS,
    color: isNumber(color) ? color & 0xffffff : 0xffffff,
  };
}

/** Finds the cues in each frame. A kick is read from the ball's motion, so the player's own is heard with no delay. */
export class CueReader {
  readonly #ballKinds: string[];
  /** Each ball's recent velocity, and when it was last kicked. */
  #balls = new Map<string, { vx: number; vy: number; kickedAtMs: number }>();
  #readAtMs = 0;

  constructor({ things = {} }: Rules) {
    this.#ballKinds = Object.keys(things).filter((kind) => things[kind].shape === "ball");
  }

  read(frame: Frame, nowMs: number): Cue[] {
    const kicks = this.#ballKinds.length > 0 ? this.#kicksIn(frame, nowMs) : [];
    if (frame.skipped) return [];
    return [...kicks, ...frame.events.flatMap((event) => (event.type === "mode" && cueOf(event)) || [])];
  }

  #kicksIn({ things }: Frame, nowMs: number): Cue[] {
    const before = this.#balls;
    const catchUp = 1 - Math.exp((this.#readAtMs - nowMs) / KICK_MS);
    const kicks: Cue[] = [];
    this.#balls = new Map();
    this.#readAtMs = nowMs;
    for (const { id, kind, x, y, vx, vy, radius, jumped } of things) {
      if (!this.#ballKinds.includes(kind)) continue;
      const ball = (!jumped && before.get(id)) || { vx, vy, kickedAtMs: Number.NEGATIVE_INFINITY };
      this.#balls.set(id, ball);
      const change = lengthOf(vx - ball.vx, vy - ball.vy);
      const struck = change >= SOFTEST_KICK;
      const moving = vx !== 0 || vy !== 0;
      if (struck && moving && nowMs - ball.kickedAtMs >= KICK_MS) {
        ball.kickedAtMs = nowMs;
        kicks.push({ type: "kick", x, y, radius, force: Math.min(1, change / HARDEST_KICK) });
      }
      ball.vx += (vx - ball.vx) * (struck ? 1 : catchUp);
      ball.vy += (vy - ball.vy) * (struck ? 1 : catchUp);
    }
    return kicks;
  }
}
