// Which node takes over which room. Every node works out the same answer, and acts on its own part.
import { createHash } from "node:crypto";
import type { GameMap } from "../../shared/map/game-map.ts";
import { packMap } from "../../shared/map/pack.ts";
import type { Mode } from "../../shared/sim/mode.ts";
import type { Leases } from "./journal-store.ts";

/** Raise it when a node of the release before could not resume a journal. */
export const JOURNAL_VERSION = 1;

export interface NodeStatus {
  closing: boolean;
  maxRooms: number;
  /** A fingerprint of each mode and map that it can resume. Absent when its failover is off. */
  offers?: string[];
}

const fingerprint = (name: string, content: string | Uint8Array): string =>
  createHash("sha256").update(`${JOURNAL_VERSION} ${name} `).update(content).digest("base64url").slice(0, 10);

const mapFingerprints = new WeakMap<GameMap, string>();

export const modeFingerprint = ({ name, version = 1 }: Mode): string => fingerprint(`mode ${name}`, String(version));

export function mapFingerprint(map: GameMap): string {
  if (!mapFingerprints.has(map))
    mapFingerprints.set(map, fingerprint(`map ${map.name}`, packMap(map, { objects: true })));
  return mapFingerprints.get(map) as string;
}

/**
 * Gives each room to the emptiest node that can run it and has space for it. `node` is undefined if all that can are
 * full. A room that no node can run is not `runnable`, and is given to one all the same, to be ended with a reason.
 */
export function place(
  { orphans, held }: Leases,
  nodes: ReadonlyMap<string, NodeStatus>,
): { roomId: string; needs: string[]; node: string | undefined; runnable: boolean }[] {
  const takers = [...nodes]
    .filter(([, { closing, offers }]) => offers && !closing)
    .map(([id, { maxRooms, offers }]) => ({ id, maxRooms, offers: new Set(offers), rooms: held[id] ?? 0 }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  const inOrder = [...orphans].sort((a, b) => (a.roomId < b.roomId ? -1 : 1));
  return inOrder.map(({ roomId, needs }) => {
    const able = takers.filter(({ offers }) => needs.every((need) => offers.has(need)));
    if (able.length === 0) return { roomId, needs, node: takers[0]?.id, runnable: false };
    // A room that needs nothing has only results left to report, and takes no space.
    const [emptiest] = able
      .filter(({ rooms, maxRooms }) => rooms < maxRooms || needs.length === 0)
      .sort((a, b) => a.rooms / a.maxRooms - b.rooms / b.maxRooms);
    if (emptiest) emptiest.rooms++;
    return { roomId, needs, node: emptiest?.id, runnable: true };
  });
}
