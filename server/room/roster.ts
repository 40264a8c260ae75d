import type { Client } from "@colyseus/core";
import type { Mirror } from "../../shared/mirror/mirror.ts";
import type { Input } from "../../shared/sim/input.ts";
import type { Interest, Viewer } from "../interest/interest.ts";
import type { Settings } from "../settings.ts";
import { InputQueue, type InputSource } from "./input-queue.ts";
import { Seats } from "./seats.ts";
import { TokenTrail } from "./token-trail.ts";

/** Someone in the room, connected or within the time to reconnect. */
export interface Member {
  readonly id: string;
  readonly spectator: boolean;
  readonly tokens: TokenTrail;
  queue: InputQueue;
  source: InputSource;
  /** The object that its queue fills on each tick, once that is among the match's inputs. */
  input: Input | null;
  /** Null while its connection is down. */
  viewer: Viewer | null;
}

/** Each connection has an input buffer of its own. */
interface InputSources {
  get(sessionId: string): InputSource;
}

/** The people in one room: their seats, their owner, and each one's view and inputs. */
export class Roster {
  readonly #members = new Map<string, Member>();
  readonly #inputs = new Map<string, Partial<Input>>();
  readonly #mirror: Mirror;
  readonly #interest: Interest;
  readonly #sources: InputSources;
  readonly #playerSeats: Seats;
  readonly #spectatorSeats: Seats;

  /** `onSeatsChange` hears when a player's seat is promised or freed. */
  constructor(
    mirror: Mirror,
    interest: Interest,
    sources: InputSources,
    settings: Settings,
    onSeatsChange: () => void,
  ) {
    this.#mirror = mirror;
    this.#interest = interest;
    this.#sources = sources;
    this.#playerSeats = new Seats(settings.maxPlayers, onSeatsChange);
    this.#spectatorSeats = new Seats(settings.maxSpectators, () => {});
  }

  get(id: string): Member | undefined {
    return this.#members.get(id);
  }

  /** Longest in the room first. */
  get members(): Member[] {
    return [...this.#members.values()];
  }

  seats(spectator: boolean): Seats {
    return spectator ? this.#spectatorSeats : this.#playerSeats;
  }

  /** Undefined if there is no seat for it. */
  add(id: string, spectator: boolean): Member | undefined {
    if (!this.seats(spectator).take(id)) return undefined;
    const member: Member = {
      id,
      spectator,
      tokens: new TokenTrail(),
      queue: new InputQueue(),
      source: this.#sources.get(id),
      input: null,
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
    this.#inputs.delete(member.id);
    if (member.spectator) this.#mirror.state.spectatorCount--;
    this.seats(member.spectator).release(member.id);
    this.#chooseOwner();
  }

  /** A player must be in the mirror first, since its view is centred on it. */
  connect(member: Member, client: Client): void {
    member.tokens.connected(client);
    member.queue = new InputQueue();
    member.source = this.#sources.get(member.id);
    member.viewer = this.#interest.open(member.spectator ? "" : member.id);
    client.view = member.viewer.view;
    this.#markAway(member, false);
  }

  disconnect(member: Member): void {
    if (member.viewer) this.#interest.close(member.viewer);
    member.viewer = null;
    this.#markAway(member, true);
  }

  /** One input for each player, for the step that follows `tick`. The same map is returned each time. */
  takeInputs(tick: number): Map<string, Partial<Input>> {
    for (const member of this.#members.values()) {
      if (member.spectator) continue;
      const input = member.queue.take(member.source, tick);
      if (input === member.input) continue;
      member.input = input;
      this.#inputs.set(member.id, input);
    }
    return this.#inputs;
  }

  skipInputs(ticks: number): void {
    for (const { queue } of this.#members.values()) queue.skip(ticks);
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
