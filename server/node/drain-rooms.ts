import { setTimeout as sleep } from "node:timers/promises";
import { matchMaker } from "@colyseus/core";
import type { Cluster } from "../cluster/cluster.ts";
import type { Failover } from "../cluster/failover.ts";
import type { Host } from "../host.ts";
import type { MatchRoom } from "../room/room.ts";

const POLL_MS = 100;
/** Each offer that no node takes stops the match for a moment. */
const MAX_OFFERS = 2;
/** Rooms move a few at a time, so that none stands still while the others are caught up with. This is about 0.5 s of that. */
const BATCH_BYTES = 3 * 2 ** 20;
const BATCH_ROOMS = 25;
/** The longest that one batch holds up the next. */
const BATCH_WAIT_MS = 3000;
/** Players who came to this node by its own address ask it where their room has gone. */
const REDIRECT_MS = 3000;

function firstBatch(rooms: MatchRoom[]): MatchRoom[] {
  let bytes = 0;
  return rooms.slice(0, BATCH_ROOMS).filter((room, at) => {
    bytes += room.journalBytes;
    return at === 0 || bytes <= BATCH_BYTES;
  });
}

/**
 * Empties a node that is closing. A room goes to another node if one has space, now or later in the drain.
 * Otherwise its players are told, and it has until `drainSeconds` are up to finish its match.
 */
export async function drainRooms(
  { rooms, moving, settings }: Host,
  cluster: Cluster,
  failover: Failover | undefined,
  isCutShort: () => boolean,
): Promise<void> {
  const deadlineMs = performance.now() + settings.drainSeconds * 1000;
  const offers = new Map<MatchRoom, number>();
  // From half-way on, all that are left go at once.
  const hurryFromMs = deadlineMs - settings.drainSeconds * 500;
  let lastMoveAtMs = Number.NEGATIVE_INFINITY;

  async function movable(): Promise<MatchRoom[]> {
    const candidates = [...rooms.values()].flatMap((room) => {
      const { roomId, needs } = room;
      return needs && (offers.get(room) ?? 0) < MAX_OFFERS ? { roomId, needs } : [];
    });
    if (!failover || candidates.length === 0 || !cluster.connected) return [];
    return (await failover.thatFitElsewhere(candidates)).flatMap((roomId) => rooms.get(roomId) ?? []);
  }

  /** Resolves once the room plays again, there or here. */
  async function handOver(room: MatchRoom): Promise<void> {
    offers.set(room, (offers.get(room) ?? 0) + 1);
    await room.handOver();
    if (!moving.has(room.roomId)) return;
    lastMoveAtMs = performance.now();
    const untilMs = Math.min(lastMoveAtMs + BATCH_WAIT_MS, hurryFromMs);
    while (rooms.size > 0 && performance.now() < untilMs) {
      const row = await cluster.find(room.roomId).catch(() => undefined);
      if (row && row.processId !== matchMaker.processId) return;
      await sleep(POLL_MS / 2);
    }
  }

  // The other nodes must not count on this one when they share out its rooms.
  const announced = cluster.announce();
  if (cluster.connected) await announced;
  for (let isLastRound = false; !isLastRound && (rooms.size > 0 || failover?.isResuming); ) {
    isLastRound = performance.now() >= deadlineMs;
    const leaving = await movable();
    for (const room of rooms.values()) if (!leaving.includes(room)) room.drain(deadlineMs);
    if (leaving.length === 0) await sleep(POLL_MS);
    await Promise.all((performance.now() < hurryFromMs ? firstBatch(leaving) : leaving).map(handOver));
  }
  while (performance.now() < lastMoveAtMs + REDIRECT_MS && !isCutShort()) await sleep(POLL_MS);
}
