import { randomInt } from "node:crypto";
import { channel } from "node:diagnostics_channel";
import { type Client, Room, type Serializer } from "@colyseus/core";
import type { Logger } from "pino";
import type { GameMap } from "../shared/map/game-map.ts";
import { packMap } from "../shared/map/pack.ts";
import { Mirror } from "../shared/mirror/mirror.ts";
import { CloseReason, closeReasonOf } from "../shared/protocol/close-codes.ts";
import { InputMessage } from "../shared/protocol/input.ts";
import type { RefusalReason } from "../shared/protocol/refusals.ts";
import { RECONNECT_SECONDS, type RoomListing } from "../shared/protocol/room.ts";
import type { MatchState } from "../shared/protocol/state.ts";
import { TICK_RATE, TICKS_PER_PATCH } from "../shared/sim/constants.ts";
import type { Input } from "../shared/sim/input.ts";
import { Match } from "../shared/sim/match.ts";
import type { Mode } from "../shared/sim/mode.ts";
import { Drain } from "./drain.ts";
import type { Host } from "./host.ts";
import { INPUT_BUFFER_SIZE, InputQueue, type InputSource } from "./input-queue.ts";
import { Interest, type Viewer } from "./interest.ts";
import { type Admission, offered } from "./join-options.ts";
import { Refusal } from "./refusal.ts";
import { closeRoom, reserveSeat } from "./room-internals.ts";
import { Seats } from "./seats.ts";
import { MatchSerializer } from "./serializer.ts";
import { startTicker } from "./ticker.ts";
import { TokenTrail } from "./token-trail.ts";

export interface RoomOptions extends Pick<Admission, "mode" | "map" | "private"> {
  /** Stands for the address that asked for this room; "" when quick play made it. */
  creator: string;
}

export interface RoomMetadata extends Omit<RoomListing, "roomId"> {
  /** Whether a player's seat is free. */
  open: boolean;
  closing: boolean;
  creator: string;
}

/** Someone in the room, connected or within the time to reconnect. */
interface Member {
  readonly id: string;
  readonly spectator: boolean;
  readonly tokens: TokenTrail;
  queue: InputQueue;
  source: InputSource;
  /** The object that its queue fills on each tick, once that is among the match's inputs. */
  input: Input | null;
  viewer: Viewer | null;
}

const packedMaps = new WeakMap<GameMap, Uint8Array>();
let roomsMade = 0;
/** The benchmarks listen here for the time of every tick. */
const tickTimes = channel("wrapworld:tick");

/** The adapter between Colyseus and a `Match`: sockets in, patches out. */
export abstract class MatchRoom extends Room<{ state: MatchState; metadata: RoomMetadata; input: InputMessage }> {
  protected abstract readonly host: Host;
  override inputs = this.defineInput(InputMessage, { bufferMaxSize: INPUT_BUFFER_SIZE, tickRate: TICK_RATE });
  /** Names the room where its id, which lets anyone in, must not show. */
  readonly serial = ++roomsMade;
  ticksRun = 0;
  log!: Logger;
  readonly #members = new Map<string, Member>();
  readonly #tickInputs = new Map<string, Partial<Input>>();
  #options!: RoomOptions;
  #match!: Match;
  #mirror!: Mirror;
  #interest!: Interest;
  #playerSeats!: Seats;
  #spectatorSeats!: Seats;
  #stopTicker: (() => void) | undefined;
  #drain: Drain | undefined;
  #ending: Promise<void> | undefined;

  /** Colyseus calls this with its own serializer when the state is set. */
  override setSerializer(_stock: Serializer<MatchState>): void {
    super.setSerializer(new MatchSerializer());
  }

