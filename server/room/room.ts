import { setTimeout as sleep } from "node:timers/promises";
import { type Client, CloseCode, Room, type Serializer } from "@colyseus/core";
import type { Logger } from "pino";
import { CloseReason, closeReasonOf } from "../../shared/protocol/close-codes.ts";
import { InputMessage } from "../../shared/protocol/input.ts";
import type { RefusalReason } from "../../shared/protocol/refusals.ts";
import { RECONNECT_SECONDS } from "../../shared/protocol/room.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import { TICK_RATE } from "../../shared/sim/constants.ts";
import type { Cluster } from "../cluster/cluster.ts";
import type { Failover } from "../cluster/failover.ts";
import { metadataOf, type RoomMetadata, type RoomOptions } from "../cluster/listing.ts";
import { closeRoom, holdSeat, reserveSeat } from "../colyseus/room-internals.ts";
import { onMonitorDisconnect } from "../colyseus/room-monitor.ts";
import { MatchSerializer } from "../colyseus/serializer.ts";
import { type Admission, offered } from "../guards/join-options.ts";
import { Refusal } from "../guards/refusal.ts";
import type { Host } from "../host.ts";
import { Interest } from "../interest/interest.ts";
import { viewRadiusOf } from "../interest/view-radius.ts";
import { Drain } from "./drain.ts";
import { Game } from "./game.ts";
import { RoomInputs } from "./inputs.ts";
import { handleMessages } from "./messages.ts";
import { ModeMessages } from "./mode-messages.ts";
import { digestOf } from "./reconnection-tokens.ts";
import { type Member, Roster } from "./roster.ts";
import type { SavedPeople } from "./saved-room.ts";
import { StartGate } from "./start-gate.ts";
import { TickLoop } from "./tick-loop.ts";

/** How long a room stands still for another node to take it, before it plays on here. */
const OFFER_MS = 1500;
/** How long a hand-over waits for those who have a seat and no socket yet. */
const JOINERS_WAIT_MS = 1000;
const REPLAY_WAIT_MS = 10_000;
/** Up to this size, a room writes its journal at each join. In a larger one, that would make a rush quadratic. */
const SMALL_ROOM = 64;

/** What a node is asked, to open a room. */
export interface RoomRequest extends RoomOptions {
  node: string;
  /** It comes with a request from another node. */
  permit?: string;
  /** A game that this node has taken over. */
  resumed?: { game: Game; people: SavedPeople };
}

let roomsMade = 0;

/** The adapter between Colyseus and a `Game`: sockets in, patches out. */
export abstract class MatchRoom extends Room<{ state: MatchState; metadata: RoomMetadata; input: InputMessage }> {
  protected abstract readonly host: Host;
  protected abstract readonly cluster: Cluster;
  protected abstract readonly failover: Failover | undefined;
  /** This only tells the SDKs of the input's fields. The gateway gives their inputs to `RoomInputs`. */
  override inputs = this.defineInput(InputMessage, { bufferMaxSize: 0, tickRate: TICK_RATE });
  /** Names the room where its id, which lets anyone in, must not show. */
  readonly serial = ++roomsMade;
  #game!: Game;
  #roster!: Roster;
  #loop!: TickLoop;
  #modeMessages!: ModeMessages;
  #gate!: StartGate;
  #offered = false;
  readonly #heldOrders: (() => void)[] = [];
  #drain: Drain | undefined;
  #ending: Promise<void> | undefined;

  get log(): Logger {
    return this.#game.log;
  }

  /** Whether the room is on offer to other nodes, or one of them may have taken it. It stands still meanwhile. */
  get isMoving(): boolean {
    return this.#offered || this.#game.journal?.inDoubt === true;
  }

  /** What another node must offer to take the room. Undefined if it is not worth moving. */
  get needs(): string[] | undefined {
    return this.#ending || this.#roster.size === 0 ? undefined : this.#game.needs();
  }

  /** A measure of how long another node takes to catch up with the room. */
  get journalBytes(): number {
    return this.#game.journal?.bytes ?? 0;
  }

