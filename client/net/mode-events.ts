import { readEvents } from "../../shared/protocol/events.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { FrameEvent, ModeEvent } from "./frame.ts";

/** Bounds the events kept while nobody draws. The oldest go first. */
const MAX_WAITING = 1024;
/** Not enumerable, so that an event is logged, copied and compared as the mode wrote it. */
const NO_PLACE = { x: { value: 0 }, y: { value: 0 }, player: { value: "" } };

/** Holds what the mode has emitted until the drawn tick reaches it, so that a burst goes off as its rock vanishes. */
export class ModeEvents {
  readonly #waiting: { tick: number; event: ModeEvent }[] = [];
  #latestTick = Number.NEGATIVE_INFINITY;

  /** A patch that it has had before adds nothing. */
  receive(state: MatchState, selfId: string | undefined): void {
    if (state.tick <= this.#latestTick) return;
    this.#latestTick = state.tick;
    for (const { name, data } of readEvents(state, selfId)) {
      const event = Object.defineProperties({ type: "mode", name, data }, NO_PLACE) as ModeEvent;
      if (this.#waiting.push({ tick: state.tick, event }) > MAX_WAITING) this.#waiting.shift();
    }
  }

  /** Moves the events that are due by `tick` to a frame's list. */
  release(tick: number, events: FrameEvent[]): void {
    const later = this.#waiting.findIndex((waiting) => waiting.tick > tick);
    for (const { event } of this.#waiting.splice(0, later < 0 ? MAX_WAITING : later)) events.push(event);
  }
}
