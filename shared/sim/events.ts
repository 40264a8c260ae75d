import type { Player } from "./player.ts";

/** What a mode gave to `world.emit`. */
export interface ModeEvent {
  name: string;
  /** A copy, as JSON would carry it. */
  data: unknown;
  /** Null for everyone. */
  to: Player | null;
}

/** Twice the largest message, so that a mode can pass one on with a name beside it. */
export const MAX_EVENT_CHARACTERS = 2048;
/** Far more than a patch carries. It bounds a world that nobody reads, as in a test. */
const MAX_QUEUED_EVENTS = 4096;

export function queueEvent(queue: ModeEvent[], modeName: string, { name, data, to }: ModeEvent): void {
  const refuse = (reason: string): never => {
    throw new RangeError(`mode ${modeName} cannot emit ${JSON.stringify(name)}: ${reason}`);
  };
  if (typeof name !== "string" || !/^[\w-]{1,32}$/.test(name)) refuse("a name is 1 to 32 letters, digits, - or _");
  let json = "null";
  try {
    json = JSON.stringify(data) ?? json;
  } catch {
    refuse("its data must be plain values that JSON can hold");
  }
  if (json.length > MAX_EVENT_CHARACTERS) {
    refuse(`its data is ${json.length} characters as JSON, and the limit is ${MAX_EVENT_CHARACTERS}`);
  }
  if (queue.push({ name, data: JSON.parse(json), to }) > MAX_QUEUED_EVENTS) queue.shift();
}
