import type { MatchState } from "./state.ts";

/** An event for one player also says how many of the patch's events for everyone were emitted before it. */
export type SentEvent = [name: string, data: unknown, after?: number];

/** The text of `state.events` or `own.events`. A client keeps a field's last value, so the text names its patch. */
export const encodeEvents = (tick: number, events: readonly SentEvent[]): string => JSON.stringify([tick, events]);

/** The events in a text, if it came with the patch of this tick. */
export function eventsAt(tick: number, text: string | undefined): SentEvent[] {
  return text?.startsWith(`[${tick},`) ? JSON.parse(text)[1] : [];
}

/** What the mode emitted since the patch before this one, in order: for everyone, and for the player `selfId`. */
export function readEvents(state: MatchState, selfId = ""): { name: string; data: unknown }[] {
  const events = eventsAt(state.tick, state.events);
  const own = eventsAt(state.tick, state.own?.get(selfId)?.events);
  for (const event of own.reverse()) events.splice(event[2] ?? 0, 0, event);
  return events.map(([name, data]) => ({ name, data }));
}
