import { randomInt } from "node:crypto";
import { type Client, Room, type Serializer } from "@colyseus/core";
import type { Logger } from "pino";
import type { GameMap } from "../../shared/map/game-map.ts";
import { Mirror } from "../../shared/mirror/mirror.ts";
import { CloseReason, closeReasonOf } from "../../shared/protocol/close-codes.ts";
import { InputMessage } from "../../shared/protocol/input.ts";
import type { RefusalReason } from "../../shared/protocol/refusals.ts";
import { RECONNECT_SECONDS } from "../../shared/protocol/room.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import { TICK_MS, TICK_RATE } from "../../shared/sim/constants.ts";
import { Match } from "../../shared/sim/match.ts";
import type { Mode } from "../../shared/sim/mode.ts";
import { metadataOf, type RoomMetadata, type RoomOptions } from "../cluster/listing.ts";
import { closeRoom, reserveSeat } from "../colyseus/room-internals.ts";
import { MatchSerializer } from "../colyseus/serializer.ts";
import { type Admission, offered } from "../guards/join-options.ts";
import { Refusal } from "../guards/refusal.ts";
import type { Host } from "../host.ts";
import { Interest } from "../interest/interest.ts";
import { viewRadiusOf } from "../interest/view-radius.ts";
import { Drain } from "./drain.ts";
import { RoomInputs } from "./inputs.ts";
import { handleMessages } from "./messages.ts";
import { ModeMessages } from "./mode-messages.ts";
import { Roster } from "./roster.ts";
import { TickLoop } from "./tick-loop.ts";

let roomsMade = 0;

/** The adapter between Colyseus and a `Match`: sockets in, patches out. */
export abstract class MatchRoom extends Room<{ state: MatchState; metadata: RoomMetadata; input: InputMessage }> {
  protected abstract readonly host: Host;
  /** This only tells the SDKs of the input's fields. The gateway gives their inputs to `RoomInputs`. */
  override inputs = this.defineInput(InputMessage, { bufferMaxSize: 0, tickRate: TICK_RATE });
  /** Names the room where its id, which lets anyone in, must not show. */
  readonly serial = ++roomsMade;
  log!: Logger;
  #options!: RoomOptions;
  #match!: Match;
  #mirror!: Mirror;
  #roster!: Roster;
  #loop!: TickLoop;
  #modeMessages!: ModeMessages;
  #drain: Drain | undefined;
  #ending: Promise<void> | undefined;

