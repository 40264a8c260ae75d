import type { DrawnPlayer, Frame } from "../client/net/frame.ts";
import { PLAYER_RADIUS, TOP_SPEED } from "../shared/map/scale.ts";
import { TICK_MS } from "../shared/sim/constants.ts";
import type { Space } from "../shared/space/space.ts";

/** A client that catches up draws a body at up to twice its speed. */
const CATCH_UP = 2;
const SLACK_UNITS = PLAYER_RADIUS / 2;
/** A gap this long between frames is the generator's own stall. What it missed may be read only after the next frame. */
const STALL_MS = 1000;

/** Watches the frames that one client draws, for bodies that cross a seam and bodies that jump. */
export class MotionWatch {
  readonly #space: Space;
  readonly #speedOf: (id: string) => number;
  #last = new Map<string, { player: DrawnPlayer; topSpeed: number }>();
  #lastAtMs = Number.NaN;
  #stall = { lostMs: 0, endedAtMs: 0 };

  /** `speedOf` gives the server's word. A frame has the drawn velocity, by which any jump would excuse itself. */
  constructor(space: Space, speedOf: (id: string) => number) {
    this.#speedOf = speedOf;
    this.#space = space;
  }

  /** A respawn excuses a long step. A correction that the client chose to draw as a jump does not. */
  see({ players, events }: Frame, nowMs: number, counts: { teleports: number; seamCrossings: number }): void {
    const space = this.#space;
    const elapsedMs = nowMs - this.#lastAtMs;
    const justStalled = nowMs - this.#stall.endedAtMs < STALL_MS;
    const ticks = (elapsedMs + (justStalled ? this.#stall.lostMs : 0)) / TICK_MS;
    if (elapsedMs >= STALL_MS) this.#stall = { lostMs: elapsedMs, endedAtMs: nowMs };
    const last = this.#last;
    this.#last = new Map();
    this.#lastAtMs = nowMs;
    for (const player of players) {
      const before = last.get(player.id);
      const topSpeed = Math.max(before?.topSpeed ?? TOP_SPEED, this.#speedOf(player.id));
      this.#last.set(player.id, { player, topSpeed });
      if (!before || events.some((event) => event.type === "spawn" && event.player === player.id)) continue;
      const { x, y } = space.nearestCopy(player, before.player);
      if (space.distance(before.player, player) > CATCH_UP * topSpeed * ticks + SLACK_UNITS) counts.teleports++;
      else if (x < space.x || x >= space.x + space.width || y < space.y || y >= space.y + space.height)
        counts.seamCrossings++;
    }
  }
}
