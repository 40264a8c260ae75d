import { randomInt } from "node:crypto";
import { type Client, Room, type Serializer } from "@colyseus/core";
import type { Logger } from "pino";
import { z } from "zod";
import type { GameMap } from "../shared/map/game-map.ts";
import { packMap } from "../shared/map/pack.ts";
import { Mirror } from "../shared/mirror/mirror.ts";
import { CloseReason, closeReasonOf } from "../shared/protocol/close-codes.ts";
import { InputMessage } from "../shared/protocol/input.ts";
import { RECONNECT_SECONDS, type RoomListing } from "../shared/protocol/room.ts";
import type { MatchState } from "../shared/protocol/state.ts";
import { TICK_RATE, TICKS_PER_PATCH } from "../shared/sim/constants.ts";
import type { Input } from "../shared/sim/input.ts";
import { Match } from "../shared/sim/match.ts";
import type { Mode } from "../shared/sim/mode.ts";
import type { Host } from "./host.ts";
import { INPUT_BUFFER_SIZE, InputQueue } from "./input-queue.ts";
import { Interest, type Viewer } from "./interest.ts";
import type { Admission } from "./join-options.ts";
import { Seats } from "./seats.ts";
import { MatchSerializer } from "./serializer.ts";

export type RoomMetadata = Omit<RoomListing, "roomId"> & { open: boolean };

const MAX_SPECTATORS = 64;

/** Someone in the room, connected or within the time to reconnect. */
interface Member {
  readonly id: string;
  readonly spectator: boolean;
  queue: InputQueue;
  viewer: Viewer | null;
}

const packedMaps = new WeakMap<GameMap, Uint8Array>();

/** The adapter between Colyseus and a `Match`: sockets in, patches out. */
export abstract class MatchRoom extends Room<{ state: MatchState; metadata: RoomMetadata; input: InputMessage }> {
  protected abstract readonly host: Host;
  override inputs = this.defineInput(InputMessage, { bufferMaxSize: INPUT_BUFFER_SIZE });
  readonly #members = new Map<string, Member>();
  readonly #tickInputs = new Map<string, Partial<Input>>();
  #log!: Logger;
  #match!: Match;
  #mirror!: Mirror;
  #interest!: Interest;
  #playerSeats!: Seats;
  #spectatorSeats!: Seats;
  #failed = false;

  /** Colyseus calls this with its own serializer when the state is set. */
  override setSerializer(_stock: Serializer<MatchState>): void {
    super.setSerializer(new MatchSerializer());
  }

