import { RECONNECT_SECONDS } from "../../shared/protocol/room.ts";

/** A node that has not written a room's journal for this long has lost its claim to the room. */
export const LEASE_MS = 3000;
/** A journal that nobody writes lasts this long, by when its players have given up. */
export const JOURNAL_LIFE_MS = (RECONNECT_SECONDS + 10) * 1000;

export interface JournalWrite {
  /** None of them holds a line break. */
  lines: string[];
  /** How many lines the journal has before these. With 0, they replace whatever it has. */
  after: number;
  /** What a node must offer to run the room. Empty once the room has ended, and only results are left to report. */
  needs: string[];
  /** Whether to give up the lease, so that another node takes the room. */
  offering: boolean;
  /** Whether another node may have had the room meanwhile, so that a journal which is gone counts as lost. */
  inDoubt: boolean;
  /** Whether the room was taken over, and nobody has come back to it yet. */
  idle: boolean;
}

/** `behind` asks for the whole journal again. `lost` means that the room is another node's, or was. */
export type WriteAnswer = "written" | "behind" | "lost";

/** A room whose lease has run out. */
export interface Orphan {
  roomId: string;
  needs: string[];
}

export interface Leases {
  orphans: Orphan[];
  /** How many leases each node holds. */
  held: Record<string, number>;
  /** The rooms that were on this very server before it was started again, whether or not their leases have run out. */
  inherited?: string[];
}

export interface ClaimedJournal {
  lines: string[];
  /** Whether its last node stopped in the middle of this room's own code. */
  stoppedInside: boolean;
  /** Whether its players have given up, so that only its results are still wanted. */
  expired?: boolean;
}

/** Where rooms' journals and leases are kept. A node can write only the journals that it holds. */
export interface JournalStore {
  /** Writes, and renews the lease, in one step. */
  write(roomId: string, write: JournalWrite): Promise<WriteAnswer>;
  scan(): Promise<Leases>;
  /** Takes an orphan's lease. Undefined if another node was first. */
  claim(roomId: string): Promise<ClaimedJournal | undefined>;
  /** Notes that the room's code is running, or is no longer. The note has left the process when this returns. */
  markRunning(roomId: string, running: boolean): void;
  /** Removes the journal and the lease. If the room `failed` to resume, `fateOf` says so for the time to reconnect. */
  remove(roomId: string, failed: boolean): Promise<void>;
  fateOf(roomId: string): Promise<"journalled" | "failed" | undefined>;
}
