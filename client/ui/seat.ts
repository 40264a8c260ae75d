import type { Session } from "../net/session.ts";
import { optional } from "../optional.ts";
import type { Address } from "./address.ts";
import { Stored } from "./storage.ts";

export interface Seat {
  roomId: string;
  reconnectionToken: string;
  name: string;
  spectate: boolean;
  /** A page is using it. A duplicated tab gets a copy of the storage, and must not take the seat from that page. */
  inUse: boolean;
}

const stored = new Stored<Seat>("sessionStorage", "seat");

/** The seat that this tab had before it was reloaded, discarded or navigated away, if the address asks for no other. */
export function keptSeat({ room, name, mode, map, spectate = false }: Address): Seat | undefined {
  const seat = stored.value;
  if (!seat) return undefined;
  const samePerson = seat.spectate === spectate && (name === undefined || name === seat.name);
  const joinsAnyRoom = Boolean(name) && !mode && !map;
  const sameRoom = room ? room === seat.roomId : joinsAnyRoom;
  if (!samePerson || !sameRoom) return undefined;
  const [navigation] =
    optional(() => performance.getEntriesByType("navigation") as PerformanceNavigationTiming[]) ?? [];
  // A crashed or discarded page had no chance to say that it was done with the seat.
  const sameTab = navigation?.type === "reload" || ("wasDiscarded" in document && document.wasDiscarded);
  return !seat.inUse || sameTab ? seat : undefined;
}

export function forgetSeat(): void {
  stored.value = undefined;
}

/** Stores a session's seat until `signal` aborts. Call the result whenever the session has reconnected. */
export function keepSeat(session: Session, who: Pick<Seat, "name" | "spectate">, signal: AbortSignal): () => void {
  const save = (inUse = true): void => {
    stored.value = { ...who, roomId: session.roomId, reconnectionToken: session.reconnectionToken, inUse };
  };
  addEventListener("pagehide", () => save(false), { signal });
  addEventListener("pageshow", () => save(), { signal });
  signal.addEventListener("abort", forgetSeat);
  save();
  return () => save();
}
