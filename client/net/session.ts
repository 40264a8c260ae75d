import { Client } from "@colyseus/sdk";
import type { CloseReason } from "../../shared/protocol/close-codes.ts";
import { finishPatch } from "../../shared/protocol/finish-patch.ts";
import { type SentInput, SHORT_MOTION } from "../../shared/protocol/input.ts";
import { type RefusalReason, refusalOf } from "../../shared/protocol/refusals.ts";
import { type JoinOptions, type Messages, ROOM_NAME } from "../../shared/protocol/room.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { CustomMove } from "../../shared/sim/custom-move.ts";
import type { Rules } from "../../shared/sim/rules.ts";
import type { Frame } from "./frame.ts";
import { ModeEvents } from "./mode-events.ts";
import { type ControlSource, Scene } from "./scene.ts";
import { firstState, loadMap } from "./session-map.ts";
import { LOAD_MS, type MatchRoom, release, Seat, type SeatOptions, withTimeout } from "./session-seat.ts";

export type SessionStatus = "connected" | "reconnecting" | "closed";
export type SessionEnd = CloseReason | "lost" | "resume-failed";

export interface ConnectOptions extends JoinOptions {
  /** Join this room. Without it, quick play. */
  roomId?: string;
  /** Make a new room; `private: true` implies it. */
  create?: boolean;
  /** A `reconnectionToken` from an earlier session, to take up its seat after a reload. */
  resume?: string;
  /** The signed token that a host with a secret asks for. */
  token?: string;
  /** The clock that `frame` is called by, in milliseconds. Default `performance.now`. */
  now?: () => number;
  /** The function of the mode's custom movement. Without it, the local player is interpolated and not predicted. */
  move?: CustomMove;
  /** @internal For the stock page, which learns the mode only from the first state. It is asked once. */
  loadMove?: (rules: Rules) => Promise<CustomMove | undefined>;
  /** The most patches a second to take. Default 30, which a small room gives; 15 saves data. */
  patchRate?: 15 | 30;
}

type PayloadOf<Type> = Type extends keyof Messages
  ? Messages[Type] extends undefined
    ? []
    : [Messages[Type]]
  : [data?: unknown];

/** @internal */
export type SessionOptions = Pick<SeatOptions, "client" | "now" | "reconnectSeconds"> &
  Pick<ConnectOptions, "move" | "loadMove">;

/** A first state that takes longer is more likely large than far away. */
const MAX_GUESSED_ROUND_TRIP_MS = 300;

/** A seat in a room, kept through dropped connections. Make one with `connect`. */
export class Session {
  /** Called when `status` changes. */
  onStatus: ((status: SessionStatus) => void) | undefined;
  /** Called when the server turns down a message. The session goes on. */
  onRefusal: ((refusal: { reason: RefusalReason; detail: string }) => void) | undefined;
  readonly #options: SessionOptions;
  readonly #seat: Seat;
  #scene!: Scene;
  #move: Promise<CustomMove | undefined> | undefined;
  #watching: string | undefined;

