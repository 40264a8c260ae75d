import { setTimeout as sleep } from "node:timers/promises";
import type { Cluster } from "../cluster/cluster.ts";
import type { Failover } from "../cluster/failover.ts";
import type { Host } from "../host.ts";
import type { MatchRoom } from "../room/room.ts";

const POLL_MS = 100;
/** Each offer that no node takes stops the match for a moment. */
const MAX_OFFERS = 2;
/** Players who came to this node by its own address ask it where their room has gone. */
const REDIRECT_MS = 3000;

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
  let lastMoveAtMs = Number.NEGATIVE_INFINITY;

  async function handOver(room: MatchRoom): Promise<void> {
    offers.set(room, (offers.get(room) ?? 0) + 1);
    await room.handOver();
    if (moving.has(room.roomId)) lastMoveAtMs = performance.now();
  }

  async function handOverWhatFits(): Promise<void> {
    const movable = [...rooms.values()].flatMap((room) => {
      const { roomId, needs } = room;
      return needs && (offers.get(room) ?? 0) < MAX_OFFERS ? { roomId, needs } : [];
    });
    if (!failover || movable.length === 0 || !cluster.connected) return;
    const fitting = (await failover.thatFitElsewhere(movable)).flatMap((roomId) => rooms.get(roomId) ?? []);
    await Promise.all(fitting.map(handOver));
  }

  // The other nodes must not count on this one when they share out its rooms.
  const announced = cluster.announce();
  if (cluster.connected) await announced;
  do {
    await handOverWhatFits();
    for (const room of rooms.values()) room.drain(deadlineMs);
    if (rooms.size === 0 && !failover?.isResuming) break;
    await sleep(POLL_MS);
  } while (performance.now() < deadlineMs);
  while (performance.now() < lastMoveAtMs + REDIRECT_MS && !isCutShort()) await sleep(POLL_MS);
}
