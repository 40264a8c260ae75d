import {
  type IRoomCache,
  LocalDriver,
  LocalPresence,
  type MatchMakerDriver,
  matchMaker,
  type Presence,
} from "@colyseus/core";
import type { Host } from "../host.ts";
import { DiskJournals } from "./disk-journals.ts";
import type { JournalStore } from "./journal-store.ts";
import type { RoomMetadata } from "./listing.ts";
import { mapFingerprint, modeFingerprint, type NodeStatus } from "./placement.ts";

export type RoomRow = IRoomCache<RoomMetadata> & { metadata: RoomMetadata };

/** The nodes that are answering, by Colyseus's process id, and their rooms. */
export interface Survey {
  nodes: Map<string, NodeStatus>;
  rooms: RoomRow[];
}

/** The nodes that share matchmaking. Reading from it is refused as `unavailable` while it is not `connected`. */
export interface Cluster {
  readonly presence: Presence;
  readonly driver: MatchMakerDriver;
  readonly journals: JournalStore;
  readonly connected: boolean;
  nodes(): Promise<Survey["nodes"]>;
  survey(): Promise<Survey>;
  find(roomId: string): Promise<RoomRow | undefined>;
  /** A permit to open one room. A node that was frozen gets a request long after another has served it. */
  issuePermit(): Promise<string>;
  /** True for the first node to ask. */
  usePermit(permit: string): Promise<boolean>;
  /** Tells the others of this node's status, now and from now on. */
  announce(): Promise<void>;
  close(): Promise<void>;
}

export function statusOf({ closing, settings, modes, maps }: Host): NodeStatus {
  const offers = settings.failover
    ? [...[...modes.values()].map(modeFingerprint), ...[...maps.values()].map(mapFingerprint)]
    : undefined;
  return { closing, maxRooms: settings.maxRooms, offers };
}

/** A cluster of this process alone. */
export function singleNode(host: Host): Cluster {
  const presence = new LocalPresence();
  const driver = new LocalDriver();
  const nodes = async () => new Map([[matchMaker.processId, statusOf(host)]]);
  return {
    presence,
    driver,
    journals: new DiskJournals(host.settings.dataDir),
    connected: true,
    nodes,
    survey: async () => ({ nodes: await nodes(), rooms: [...driver.rooms] as RoomRow[] }),
    find: async (roomId) => (await driver.findOne({ roomId })) as RoomRow | undefined,
    issuePermit: async () => "",
    usePermit: async () => true,
    announce: async () => {},
    close: async () => presence.shutdown(),
  };
}