  private constructor(options: SessionOptions) {
    this.#options = options;
    this.#seat = new Seat({
      ...options,
      prepare: (room) => this.#prepare(room),
      onStatus: (status) => this.onStatus?.(status),
    });
  }

  /** @internal */
  static async open(room: MatchRoom, options: SessionOptions): Promise<Session> {
    const session = new Session(options);
    await session.#seat.open(room);
    return session;
  }

  get status(): SessionStatus {
    return this.#seat.status;
  }

  /**
   * Why it closed. `lost` means that the seat could not be taken up again in time, and `resume-failed` that no server
   * could go on with the match.
   */
  get closeReason(): SessionEnd | undefined {
    return this.#seat.closeReason;
  }

  /** The round trip, in milliseconds. */
  get pingMs(): number {
    return this.#seat.pingMs;
  }

  /** Replaced after each reconnection. */
  get scene(): Scene {
    return this.#scene;
  }

  /** The local player's key in `state.players`. */
  get id(): string {
    return this.#seat.room.sessionId;
  }

  get roomId(): string {
    return this.#seat.room.roomId;
  }

  /** Changes with each reconnection. Store it, and pass it as `resume` after a reload. */
  get reconnectionToken(): string {
    return this.#seat.token;
  }

  /** @internal The present connection. */
  get room(): MatchRoom {
    return this.#seat.room;
  }

  /** The synced state as of the last patch. */
  get state(): MatchState {
    return this.#seat.room.state;
  }

  /** Sends the inputs that are due, and returns what to draw. Call it for every frame. */
  frame(nowMs: number, controls?: ControlSource): Frame {
    return this.#scene.frame(nowMs, controls);
  }

  /** Sends one of the room's own messages, or one of the mode's. While the session is reconnecting, it is lost. */
  send<Type extends string>(type: Type, ...[payload]: PayloadOf<Type>): void {
    if (type === "watch") this.#watching = payload as string;
    if (this.#seat.status === "connected") this.#seat.room.send(type, payload);
  }

  /** Gives up the seat. */
  leave(): Promise<void> {
    return this.#seat.leave();
  }

  async #prepare(room: MatchRoom): Promise<() => void> {
    const { now, loadMove } = this.#options;
    const input = room.input<SentInput>();
    room.onStateChange(finishPatch);
    // A mode's welcome may come while the map is still loading.
    const modeEvents = new ModeEvents();
    room.onStateChange((state) => modeEvents.receive(state, room.sessionId));
    room.send(SHORT_MOTION);
    room.onError((_code, message) => {
      const refusal = refusalOf({ message });
      if (refusal) this.onRefusal?.(refusal);
    });
    // The first state answers the SDK's confirmation of the join, which has just left.
    const confirmedAtMs = now();
    await firstState(room);
    const roundTripMs = Math.min(now() - confirmedAtMs, MAX_GUESSED_ROUND_TRIP_MS);
    const rules: Rules = JSON.parse(room.state.rules);
    this.#move ??= Promise.resolve(this.#options.move ?? loadMove?.(rules));
    const [map, move] = await Promise.all([this.#scene?.map ?? loadMap(room), this.#move]);
    const send = (sent: SentInput): number => {
      Object.assign(input.data, sent);
      return this.status === "connected" && room === this.#seat.room ? input.send() : 0;
    };
    return () => {
      const local = { id: room.sessionId, send, roundTripMs };
      const scene = new Scene({ map, rules, local, move, modeEvents, previous: this.#scene });
      const receive = (): void =>
        scene.receive(room.state, { ack: input.lastProcessed, clockMs: room.clock.lastServerTime() }, now());
      this.#scene = scene;
      room.onStateChange(receive);
      receive();
      if (this.#watching !== undefined) room.send("watch", this.#watching);
    };
  }
}

/**
 * Joins a room on the server at `url`, and resolves once there is something to draw.
 * When the server refuses, the error's message is the reason, a colon and a sentence.
 */
export async function connect(url: string, options: ConnectOptions = {}): Promise<Session> {
  const {
    roomId,
    create,
    resume,
    token,
    move,
    loadMove,
    now = () => performance.now(),
    patchRate = 30,
    ...rest
  } = options;
  const join = { ...rest, patchRate };
  const client = new Client(url);
  if (token) client.http.authToken = token;
  const enter = (): Promise<unknown> => {
    if (resume) return client.reconnect(resume);
    if (roomId) return client.joinById(roomId, join);
    return create || join.private ? client.create(ROOM_NAME, join) : client.joinOrCreate(ROOM_NAME, join);
  };
  const joining = enter() as Promise<MatchRoom>;
  const room = await withTimeout(LOAD_MS, joining).catch((error) => {
    // A seat that is granted after all would be held by nobody.
    joining.then(release, () => {});
    throw error;
  });
  return Session.open(room, { client, now, move, loadMove });
}
