// The head of a room's journal. A change that a node of the release before cannot read needs a new JOURNAL_VERSION.
import type { MatchOptions, SavedMatch } from "../../shared/sim/match.ts";
import type { RoomOptions } from "../cluster/listing.ts";
import type { Admission } from "../guards/join-options.ts";
import type { MatchResult } from "../results/result.ts";

/** The settings that a room opened with. It keeps them on any node. */
export type RoomSettings = Pick<MatchOptions, "maxPlayers" | "bots" | "matchSeconds" | "maxRewindTicks">;

export interface SavedMember extends Pick<Admission, "spectate" | "userId" | "patchRate"> {
  id: string;
  /** Whether its connection was already down. The match does not wait for those. */
  away: boolean;
  /** Of the reconnection tokens that it may be holding. */
  tokenDigests: string[];
}

export interface SavedPeople {
  owner: string;
  members: SavedMember[];
}

export interface SavedRecording {
  /** The id of both the replay and the result. */
  id: string;
  startedAt: string;
  finished: boolean;
  /** Whether the replay needs no more writing. */
  stored: boolean;
}

export interface SavedRoom extends SavedPeople {
  options: RoomOptions;
  settings: RoomSettings;
  modeVersion: number;
  mapFingerprint: string;
  round: number;
  match: SavedMatch;
  recording?: SavedRecording;
  /** Whether the entries of the match under way were dropped. */
  overflowed: boolean;
}

export interface Head {
  version: number;
  /** Absent once the room has ended. */
  room?: SavedRoom;
  /** Those that the host has not yet taken. */
  results: MatchResult[];
  takeovers: number;
  /** How many nodes in a row stopped within moments of taking the room over. */
  failedTrials: number;
}
