import type { Client } from "@colyseus/core";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import { TICK_RATE } from "../../shared/sim/constants.ts";
import type { Admission } from "../guards/join-options.ts";
import type { Interest, Viewer } from "../interest/interest.ts";
import type { Settings } from "../settings.ts";
import type { RoomInputs } from "./inputs.ts";
import { ReconnectionTokens } from "./reconnection-tokens.ts";
import type { SavedMember } from "./saved-room.ts";
import { Seats } from "./seats.ts";

/** An owner whose connection drops keeps the room for this long, which is enough to reload the page. */
const OWNER_AWAY_TICKS = 3 * TICK_RATE;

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
  /** The tick at which its connection last went down. */
  droppedAtTick: number;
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
  constructor(
    mirror: Mirror,
    interest: Interest,
    inputs: RoomInputs,
    settings: Pick<Settings, "maxPlayers" | "maxSpectators">,
    onSeatsChange: () => void,
  ) {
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
  add(
    id: string,
    entry: Omit<SavedMember, "id" | "away" | "tokenDigests">,
    tokenDigests?: string[],
  ): Member | undefined {
    const { spectate: spectator, userId, patchRate } = entry;
    if (!this.seats(spectator).take(id)) return undefined;
    const member: Member = {
      id,
      spectator,
      userId,
      patchRate,
      client: undefined,
      tokens: new ReconnectionTokens(tokenDigests),
      viewer: null,
      droppedAtTick: this.#mirror.state.tick,
    };
    this.#members.set(id, member);
    if (spectator) this.#mirror.state.spectatorCount++;
    return member;
  }

  remove(member: Member): void {
    this.disconnect(member);
    this.#members.delete(member.id);
    if (member.spectator) this.#mirror.state.spectatorCount--;
    this.seats(member.spectator).release(member.id);
    this.chooseOwner();
  }

  /** A player must be in the mirror first, since its view is centred on it. */
  connect(member: Member, client: Client): void {
    member.client = client;
    member.tokens.connected(client);
    if (!member.spectator) this.#inputs.connect(member.id, client);
    member.viewer = this.#interest.open(member.spectator ? "" : member.id);
    client.view = member.viewer.view;
    this.#markAway(member, false);
    this.chooseOwner();
  }

  disconnect(member: Member): void {
    if (member.viewer) this.#interest.close(member.viewer);
    member.viewer = null;
    this.#inputs.disconnect(member.id);
    member.client = undefined;
    member.droppedAtTick = this.#mirror.state.tick;
    this.#markAway(member, true);
  }

  /** Passes a private room to its longest-seated connected player, if its owner has left or stays away. */
  chooseOwner(): void {
    const { state } = this.#mirror;
    if (!state.private) return;
    const owner = this.#members.get(state.owner);
    if (owner && (owner.client || state.tick - owner.droppedAtTick < OWNER_AWAY_TICKS)) return;
    const { members } = this;
    const players = members.filter(({ spectator }) => !spectator);
    state.owner = (players.find(({ client }) => client) ?? owner ?? players[0] ?? members[0])?.id ?? "";
  }

  #markAway({ id }: Member, away: boolean): void {
    const entry = this.#mirror.players.layer.get(id);
    if (entry) entry.away = away;
  }
}
