// Every use of a private member of Colyseus's rooms and clients is here, to be checked when Colyseus is upgraded.

import type { EventEmitter } from "node:events";
import { type Client, type ClientPrivate, type IRoomCache, matchMaker, type Room } from "@colyseus/core";

interface Internals {
  _reserveSeat(sessionId: string, options: unknown): Promise<boolean>;
  _reservedSeatTimeouts: Record<string, NodeJS.Timeout>;
  _listing: IRoomCache;
  _events: EventEmitter;
}

const internals = (room: Room): Internals => room as unknown as Internals;

/** The room's row in the matchmaker's driver. */
export const rowOf = (room: Room): IRoomCache => internals(room)._listing;

/** Lets one socket enter with this id. `options` go to `onJoin`. */
export const reserveSeat = (room: Room, sessionId: string, options: unknown): Promise<boolean> =>
  internals(room)._reserveSeat(sessionId, options);

/**
 * Holds a seat for someone who was in the room on another node, as if it had dropped here with this token. It resolves
 * with whether it came back in time. Colyseus reads only these two fields of a client that has dropped.
 */
export async function holdSeat(room: Room, sessionId: string, token: string, seconds: number): Promise<boolean> {
  const count = (change: number): void => {
    rowOf(room).clients += change;
    matchMaker.stats.local.ccu += change;
  };
  count(1);
  try {
    await room.allowReconnection({ sessionId, reconnectionToken: token } as Client, seconds);
    return true;
  } catch {
    count(-1);
    return false;
  }
}

/** Closes the room now. `disconnect` alone leaves it open until every seat that was reserved has timed out. */
export async function closeRoom(room: Room, code: number): Promise<void> {
  void room.disconnect(code);
  await new Promise(setImmediate);
  for (const timeout of Object.values(internals(room)._reservedSeatTimeouts)) clearTimeout(timeout);
  internals(room)._events.emit("dispose");
}

/** Whether the client has answered the message that told it of its join and of its next reconnection token. */
export const hasConfirmedJoin = (client: Client): boolean =>
  (client as unknown as ClientPrivate)._enqueuedMessages === undefined;

/** Lets `allowReconnection` hold the seat of a client that dropped before it answered. */
export function treatAsJoined(client: Client): void {
  (client as unknown as ClientPrivate)._enqueuedMessages = undefined;
}
