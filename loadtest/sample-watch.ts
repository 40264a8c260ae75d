import type { Frame } from "../client/net/frame.ts";
import type { MatchRoom } from "../client/net/session-seat.ts";
import { areEnemies } from "../shared/sim/player.ts";
import { Space } from "../shared/space/space.ts";
import { lengthOf } from "../shared/space/vector.ts";
import { DelayWatch } from "./delay-watch.ts";
import { record } from "./histogram.ts";
import { type Link, linkOf } from "./link.ts";
import { MotionWatch } from "./motion-watch.ts";
import type { Bearings, Pilot } from "./pilot.ts";
import type { Tally } from "./tally.ts";

/** With no patch for this long, the wait so far counts against the tick rate. */
const STALL_MS = 500;

/** Measures what a bot of the sample draws, over one connection. So a jump across a reconnection is no teleport. */
export class SampleWatch {
  readonly #room: MatchRoom;
  readonly #link: Link;
  readonly #space: Space;
  readonly #motion: MotionWatch;
  readonly #delay = new DelayWatch();
  #frame: Frame | undefined;
  #countedTick: number;
  #countedAtMs: number;

  constructor(room: MatchRoom) {
    this.#room = room;
    this.#link = linkOf(room);
    this.#space = new Space(room.state.map);
    this.#motion = new MotionWatch(this.#space, (id) => {
      const { vx = 0, vy = 0 } = room.state.players.get(id) ?? {};
      return lengthOf(vx, vy);
    });
    this.#countedTick = room.state.tick;
    this.#countedAtMs = this.#link.lastPatchAtMs;
    this.#link.onPatch = () => this.#delay.patched(room.state.tick, this.#link.acked);
  }

  /** Runs the pilot for one tick, on what was last drawn, and returns whether its controls changed. */
  steer(pilot: Pilot, nowMs: number): boolean {
    const { moveX, moveY } = pilot.controls;
    const changed = pilot.step(this.#look);
    if (moveX !== pilot.controls.moveX || moveY !== pilot.controls.moveY) this.#delay.turned(nowMs, this.#link.sent);
    return changed;
  }

  see(frame: Frame, nowMs: number, pingMs: number, tally: Tally): void {
    const { tick } = this.#room.state;
    this.#frame = frame;
    this.#motion.see(frame, nowMs, tally);
    tally.frames++;
    tally.drawn += frame.players.length;
    const delayMs = this.#delay.drew(frame.tick, nowMs);
    if (delayMs !== undefined) record(tally.addedDelayMs, delayMs - pingMs);
    const untilMs = Math.max(this.#link.lastPatchAtMs, nowMs - STALL_MS);
    tally.ticks += tick - this.#countedTick;
    tally.ticksMs += untilMs - this.#countedAtMs;
    this.#countedTick = tick;
    this.#countedAtMs = untilMs;
  }

  readonly #look = (): Bearings | undefined => {
    const space = this.#space;
    const players = this.#frame?.players ?? [];
    const self = players.find(({ id }) => id === this.#room.sessionId);
    if (!self) return undefined;
    const enemies = players.filter((player) => player.alive && areEnemies(self, player));
    return { space, self, enemy: enemies.sort((a, b) => space.distance(self, a) - space.distance(self, b))[0] };
  };
}