  get ticksRun(): number {
    return this.#loop.ticksRun;
  }

  /** Colyseus calls this with its own serializer when the state is set. */
  override setSerializer(_stock: Serializer<MatchState>): void {
    super.setSerializer(new MatchSerializer(this.#game.takeovers));
  }

  override async onCreate({ resumed, permit, ...request }: RoomRequest): Promise<void> {
    if (permit && !(await this.cluster.usePermit(permit))) throw new Refusal("unavailable");
    if (resumed) this.roomId = resumed.game.roomId;
    this.#game = resumed?.game ?? this.#newGame(request);
    const { options } = this.#game;
    this.#assemble(resumed?.people);
    this.metadata = this.#metadataNow();
    this.host.rooms.set(this.roomId, this);
    this.host.moving.delete(this.roomId);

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

  /** Holds a seat, or says why not. Colyseus's own `maxClients` cannot tell players from spectators. */
  async reserve(sessionId: string, admission: Admission): Promise<RefusalReason | "held"> {
    if (this.host.closing) return "server-closing";
    if (this.#ending) return "room-gone";
    // A newcomer must not set an idle copy going, since its first node may only be cut off from Redis.
    if (this.isMoving || this.#game.idle) return "unavailable";
    if (!this.#roster.seats(admission.spectate).reserve(sessionId, this.seatReservationTimeout)) return "full";
    return (await reserveSeat(this, sessionId, admission)) ? "held" : "room-gone";
  }

  /** Tells the players that the server is closing, and closes once their match is over, by `deadlineMs` at latest. */
  drain(deadlineMs: number): void {
    if (this.#drain) return;
    this.#drain = new Drain(this.state, deadlineMs);
    if (!this.#game.idle) this.#gate.open();
    this.#publish();
  }

  /** Stops the match and offers it to the other nodes. If none takes it, it plays on here. */
  async handOver(): Promise<void> {
    // After a rematch has begun, only this node has what it takes to finish the last replay.
    await Promise.race([this.#game.replaysStored(), sleep(REPLAY_WAIT_MS, undefined, { ref: false })]);
    const untilMs = performance.now() + JOINERS_WAIT_MS;
    const awaitsJoiners = (): boolean => [true, false].some((kind) => this.#roster.seats(kind).hasReservations);
    while (awaitsJoiners() && performance.now() < untilMs) await sleep(20);
    if (this.#ending) return;
    this.#offered = true;
    this.#loop.stop();
    await this.#game.offer(OFFER_MS);
    await this.#ending;
    this.#offered = false;
    if (this.#gate.isOpen) this.#startClock();
  }

  /** Closes the room for good. Its replay is complete, though maybe not yet on disk, when this resolves. */
  end(reason: CloseReason): Promise<void> {
    return this.#close(CloseReason[reason]);
  }

  /**
   * Removes the room from this node's list. Call it as soon as Colyseus begins to dispose of the room. `onDispose` comes
   * only once Redis has answered, and a join meanwhile would wait on a room that no longer listens.
   */
  retire(): void {
    if (!this.host.rooms.delete(this.roomId)) return;
    this.#ending ??= Promise.resolve();
    this.#loop.stop();
    void this.#game.close();
    this.log.info("room closed");
  }

  /** Frees the seat that a reconnection token stands for, closing its old socket if that is still half open. */
  reclaim(shown: string): { sessionId: string; token: string } | RefusalReason {
    // Matchmaking waits for a room that does not answer, and passes on one that refuses.
    if (this.isMoving || this.#game.journal?.isLost) throw new Refusal("unavailable");
    const digest = digestOf(shown);
    let token = shown;
    for (const { tokens } of this.#roster.members) {
      if (tokens.isBeingUsed(digest)) return "unavailable";
      if (tokens.accepts(digest)) token = tokens.current;
    }
    const sessionId = this.checkReconnectionToken(token);
    return sessionId ? { sessionId, token } : "seat-gone";
  }

  /** Takes a message for the mode. A refusal is for its sender alone. */
  receive(sessionId: string, type: string, payload: Buffer): Refusal | undefined {
    const member = this.#roster.get(sessionId);
    return member && this.#modeMessages.receive(member, type, payload);
  }

  override onBeforeShutdown(): void {
    void this.end("server-closing");
  }

  override onJoin(client: Client, admission: Admission): void {
    const id = client.sessionId;
    const { name, spectate, options } = admission;
    const member = this.#roster.add(id, admission);
    if (!member) throw new Refusal("full");
    if (!spectate) {
      this.#guard(() => {
        const { match, mirror } = this.#game;
        match.join({ id, name, options });
        const player = match.world.player(id);
        if (player) mirror.players.write(match.world, player);
      });
    }
    this.#connect(member, client);
    this.#publish();
    this.log.debug({ sessionId: id, player: name, spectate }, "client joined");
  }

  override onDrop(client: Client, code?: number): void {
    const member = this.#roster.get(client.sessionId);
    if (!member || closeReasonOf(code)) return;
    this.#roster.disconnect(member);
    member.tokens.dropped(client);
    // Colyseus calls onLeave when this is refused or runs out.
    this.allowReconnection(client, RECONNECT_SECONDS).catch(() => {});
  }

  override onReconnect(client: Client): void {
    const member = this.#roster.get(client.sessionId);
    if (member) this.#connect(member, client);
  }

  override onLeave({ sessionId }: Pick<Client, "sessionId">): void {
    const member = this.#roster.get(sessionId);
    if (!member) return;
    if (!member.spectator) this.#guard(() => this.#game.match.leave(sessionId));
    this.#roster.remove(member);
    this.#publish();
    this.log.debug({ sessionId }, "client left");
  }

  #newGame({ mode, map, private: isPrivate, creator }: RoomOptions): Game {
    const { settings, maps, modes, rooms, closing } = this.host;
    if (closing) throw new Refusal("server-closing");
    if (rooms.size >= settings.maxRooms) throw new Refusal("server-full");
    // Another node checked the options against its own offer.
    const options = { mode: offered("mode", mode, modes), map: offered("map", map, maps), private: isPrivate, creator };
    const game = new Game(this.host, this.roomId, options, this.failover?.open(this.roomId));
    try {
      game.begin();
      return game;
    } catch (error) {
      game.journal?.abandon();
      this.#reportFailure(game, error);
      throw new Refusal("mode-failed");
    }
  }

  #assemble(people: SavedPeople | undefined): void {
    const { settings, metrics } = this.host;
    const game = this.#game;
    const { match, mirror } = game;
    const { maxPlayers } = game.settings;
    const members = people?.members ?? [];
    this.state = mirror.state.assign({ maxPlayers, private: game.options.private, owner: people?.owner ?? "" });
    const interest = new Interest(mirror, viewRadiusOf({ ...settings, maxPlayers }, match.world.space));
    const inputs = new RoomInputs(match);
    const maxSpectators = Math.max(settings.maxSpectators, members.filter(({ spectate }) => spectate).length);
    const roster = new Roster(mirror, interest, inputs, { maxPlayers, maxSpectators }, () => this.#publish());
    this.#roster = roster;
    this.#loop = new TickLoop({
      ...{ room: this, match, mirror, interest, inputs, roster, settings, metrics },
      guard: (tick) => {
        if (this.isMoving) return;
        while (this.#heldOrders.length > 0) this.#guard(this.#heldOrders.shift() as () => void);
        this.#guard(tick);
      },
      beforePatch: this.#beforePatch,
    });
    const awaited = members.filter(({ away, spectate }) => !away && !spectate).map(({ id }) => id);
    this.#gate = new StartGate(awaited, () => this.#startClock());
    handleMessages({ room: this, match, roster, guard: (order) => this.#obey(order) });
    this.#modeMessages = new ModeMessages(match.world.mode, this.log, (id, type, data) =>
      this.#guard(() => match.message(id, type, data)),
    );
    onMonitorDisconnect(this, (sessionId) => this.kickClient(sessionId, CloseReason.kicked, "kicked"));
    for (const saved of members) void this.#expect(roster.add(saved.id, saved, saved.tokenDigests) as Member);
    game.playIn({
      people: () => this.#people(),
      userIdOf: (id) => roster.get(id)?.userId,
      modeFailed: (error) => this.#fail(error),
      moved: () => this.#moved(),
    });
  }

  /** Holds the seat of a member who was in the room on its last node. */
  async #expect(member: Member): Promise<void> {
    const { id: sessionId, tokens } = member;
    this.#roster.disconnect(member);
    if (!(await holdSeat(this, sessionId, tokens.current, RECONNECT_SECONDS))) this.onLeave({ sessionId });
  }

  #connect(member: Member, client: Client): void {
    const game = this.#game;
    this.#roster.connect(member, client);
    if (this.#roster.size <= SMALL_ROOM) void game.journal?.writeSoon();
    if (game.idle) {
      game.idle = false;
      this.#publish();
    }
    this.#gate.arrived(member.id);
  }

  /** An owner's order may begin a match, and so a replay, which only a node that is sure of its room may do. */
  #obey(order: () => void): void {
    if (this.isMoving || this.#heldOrders.length > 0) this.#heldOrders.push(order);
    else this.#guard(order);
  }

  #startClock(): void {
    if (!this.#ending && !this.#offered) this.#loop.start();
  }

  #people(): SavedPeople {
    const members = this.#roster.members.map(({ id, spectator, userId, patchRate, client, tokens }) => ({
      ...{ id, spectate: spectator, userId, patchRate },
      away: !client && !this.#gate.awaits(id),
      tokenDigests: tokens.digests,
    }));
    return { owner: this.state.owner, members };
  }

  /** Sends the players to look for the room, which another node has taken. */
  #moved(): void {
    const { handOvers, lostRooms } = this.host.metrics;
    (this.#offered ? handOvers : lostRooms).inc();
    if (this.#offered) this.log.info({ tick: this.#game.match.world.tick }, "room handed over");
    else this.log.warn("another node has taken this room");
    this.failover?.noteMoving(this.roomId);
    void this.#close(CloseCode.MAY_TRY_RECONNECT);
  }

  #close(code: number): Promise<void> {
    this.#loop.stop();
    // A client in the middle of joining must finish first, to hear why.
    this.#ending ??= new Promise(setImmediate).then(() => {
      this.retire();
      return closeRoom(this, code);
    });
    return this.#ending;
  }

  readonly #beforePatch = (): void => {
    this.#roster.chooseOwner();
    if (this.#drain?.isOver(this.#peopleAreMidMatch())) void this.end("server-closing");
    if (this.#game.match.world.phase !== this.metadata.phase) this.#publish();
  };

  #peopleAreMidMatch(): boolean {
    const { phase, mode } = this.#game.match.world;
    if (mode.endless || phase === "waiting" || phase === "finished") return false;
    return this.clients.some(({ sessionId }) => this.#roster.get(sessionId)?.spectator === false);
  }

  /** Runs code that reaches the mode. An exception there ends this room and no other. */
  readonly #guard = (action: () => void): void => {
    if (this.#ending) return;
    try {
      this.#game.run(action);
    } catch (error) {
      this.#fail(error);
    }
  };

  #fail(error: unknown): void {
    if (this.#ending) return;
    this.#reportFailure(this.#game, error);
    void this.end("mode-failed");
  }

  #reportFailure({ log, options }: Game, err: unknown): void {
    this.host.metrics.modeFailures.inc();
    log.error({ err, mode: options.mode }, "the mode failed, so its room is closing");
  }

  #metadataNow(): RoomMetadata {
    const { options, match, idle } = this.#game;
    return metadataOf(options, match, this.state, { open: this.#roster.seats(false).hasRoom, idle });
  }

  #publish(): void {
    void this.setMetadata(this.#metadataNow());
  }
}
