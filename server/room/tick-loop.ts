import { channel } from "node:diagnostics_channel";
import type { Room } from "@colyseus/core";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import { TICKS_PER_PATCH } from "../../shared/sim/constants.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Interest } from "../interest/interest.ts";
import type { Metrics } from "../metrics.ts";
import type { RoomInputs } from "./inputs.ts";
import { startTicker } from "./ticker.ts";

/** The benchmarks listen here for the time of every tick. */
const tickTimes = channel("wrapworld:tick");

export interface TickLoopParts {
  room: Pick<Room, "roomId" | "clock" | "broadcastPatch"> & { serial: number };
  match: Match;
  mirror: Mirror;
  interest: Interest;
  inputs: RoomInputs;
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
  #stopTicker: (() => void) | undefined;

  constructor(parts: TickLoopParts) {
    this.#parts = parts;
  }

  start(): void {
    const { room, match, inputs, metrics, guard } = this.#parts;
    this.#stopTicker = startTicker(room.serial, (lateMs, skippedTicks) => {
      const startMs = performance.now();
      if (skippedTicks > 0) inputs.skip(skippedTicks);
      guard(this.#tick);
      const patched = match.world.tick % TICKS_PER_PATCH === 0;
      const endMs = performance.now();
      metrics.ticked(endMs - startMs, patched, lateMs, skippedTicks);
      if (tickTimes.hasSubscribers) tickTimes.publish({ roomId: room.roomId, startMs, endMs });
    });
  }

  stop(): void {
    this.#stopTicker?.();
  }

  readonly #tick = (): void => {
    const { room, match, inputs } = this.#parts;
    this.ticksRun++;
    room.clock.tick();
    match.tick(inputs.take(match.world.tick));
    if (match.world.tick % TICKS_PER_PATCH === 0) this.#patch();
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