  override async onCreate(options: Admission): Promise<void> {
    const { settings, maps, modes, replays } = this.host;
    this.#log = this.host.log.child({ roomId: this.roomId });
    try {
      this.#match = new Match({
        map: maps.get(options.map) as GameMap,
        mode: modes.get(options.mode) as Mode,
        seed: randomInt(2 ** 31),
        maxPlayers: settings.maxPlayers,
        bots: settings.bots,
        matchSeconds: settings.matchSeconds,
        automatic: !options.private,
        record: (world) => replays.record(world, { roomId: this.roomId, private: options.private }),
      });
    } catch (error) {
      this.#log.error({ err: error, mode: options.mode }, "the mode failed, so its room was not made");
      throw new Error(`mode ${options.mode} failed to start; the server's log has the cause`);
    }
    this.#mirror = new Mirror(this.#match.world);
    this.state = this.#mirror.state.assign({ maxPlayers: settings.maxPlayers, private: options.private });
    this.#interest = new Interest(this.#mirror, settings.viewRadius);
    this.#playerSeats = new Seats(settings.maxPlayers, () => this.#publish());
    this.#spectatorSeats = new Seats(MAX_SPECTATORS, () => {});
    this.#countSeatsOnReservation();
    this.#listen();
    this.metadata = this.#listingNow();
    await this.setPrivate(options.private);

    this.setFixedTimestep(() => this.#guard(this.#tick), TICK_RATE);
    // Patches are sent from the tick. Clearing the rate any earlier leaves a second timer that starves the first.
    this.patchRate = null;
    this.#log.info({ mode: options.mode, map: options.map, private: options.private }, "room opened");
  }

  override onJoin(client: Client, { name, spectate }: Admission): void {
    const id = client.sessionId;
    const member: Member = { id, spectator: spectate, queue: new InputQueue(), viewer: null };
    this.#members.set(id, member);
    (spectate ? this.#spectatorSeats : this.#playerSeats).take(id);
    if (!spectate) {
      this.#guard(() => {
        this.#match.join({ id, name });
        const { world } = this.#match;
        const player = world.player(id);
        if (player) this.#mirror.players.write(world, player);
      });
    }
    this.#connect(client, member);
    this.#rosterChanged();
  }

  override onDrop(client: Client, code?: number): void {
    const member = this.#members.get(client.sessionId);
    if (!member || closeReasonOf(code)) return;
    this.#disconnect(member);
    // Colyseus calls onLeave when this is refused or runs out.
    this.allowReconnection(client, RECONNECT_SECONDS).catch(() => {});
  }

  override onReconnect(client: Client): void {
    const member = this.#members.get(client.sessionId);
    if (member) this.#connect(client, member);
  }

  override onLeave({ sessionId }: Client): void {
    const member = this.#members.get(sessionId);
    if (!member) return;
    this.#disconnect(member);
    this.#members.delete(sessionId);
    this.#tickInputs.delete(sessionId);
    this.#guard(() => this.#match.leave(sessionId));
    (member.spectator ? this.#spectatorSeats : this.#playerSeats).release(sessionId);
    this.#rosterChanged();
  }

  override onDispose(): void {
    this.#match?.close();
    this.#log.info("room closed");
  }

  readonly #tick = (): void => {
    const match = this.#match;
    for (const { id, spectator, queue } of this.#members.values()) {
      if (!spectator) this.#tickInputs.set(id, queue.take(this.inputs.get(id), match.world.tick));
    }
    match.tick(this.#tickInputs);
    const { world } = match;
    if (world.tick % TICKS_PER_PATCH !== 0) return;

    this.#mirror.sync(world);
    this.state.rematchVotes = match.votes.size;
    if (match.rematchInTicks > 0) this.state.phaseEndsTick = world.tick + match.rematchInTicks;
    this.#interest.update();
    this.broadcastPatch();
    if (world.phase !== this.metadata.phase) this.#publish();
  };

  /** Runs code that reaches the mode. An exception there ends this room and no other. */
  #guard(action: () => void): void {
    if (this.#failed) return;
    try {
      action();
    } catch (error) {
      this.#failed = true;
      this.#log.error({ err: error, mode: this.metadata.mode }, "the mode failed, so its room is closing");
      // A client in the middle of joining must finish first, to hear why.
      setImmediate(() => void this.disconnect(CloseReason["mode-failed"]));
    }
  }

  #connect(client: Client, member: Member): void {
    member.queue = new InputQueue();
    member.viewer = this.#interest.open(member.spectator ? "" : member.id);
    client.view = member.viewer.view;
    this.#markAway(member, false);
  }

  #disconnect(member: Member): void {
    if (member.viewer) this.#interest.close(member.viewer);
    member.viewer = null;
    this.#markAway(member, true);
  }

  #markAway({ id }: Member, away: boolean): void {
    const entry = this.#mirror.players.layer.get(id);
    if (entry) entry.away = away;
  }

  #listen(): void {
    const match = this.#match;
    const asOwner = (client: Client, action: () => void): void => {
      if (client.sessionId === this.state.owner) this.#guard(action);
    };
    this.onMessage("start", (client) => asOwner(client, () => match.start()));
    this.onMessage("pause", z.boolean(), (client, paused) => asOwner(client, () => match.setPaused(paused)));
    this.onMessage("rematch", (client) => match.vote(client.sessionId));
    this.onMessage("watch", z.string().max(32), (client, id) => {
      const member = this.#members.get(client.sessionId);
      if (member?.spectator && member.viewer) member.viewer.watching = id;
    });
    this.onMessage("map", () => {
      const { map } = match.world;
      if (!packedMaps.has(map)) packedMaps.set(map, packMap(map));
      return packedMaps.get(map);
    });
  }

  /** `maxClients` cannot tell players from spectators, and only this private method sees a reservation's options. */
  #countSeatsOnReservation(): void {
    type Reserve = (id: string, options: Admission | true, ...rest: unknown[]) => Promise<boolean>;
    const room = this as unknown as { _reserveSeat: Reserve };
    const reserve = room._reserveSeat.bind(this);
    room._reserveSeat = async (id, options, ...rest) => {
      // `true` stands for a reconnection, whose seat is still held.
      if (options === true) return reserve(id, options, ...rest);
      const seats = options.spectate ? this.#spectatorSeats : this.#playerSeats;
      return seats.promise(id, this.seatReservationTimeout) && reserve(id, options, ...rest);
    };
  }

  #rosterChanged(): void {
    const { state } = this;
    state.spectatorCount = this.#members.size - this.#match.people;
    if (state.private && !this.#members.has(state.owner)) {
      const members = [...this.#members.values()];
      state.owner = (members.find((member) => !member.spectator) ?? members[0])?.id ?? "";
    }
    this.#publish();
  }

  #listingNow(): RoomMetadata {
    const { world, people } = this.#match;
    return {
      mode: world.mode.name,
      map: this.metadata?.map ?? world.map.name,
      phase: world.phase,
      players: people,
      bots: world.players.length - people,
      spectators: this.state.spectatorCount,
      maxPlayers: this.host.settings.maxPlayers,
      open: this.#playerSeats.hasRoom,
    };
  }

  #publish(): void {
    this.setMetadata(this.#listingNow()).catch((err) => this.#log.warn({ err }, "could not update the room's listing"));
  }
}
