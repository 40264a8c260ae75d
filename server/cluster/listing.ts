// What matchmaking, on any node, knows of a room.
import type { RoomListing } from "../../shared/protocol/room.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Admission } from "../guards/join-options.ts";

export interface RoomOptions extends Pick<Admission, "mode" | "map" | "private"> {
  /** Stands for the address that asked for this room; "" when quick play made it. */
  creator: string;
}

export interface RoomMetadata extends Omit<RoomListing, "roomId"> {
  /** Whether a player's seat is free. */
  open: boolean;
  closing: boolean;
  /** Whether it was taken over, and none of its own people is back yet. */
  idle: boolean;
  creator: string;
}

export function metadataOf(
  options: RoomOptions,
  match: Match,
  state: MatchState,
  { open, idle }: Pick<RoomMetadata, "open" | "idle">,
): RoomMetadata {
  const { world, people } = match;
  return {
    mode: options.mode,
    map: options.map,
    phase: world.phase,
    players: people,
    bots: world.players.length - people,
    spectators: state.spectatorCount,
    maxPlayers: state.maxPlayers,
    open,
    idle,
    closing: state.closing,
    creator: options.creator,
  };
}

/** The part that anyone may read. */
export function listingOf(roomId: string, metadata: RoomMetadata): RoomListing {
  const { open: _open, closing: _closing, idle: _idle, creator: _creator, ...listing } = metadata;
  return { roomId, ...listing };
}
