import type { Client, Room } from "@colyseus/core";
import { packMap } from "../../shared/map/pack.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Roster } from "./roster.ts";

export interface MessageParts {
  room: Pick<Room, "onMessage"> & { state: MatchState };
  match: Match;
  roster: Roster;
  /** Runs code that reaches the mode. */
  guard(action: () => void): void;
}

/** Answers the messages of a room's clients. sockets/frames.ts has checked each payload. */
export function handleMessages({ room, match, roster, guard }: MessageParts): void {
  const asOwner = (client: Client, action: () => void): void => {
    if (client.sessionId === room.state.owner) guard(action);
  };
  room.onMessage("start", (client) => {
    if (!room.state.closing) asOwner(client, () => match.start());
  });
  room.onMessage("pause", (client, paused: boolean) => asOwner(client, () => match.setPaused(paused)));
  room.onMessage("rematch", (client) => {
    if (!room.state.closing) match.vote(client.sessionId);
  });
  room.onMessage("watch", (client, id: string) => {
    const member = roster.get(client.sessionId);
    if (member?.spectator && member.viewer) member.viewer.watching = id;
  });
  // Changed cells travel in the state, so that a client can undo them for the next match.
  room.onMessage("map", () => packMap(match.world.startMap));
}