  get ticksRun(): number {
    return this.#loop.ticksRun;
  }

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
        maxRewindTicks: settings.maxRewindMs / TICK_MS,
        automatic: !options.private,
        record: (world) => replays.record(world, { roomId: this.roomId, private: options.private, state: this.state }),
      });
      this.#mirror = new Mirror(this.#match.world);
    } catch (error) {
      this.#reportFailure(error);
      throw new Refusal("mode-failed");
    }
    this.state = this.#mirror.state.assign({ maxPlayers: settings.maxPlayers, private: options.private });
    const interest = new Interest(this.#mirror, viewRadiusOf(settings, this.#match.world.space));
    const inputs = new RoomInputs(this.#match);
    this.#roster = new Roster(this.#mirror, interest, inputs, settings, () => this.#publish());
    const parts = { room: this, match: this.#match, guard: this.#guard };
    const { metrics } = this.host;
    this.#loop = new TickLoop({
      ...parts,
      mirror: this.#mirror,
      interest,
      inputs,
      roster: this.#roster,
      settings,
      metrics,
      beforePatch: this.#beforePatch,
    });
    handleMessages({ ...parts, roster: this.#roster });
    this.#modeMessages = new ModeMessages(mode, this.log, (id, type, data) =>
      this.#guard(() => this.#match.message(id, type, data)),
    );
    this.metadata = this.#metadataNow();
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

  /** Call it once Colyseus has registered the room. One that a mode ended any sooner would stay registered. */
  startTicking(): void {
    if (!this.#ending) this.#loop.start();
  }

  /** Holds a seat, or says why not. Colyseus's own `maxClients` cannot tell players from spectators. */
  async reserve(sessionId: string, admission: Admission): Promise<RefusalReason | "held"> {
    if (this.host.closing) return "server-closing";
    if (this.#ending) return "room-gone";
    if (!this.#roster.seats(admission.spectate).reserve(sessionId, this.seatReservationTimeout)) return "full";
    return (await reserveSeat(this, sessionId, admission)) ? "held" : "room-gone";
  }

  /** Tells the players that the server is closing, and closes once their match is over, by `deadlineMs` at latest. */
  drain(deadlineMs: number): void {
    this.#drain ??= new Drain(this.state, deadlineMs);
    this.#publish();
  }

  /** Closes the room for good. Its replay is complete, though maybe not yet on disk, when this resolves. */
  end(reason: CloseReason): Promise<void> {
    this.#loop.stop();
    // A client in the middle of joining must finish first, to hear why.
    this.#ending ??= new Promise(setImmediate).then(() => {
      this.retire();
      return closeRoom(this, CloseReason[reason]);
    });
    return this.#ending;
  }

  /**
   * Removes the room from this node's list. Call it as soon as Colyseus begins to dispose of the room. `onDispose` comes
   * only once Redis has answered, and a join meanwhile would wait on a room that no longer listens.
   */
  retire(): void {
    if (!this.host.rooms.delete(this.roomId)) return;
    this.#loop.stop();
    try {
      this.#match.close();
    } catch (err) {
      this.log.error({ err }, "could not end the room's recording");
    }
    this.log.info("room closed");
  }

  /** Frees the seat that a reconnection token stands for, closing its old socket if that is still half open. */
  reclaim(shown: string): { sessionId: string; token: string } | RefusalReason {
    let token = shown;
    for (const { tokens } of this.#roster.members) {
      if (tokens.isBeingUsed(shown)) return "unavailable";
      token = tokens.follow(shown) ?? token;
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
        this.#match.join({ id, name, options });
        const { world } = this.#match;
        const player = world.player(id);
        if (player) this.#mirror.players.write(world, player);
      });
    }
    this.#roster.connect(member, client);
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
    if (member) this.#roster.connect(member, client);
  }

  override onLeave({ sessionId }: Client): void {
    const member = this.#roster.get(sessionId);
    if (!member) return;
    if (!member.spectator) this.#guard(() => this.#match.leave(sessionId));
    this.#roster.remove(member);
    this.#publish();
    this.log.debug({ sessionId }, "client left");
  }

  readonly #beforePatch = (): void => {
    if (this.#drain?.isOver(this.#peopleAreMidMatch())) void this.end("server-closing");
    if (this.#match.world.phase !== this.metadata.phase) this.#publish();
  };

  #peopleAreMidMatch(): boolean {
    const { phase, mode } = this.#match.world;
    if (mode.endless || phase === "waiting" || phase === "finished") return false;
    return this.clients.some(({ sessionId }) => this.#roster.get(sessionId)?.spectator === false);
  }

  /** Runs code that reaches the mode. An exception there ends this room and no other. */
  readonly #guard = (action: () => void): void => {
    if (this.#ending) return;
    try {
      action();
    } catch (error) {
      this.#reportFailure(error);
      void this.end("mode-failed");
    }
  };

  #reportFailure(err: unknown): void {
    this.host.metrics.modeFailures.inc();
    this.log.error({ err, mode: this.#options.mode }, "the mode failed, so its room is closing");
  }

  #metadataNow(): RoomMetadata {
    return metadataOf(this.#options, this.#match, this.state, this.#roster.seats(false).hasRoom);
  }

  #publish(): void {
    void this.setMetadata(this.#metadataNow());
  }
}
