import type { Client } from "@colyseus/core";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import type { Admission } from "../guards/join-options.ts";
import type { Interest, Viewer } from "../interest/interest.ts";
import type { Settings } from "../settings.ts";
import type { RoomInputs } from "./inputs.ts";
import { ReconnectionTokens } from "./reconnection-tokens.ts";
import { Seats } from "./seats.ts";

/** Someone in the room, connected or within the time to reconnect. */
export interface Member {
  readonly id: string;
  readonly spectator: boolean;
  readonly userId: string | undefined;
  readonly patchRate: Admission["patchRate"];
  /** Undefined while its connection is down. */
  client: Client | undefined;
  readonly tokens: ReconnectionTokens;
  /** Null while its connection is down. */
  viewer: Viewer | null;
}

/** The people in one room: their seats, their owner, and each one's view and inputs. */
export class Roster {
  readonly #members = new Map<string, Member>();
  readonly #mirror: Mirror;
  readonly #interest: Interest;
  readonly #inputs: RoomInputs;
  readonly #playerSeats: Seats;
  readonly #spectatorSeats: Seats;

  /** `onSeatsChange` hears when a player's seat is reserved or freed. */
  constructor(mirror: Mirror, interest: Interest, inputs: RoomInputs, settings: Settings, onSeatsChange: () => void) {
    this.#mirror = mirror;
    this.#interest = interest;
    this.#inputs = inputs;
    this.#playerSeats = new Seats(settings.maxPlayers, onSeatsChange);
    this.#spectatorSeats = new Seats(settings.maxSpectators, () => {});
  }

  get(id: string): Member | undefined {
    return this.#members.get(id);
  }

  get size(): number {
    return this.#members.size;
  }

  /** Longest in the room first. */
  get members(): Member[] {
    return [...this.#members.values()];
  }

  seats(spectator: boolean): Seats {
    return spectator ? this.#spectatorSeats : this.#playerSeats;
  }

  /** Undefined if there is no seat for it. */
  add(id: string, { spectate: spectator, userId, patchRate }: Admission): Member | undefined {
    if (!this.seats(spectator).take(id)) return undefined;
    const member: Member = {
      id,
      spectator,
      userId,
      patchRate,
      client: undefined,
      tokens: new ReconnectionTokens(),
      viewer: null,
    };
    this.#members.set(id, member);
    if (spectator) this.#mirror.state.spectatorCount++;
    this.#chooseOwner();
    return member;
  }

  remove(member: Member): void {
    this.disconnect(member);
    this.#members.delete(member.id);
    if (member.spectator) this.#mirror.state.spectatorCount--;
    this.seats(member.spectator).release(member.id);
    this.#chooseOwner();
  }

  /** A player must be in the mirror first, since its view is centred on it. */
  connect(member: Member, client: Client): void {
    member.client = client;
    member.tokens.connected(client);
    if (!member.spectator) this.#inputs.connect(member.id, client);
    member.viewer = this.#interest.open(member.spectator ? "" : member.id);
    client.view = member.viewer.view;
    this.#markAway(member, false);
  }

  disconnect(member: Member): void {
    if (member.viewer) this.#interest.close(member.viewer);
    member.viewer = null;
    this.#inputs.disconnect(member.id);
    member.client = undefined;
    this.#markAway(member, true);
  }

  #markAway({ id }: Member, away: boolean): void {
    const entry = this.#mirror.players.layer.get(id);
    if (entry) entry.away = away;
  }

  #chooseOwner(): void {
    const { state } = this.#mirror;
    if (!state.private || this.#members.has(state.owner)) return;
    const { members } = this;
    state.owner = (members.find((member) => !member.spectator) ?? members[0])?.id ?? "";
  }
}
