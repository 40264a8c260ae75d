import { encodeEvents, type SentEvent } from "../protocol/events.ts";
import type { MatchState } from "../protocol/state.ts";
import type { ModeEvent } from "../sim/events.ts";
import type { Layer } from "./layer.ts";
import type { PlayerEntry } from "./players.ts";

/** The most events that are kept for a player whose client has not yet got its first state, or has dropped. */
const MAX_HELD_EVENTS = 64;

/** Writes what a mode has emitted to `state.events`, or to the `own.events` of the one player that it is for. */
export class EventMirror {
  readonly #state: MatchState;
  readonly #players: Layer<PlayerEntry>;
  readonly #unsent = new Map<PlayerEntry, SentEvent[]>();

  constructor(state: MatchState, players: Layer<PlayerEntry>) {
    this.#state = state;
    this.#players = players;
  }

  sync(events: readonly ModeEvent[]): void {
    const state = this.#state;
    const common: SentEvent[] = [];
    for (const { name, data, to } of events) {
      if (!to) common.push([name, data]);
      const entry = to && this.#players.get(to.id);
      if (!entry?.own) continue;
      const own = this.#unsent.get(entry) ?? [];
      own.push([name, data, common.length]);
      this.#unsent.set(entry, own);
    }
    if (common.length > 0) state.events = encodeEvents(state.tick, common);
    for (const [entry, own] of this.#unsent) {
      if (entry.listening && entry.own) entry.own.events = encodeEvents(state.tick, own);
      if (entry.listening || entry.removed) this.#unsent.delete(entry);
      else
        this.#unsent.set(
          entry,
          own.slice(-MAX_HELD_EVENTS).map(([name, data]) => [name, data]),
        );
    }
  }
}
