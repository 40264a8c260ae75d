import {
  type IRoomCache,
  LocalDriver,
  LocalPresence,
  type MatchMakerDriver,
  matchMaker,
  type Presence,
} from "@colyseus/core";
import type { Host } from "../host.ts";
import type { RoomMetadata } from "./listing.ts";

export type RoomRow = IRoomCache<RoomMetadata> & { metadata: RoomMetadata };

export interface NodeStatus {
  closing: boolean;
  maxRooms: number;
}

/** The nodes that are answering, by Colyseus's process id, and their rooms. */
export interface Survey {
  nodes: Map<string, NodeStatus>;
  rooms: RoomRow[];
}

/** The nodes that share matchmaking. Reading from it is refused as `unavailable` while it is not `connected`. */
export interface Cluster {
  readonly presence: Presence;
  readonly driver: MatchMakerDriver;
  readonly connected: boolean;
  survey(): Promise<Survey>;
  find(roomId: string): Promise<RoomRow | undefined>;
  /** Tells the others of this node's status, now and from now on. */
  announce(): Promise<void>;
  close(): Promise<void>;
}

export const statusOf = ({ closing, settings }: Host): NodeStatus => ({ closing, maxRooms: settings.maxRooms });

/** A cluster of this process alone. */
export function singleNode(host: Host): Cluster {
  const presence = new LocalPresence();
  const driver = new LocalDriver();
  return {
    presence,
    driver,
    connected: true,
    survey: async () => ({
      nodes: new Map([[matchMaker.processId, statusOf(host)]]),
      rooms: [...driver.rooms] as RoomRow[],
    }),
    find: async (roomId) => (await driver.findOne({ roomId })) as RoomRow | undefined,
    announce: async () => {},
    close: async () => presence.shutdown(),
  };
}