  override async onCreate(options: RoomOptions): Promise<void> {
    const { settings, maps, modes, replays, rooms } = this.host;
    if (this.host.closing) throw new Refusal("server-closing");
    if (rooms.size >= settings.maxRooms) throw new Refusal("server-full");
    // Another node checked the options against its own offer.
    const map = maps.get(offered("map", options.map, maps)) as GameMap;
    const mode = modes.get(offered("mode", options.mode, modes)) as Mode;
    this.#options = options;
    this.log = this.host.log.child({ roomId: this.roomId });
    try {
      this.#match = new Match({
        map,
        mode,
        seed: randomInt(2 ** 31),
        maxPlayers: settings.maxPlayers,
        bots: settings.bots,
        matchSeconds: settings.matchSeconds,
        automatic: !options.private,
        record: (world) => replays.record(world, { roomId: this.roomId, private: options.private, state: this.state }),
      });
      this.#mirror = new Mirror(this.#match.world);
    } catch (error) {
      this.#reportFailure(error);
      throw new Refusal("mode-failed");
    }
    this.state = this.#mirror.state.assign({ maxPlayers: settings.maxPlayers, private: options.private });
    this.#interest = new Interest(this.#mirror, settings.viewRadius);
    this.#playerSeats = new Seats(settings.maxPlayers, () => this.#publish());
    this.#spectatorSeats = new Seats(settings.maxSpectators, () => {});
    this.#listen();
    this.metadata = this.#listingNow();
    rooms.set(this.roomId, this);

    // The tick runs the clock and sends the patches. Unless Colyseus has a loop of its own, however slow, clearing
    // the patch rate starts a timer for the clock.
    this.setTimestep(() => {}, 3_600_000);
    this.patchRate = null;
    this.log.info(
      { serial: this.serial, mode: options.mode, map: options.map, private: options.private },
      "room opened",
    );
    await this.setPrivate(options.private);
  }

  /** Call it once Colyseus has registered the room. One that a mode ended any sooner would stay on its books. */
  startTicking(): void {
    if (this.#ending) return;
    this.#stopTicker = startTicker(this.serial, (lateMs, skippedTicks) => {
      const startMs = performance.now();
      this.#guard(this.#tick);
      const patched = this.#match.world.tick % TICKS_PER_PATCH === 0;
      const endMs = performance.now();
      this.host.metrics.ticked(endMs - startMs, patched, lateMs, skippedTicks);
      if (tickTimes.hasSubscribers) tickTimes.publish({ roomId: this.roomId, startMs, endMs });
    });
  }

  /** Holds a seat, or says why not. Colyseus's own `maxClients` cannot tell players from spectators. */
  async reserve(sessionId: string, admission: Admission): Promise<RefusalReason | "held"> {
    if (this.host.closing) return "server-closing";
    const seats = admission.spectate ? this.#spectatorSeats : this.#playerSeats;
    if (!seats.promise(sessionId, this.seatReservationTimeout)) return "full";
    return (await reserveSeat(this, sessionId, admission)) ? "held" : "room-gone";
  }

  /** Tells the players that the server is closing, and closes once their match is over, by `deadlineMs` at latest. */
  drain(deadlineMs: number): void {
    this.#drain ??= new Drain(this.state, deadlineMs);
    this.#publish();
  }

  /** Closes the room for good. Its replay is complete, though maybe not yet on disk, when this resolves. */
  end(reason: CloseReason): Promise<void> {
    this.#stopTicker?.();
    // A client in the middle of joining must finish first, to hear why.
    this.#ending ??= new Promise(setImmediate).then(() => {
      this.#retire();
      return closeRoom(this, CloseReason[reason]);
    });
    return this.#ending;
  }

  /** Frees the seat that a reconnection token stands for, closing its old socket if that is still half open. */
  reclaim(shown: string): { sessionId: string; token: string } | RefusalReason {
    let token = shown;
    for (const { tokens } of this.#members.values()) {
      if (tokens.isBeingUsed(shown)) return "unavailable";
      token = tokens.follow(shown) ?? token;
    }
    const sessionId = this.checkReconnectionToken(token);
    return sessionId ? { sessionId, token } : "seat-gone";
  }

  override onBeforeShutdown(): void {
    void this.end("server-closing");
  }

  override onJoin(client: Client, { name, spectate }: Admission): void {
    const id = client.sessionId;
    if (!(spectate ? this.#spectatorSeats : this.#playerSeats).take(id)) throw new Refusal("full");
    const member: Member = {
      id,
      spectator: spectate,
      tokens: new TokenTrail(),
      queue: new InputQueue(),
      source: this.inputs.get(id),
      input: null,
      viewer: null,
    };
    this.#members.set(id, member);
    if (spectate) this.state.spectatorCount++;
    else {
      this.#guard(() => {
        this.#match.join({ id, name });
        const { world } = this.#match;
        const player = world.player(id);
        if (player) this.#mirror.players.write(world, player);
      });
    }
    this.#connect(client, member);
    this.#rosterChanged();
    this.log.debug({ sessionId: id, player: name, spectate }, "client joined");
  }

  override onDrop(client: Client, code?: number): void {
    const member = this.#members.get(client.sessionId);
    if (!member || closeReasonOf(code)) return;
    this.#disconnect(member);
    member.tokens.dropped(client);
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
    if (member.spectator) this.state.spectatorCount--;
    else this.#guard(() => this.#match.leave(sessionId));
    (member.spectator ? this.#spectatorSeats : this.#playerSeats).release(sessionId);
    this.#rosterChanged();
    this.log.debug({ sessionId }, "client left");
  }

  override onDispose(): void {
    this.#retire();
  }

  readonly #tick = (): void => {
    const match = this.#match;
    this.ticksRun++;
    this.clock.tick();
    for (const member of this.#members.values()) {
      if (member.spectator) continue;
      const input = member.queue.take(member.source, match.world.tick);
      if (input === member.input) continue;
      member.input = input;
      this.#tickInputs.set(member.id, input);
    }
    match.tick(this.#tickInputs);
    const { world } = match;
    if (world.tick % TICKS_PER_PATCH !== 0) return;

    this.#mirror.sync(world);
    this.state.rematchVotes = match.votes.size;
    if (match.rematchInTicks > 0) this.state.phaseEndsTick = world.tick + match.rematchInTicks;
    if (this.#drain?.isOver(this.#peopleAreMidMatch())) void this.end("server-closing");
    this.#interest.update();
    this.broadcastPatch();
    if (world.phase !== this.metadata.phase) this.#publish();
  };

  #peopleAreMidMatch(): boolean {
    const { phase, mode } = this.#match.world;
    if (mode.endless || phase === "waiting" || phase === "finished") return false;
    return this.clients.some(({ sessionId }) => this.#members.get(sessionId)?.spectator === false);
  }

  /** Runs code that reaches the mode. An exception there ends this room and no other. */
  #guard(action: () => void): void {
    if (this.#ending) return;
    try {
      action();
    } catch (error) {
      this.#reportFailure(error);
      void this.end("mode-failed");
    }
  }

  #reportFailure(err: unknown): void {
    this.host.metrics.modeFailures.inc();
    this.log.error({ err, mode: this.#options.mode }, "the mode failed, so its room is closing");
  }

  #retire(): void {
    if (!this.host.rooms.delete(this.roomId)) return;
    this.#stopTicker?.();
    try {
      this.#match.close();
    } catch (err) {
      this.log.error({ err }, "could not end the room's recording");
    }
    this.log.info("room closed");
  }

  #connect(client: Client, member: Member): void {
    member.tokens.connected(client);
    member.queue = new InputQueue();
    member.source = this.inputs.get(member.id);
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

  /** sockets/frames.ts has checked each payload. */
  #listen(): void {
    const match = this.#match;
    const asOwner = (client: Client, action: () => void): void => {
      if (client.sessionId === this.state.owner) this.#guard(action);
    };
    this.onMessage("start", (client) => {
      if (!this.#drain) asOwner(client, () => match.start());
    });
    this.onMessage("pause", (client, paused: boolean) => asOwner(client, () => match.setPaused(paused)));
    this.onMessage("rematch", (client) => {
      if (!this.#drain) match.vote(client.sessionId);
    });
    this.onMessage("watch", (client, id: string) => {
      const member = this.#members.get(client.sessionId);
      if (member?.spectator && member.viewer) member.viewer.watching = id;
    });
    this.onMessage("map", () => {
      const { map } = match.world;
      if (!packedMaps.has(map)) packedMaps.set(map, packMap(map));
      return packedMaps.get(map);
    });
  }

  #rosterChanged(): void {
    const { state } = this;
    if (state.private && !this.#members.has(state.owner)) {
      const members = [...this.#members.values()];
      state.owner = (members.find((member) => !member.spectator) ?? members[0])?.id ?? "";
    }
    this.#publish();
  }

  #listingNow(): RoomMetadata {
    const { world, people } = this.#match;
    return {
      mode: this.#options.mode,
      map: this.#options.map,
      phase: world.phase,
      players: people,
      bots: world.players.length - people,
      spectators: this.state.spectatorCount,
      maxPlayers: this.host.settings.maxPlayers,
      open: this.#playerSeats.hasRoom,
      closing: this.state.closing,
      creator: this.#options.creator,
    };
  }

  #publish(): void {
    void this.setMetadata(this.#listingNow());
  }
}
