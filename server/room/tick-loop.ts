import { channel } from "node:diagnostics_channel";
import type { Room } from "@colyseus/core";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import { TICK_MS, TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Interest } from "../interest/interest.ts";
import type { Metrics } from "../metrics.ts";
import type { Settings } from "../settings.ts";
import type { RoomInputs } from "./inputs.ts";
import { type Audience, PatchRate } from "./patch-rate.ts";
import { startTicker } from "./ticker.ts";

/** The benchmarks listen here for the time of every tick. */
const tickTimes = channel("wrapworld:tick");

export interface TickLoopParts {
  room: Pick<Room, "roomId" | "clock" | "broadcastPatch"> & { serial: number };
  match: Match;
  mirror: Mirror;
  interest: Interest;
  inputs: RoomInputs;
  roster: Audience;
  settings: Pick<Settings, "patchRate">;
  metrics: Metrics;
  /** Runs code that reaches the mode. */
  guard(action: () => void): void;
  /** The synced state now shows this tick, and is about to be sent. */
  beforePatch(): void;
}

/** Steps one room's match on time, and sends its patches. */
export class TickLoop {
  ticksRun = 0;
  readonly #parts: TickLoopParts;
  readonly #patchRate: PatchRate;
  #dueMs = 0;
  #patched = false;
  #stopTicker: (() => void) | undefined;

  constructor(parts: TickLoopParts) {
    this.#parts = parts;
    this.#patchRate = new PatchRate(parts.settings.patchRate, parts.roster);
  }

  /** It may be called again after `stop`. */
  start(): void {
    const { room, inputs, metrics, guard } = this.#parts;
    this.stop();
    this.#stopTicker = startTicker(room.serial, (lateMs, skippedTicks) => {
      const startMs = performance.now();
      if (skippedTicks > 0) inputs.skip(skippedTicks);
      this.#dueMs = startMs - lateMs + skippedTicks * TICK_MS;
      this.#patched = false;
      guard(this.#tick);
      const endMs = performance.now();
      metrics.ticked(endMs - startMs, this.#patched, lateMs, skippedTicks);
      if (tickTimes.hasSubscribers) tickTimes.publish({ roomId: room.roomId, startMs, endMs, patched: this.#patched });
    });
  }

  stop(): void {
    this.#stopTicker?.();
    this.#patchRate.release();
  }

  readonly #tick = (): void => {
    const { room, match, inputs } = this.#parts;
    this.ticksRun++;
    room.clock.tick();
    match.tick(inputs.take(this.#dueMs));
    this.#patched = match.world.tick % TICKS_PER_PATCH === 0 || this.#patchRate.isFast(this.#dueMs);
    if (this.#patched) this.#patch();
  };

  #patch(): void {
    const { room, match, mirror, interest, beforePatch } = this.#parts;
    const { world } = match;
    mirror.sync(world);
    mirror.state.rematchVotes = match.votes.size;
    if (match.rematchInTicks > 0) mirror.state.phaseEndsTick = world.tick + match.rematchInTicks;
    beforePatch();
    interest.update();
    room.broadcastPatch();
  }
}
