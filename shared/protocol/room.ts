export const ROOM_NAME = "match";
export const RECONNECT_SECONDS = 30;
export const MAX_NAME_LENGTH = 24;

export interface JoinOptions {
  name?: string;
  /** The name of a mode that the host offers. */
  mode?: string;
  /** The name of a map that the host offers. */
  map?: string;
  spectate?: boolean;
  /** Makes a new room, and keeps it out of the list and of quick play. */
  private?: boolean;
  /** Whatever the mode's `options` schema takes, such as a choice of class. */
  options?: unknown;
  /** The most patches a second that the client can take. Default 15. */
  patchRate?: 15 | 30;
}

/** What a client may send besides inputs, by message type. */
export interface Messages {
  /** Owner only. */
  start: undefined;
  /** Owner only. */
  pause: boolean;
  rematch: undefined;
  /** Spectators only: the id of the player to centre the view on, or "" for the whole map. */
  watch: string;
}

/** One entry of `GET /api/rooms`. */
export interface RoomListing {
  roomId: string;
  mode: string;
  map: string;
  phase: string;
  /** People, without bots. */
  players: number;
  bots: number;
  spectators: number;
  maxPlayers: number;
}

/** `GET /api/options`: what the host offers. The first mode and the first map are the defaults. */
export interface HostOptions {
  modes: { name: string; description: string }[];
  maps: { name: string; width: number; height: number; edgeX: string; edgeY: string }[];
  /** Whether joining needs a signed token. */
  tokenNeeded: boolean;
}
