import { Client, CloseCode, type Room } from "@colyseus/sdk";
import type { GameMap } from "../../shared/map/game-map.ts";
import { unpackMap } from "../../shared/map/pack.ts";
import { type CloseReason, closeReasonOf } from "../../shared/protocol/close-codes.ts";
import { finishPatch } from "../../shared/protocol/finish-patch.ts";
import { type SentInput, SHORT_MOTION } from "../../shared/protocol/input.ts";
import { type RefusalReason, refusalOf } from "../../shared/protocol/refusals.ts";
import { type JoinOptions, type Messages, RECONNECT_SECONDS, ROOM_NAME } from "../../shared/protocol/room.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { CustomMove } from "../../shared/sim/custom-move.ts";
import { Space } from "../../shared/space/space.ts";
import type { Frame } from "./frame.ts";
import { type ControlSource, Scene } from "./scene.ts";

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
  /** The most patches a second to take. Default 30, which a small room gives; 15 saves data. */
  patchRate?: 15 | 30;
}

export type SessionStatus = "connected" | "reconnecting" | "closed";

type PayloadOf<Type> = Type extends keyof Messages
  ? Messages[Type] extends undefined
    ? []
    : [Messages[Type]]
  : [data?: unknown];

type MatchRoom = Room<unknown, MatchState>;

/** Patches come 15 times a second, so a socket this quiet is dead even if it has not said so. */
const SILENCE_MS = 4000;
const WATCH_MS = 500;
const WATCHES_PER_PING = 4;
const RETRY_MS = 250;
const MAX_RETRY_MS = 2000;
/** Colyseus closes a socket `WITH_ERROR` when another presents its token. This lets that one win the seat. */
const YIELD_MS = 2000;
/** An attempt may be stuck on a dead keep-alive connection, so after this long another is made beside it. */
const ATTEMPT_MS = 2500;
/** Time for the full state after a reconnection. */
const RELOAD_MS = 8000;
/** Time for the full state and the map, which may be large. */
const LOAD_MS = 30_000;
/** A first state that takes longer is more likely large than far away. */
const MAX_GUESSED_ROUND_TRIP_MS = 300;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

function withTimeout<T>(ms: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("the server did not answer in time")), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A seat in a room, kept through dropped connections. Make one with `connect`. */
export class Session {
  /** Called when `status` changes. */
  onStatus: ((status: SessionStatus) => void) | undefined;
  /** Called when the server turns down a message. The session goes on. */
  onRefusal: ((refusal: { reason: RefusalReason; detail: string }) => void) | undefined;
  readonly #move: CustomMove | undefined;
  readonly #client: Client;
  readonly #now: () => number;
  #room!: MatchRoom;
  #scene!: Scene;
  #status: SessionStatus = "connected";
  #closeReason: Session["closeReason"];
  #pingMs = 0;
  #token = "";
  #adopting: Promise<void> | undefined;
  #watching: string | undefined;
  #quietWatches = 0;
  #watches = 0;
  #watchdog: ReturnType<typeof setInterval> | undefined;

  private constructor(client: Client, now: () => number, move: CustomMove | undefined) {
    this.#move = move;
    this.#client = client;
    this.#now = now;
  }

  /** @internal */
  static async open(client: Client, room: MatchRoom, now: () => number, move?: CustomMove): Promise<Session> {
    const session = new Session(client, now, move);
    await session.#adopt(room, LOAD_MS);
    session.#watchdog = setInterval(() => session.#watch(), WATCH_MS);
    return session;
  }

  get status(): SessionStatus {
    return this.#status;
  }

  /** Why it closed. `lost` means that the seat could not be taken up again in time. */
  get closeReason(): CloseReason | "lost" | undefined {
    return this.#closeReason;
  }

  /** The round trip, in milliseconds. */
  get pingMs(): number {
    return this.#pingMs;
  }

  /** Replaced after each reconnection. */
  get scene(): Scene {
    return this.#scene;
  }

  /** The local player's key in `state.players`. */
  get id(): string {
    return this.#room.sessionId;
  }

  get roomId(): string {
    return this.#room.roomId;
  }

  /** Changes with each reconnection. Store it, and pass it as `resume` after a reload. */
  get reconnectionToken(): string {
    return this.#token;
  }

  /** The synced state as of the last patch. */
  get state(): MatchState {
    return this.#room.state;
  }

  /** Sends the inputs that are due, and returns what to draw. Call it for every frame. */
  frame(nowMs: number, controls?: ControlSource): Frame {
    return this.#scene.frame(nowMs, controls);
  }

  /** Sends one of the room's own messages, or one of the mode's. While the session is reconnecting, it is lost. */
  send<Type extends string>(type: Type, ...[payload]: PayloadOf<Type>): void {
    if (type === "watch") this.#watching = payload as string;
    if (this.#status === "connected") this.#room.send(type, payload);
  }

  /** Gives up the seat. */
  async leave(): Promise<void> {
    const connected = this.#status === "connected";
    this.#close("left");
    if (connected) await release(this.#room);
  }

  async #adopt(room: MatchRoom, limitMs: number): Promise<void> {
    // The last token is spent from here on, whether or not the state arrives.
    this.#token = room.reconnectionToken;
    // The SDK's own retries keep a stale view and input buffer, and never notice a half-open socket.
    room.reconnection.enabled = false;
    const input = room.input<SentInput>();
    // The first state answers the SDK's confirmation of the join, which has just left.
    const confirmedAtMs = this.#now();
    let roundTripMs = 0;
    room.onStateChange.once(() => {
      roundTripMs = Math.min(this.#now() - confirmedAtMs, MAX_GUESSED_ROUND_TRIP_MS);
    });
    room.onStateChange(finishPatch);
    room.send(SHORT_MOTION);
    room.onError((_code, message) => {
      const refusal = refusalOf({ message });
      if (refusal) this.onRefusal?.(refusal);
    });
    const closed = new Promise<never>((_, reject) => {
      room.onLeave((code) => {
        reject(Object.assign(new Error(`the room closed: ${closeReasonOf(code) ?? `code ${code}`}`), { code }));
        if (room === this.#room) this.#dropped(code);
      });
    });
    const map = await withTimeout(limitMs, Promise.race([this.#loadMap(room), closed])).catch((error) => {
      room.connection.close();
      throw error;
    });
    const send = (sent: SentInput): number => {
      Object.assign(input.data, sent);
      return this.#status === "connected" && room === this.#room ? input.send() : 0;
    };
    const local = { id: room.sessionId, send, roundTripMs };
    const rules = JSON.parse(room.state.rules);
    const scene = new Scene({ map, rules, local, move: this.#move, previous: this.#scene });
    const receive = (): void => {
      if (room === this.#room) this.#quietWatches = 0;
      scene.receive(room.state, { ack: input.lastProcessed, clockMs: room.clock.lastServerTime() }, this.#now());
    };
    this.#room = room;
    this.#scene = scene;
    room.onStateChange(receive);
    receive();
    if (this.#watching !== undefined) room.send("watch", this.#watching);
  }

  async #loadMap(room: MatchRoom): Promise<GameMap> {
    if (!room.state?.map?.width) await new Promise((resolve) => room.onStateChange.once(resolve));
    if (this.#scene) return this.#scene.map;
    const { map } = room.state;
    const bounds = { name: map.name, space: new Space(map) };
    return map.hasTerrain
      ? { ...unpackMap(await room.request("map", undefined, { timeout: LOAD_MS })), ...bounds }
      : { ...bounds, terrain: null };
  }

  /** Counts its own runs, not time, so that waking from a sleep does not look like silence. */
  #watch(): void {
    if (this.#status !== "connected") return;
    if (++this.#quietWatches * WATCH_MS > SILENCE_MS) {
      this.#room.connection.close();
      this.#dropped(undefined);
    } else if (this.#watches++ % WATCHES_PER_PING === 0) {
      this.#room.ping((ms) => {
        this.#pingMs = ms;
      });
    }
  }

  #dropped(code: number | undefined): void {
    if (this.#status !== "connected") return;
    const reason = closeReasonOf(code);
    if (reason) this.#close(reason);
    else void this.#reconnect(code === CloseCode.WITH_ERROR ? YIELD_MS : 0);
  }

  async #reconnect(firstWaitMs: number): Promise<void> {
    const dropped = this.#room;
    const deadlineMs = this.#now() + RECONNECT_SECONDS * 1000;
    const wanted = (): boolean => this.#status === "reconnecting" && this.#room === dropped;
    let unanswered = 0;
    this.#setStatus("reconnecting");
    await sleep(firstWaitMs);
    for (let failures = 0; wanted(); failures++) {
      // Only an attempt begun after the deadline is the last, so a sleep in the middle costs no chance.
      const last = this.#now() >= deadlineMs;
      try {
        unanswered++;
        await withTimeout(
          ATTEMPT_MS,
          this.#resume().finally(() => unanswered--),
        );
      } catch (error) {
        // A slow attempt may have spent the token and yet succeed, so a refusal counts only when none is left.
        const ending = unanswered === 0 ? endingOf(error) : undefined;
        if (wanted() && (ending || last)) this.#close(this.state.closing ? "server-closing" : (ending ?? "lost"));
        if (wanted()) await sleep(backoffMs(failures));
        // Another attempt would take the seat from one that is only waiting for its state.
        await this.#adopting?.catch(() => {});
      }
    }
  }

  /** One attempt to take up the seat. It counts whenever it succeeds, even after it has been given up on. */
  async #resume(): Promise<void> {
    const room = (await this.#client.reconnect<MatchState>(this.#token)) as MatchRoom;
    this.#adopting = this.#adopt(room, RELOAD_MS);
    await this.#adopting;
    if (this.#status === "closed") await release(room);
    else this.#setStatus("connected");
  }

  #close(reason: CloseReason | "lost"): void {
    if (this.#status === "closed") return;
    clearInterval(this.#watchdog);
    this.#closeReason = reason;
    this.#setStatus("closed");
  }

  #setStatus(status: SessionStatus): void {
    this.#status = status;
    this.onStatus?.(status);
  }
}

/** The jitter keeps a room's clients from all coming back at once. */
function backoffMs(failures: number): number {
  const longestMs = Math.min(RETRY_MS * 2 ** failures, MAX_RETRY_MS);
  return longestMs * (0.5 + Math.random() / 2);
}

/** Why a failed attempt ends the session, where no retry can change the answer. */
function endingOf(error: unknown): Session["closeReason"] {
  const { code } = error as { code?: number };
  const refused = typeof code === "number" && code >= 400 && code < 500 && code !== 408 && code !== 429;
  return refused ? "lost" : closeReasonOf(code);
}

async function release(room: MatchRoom): Promise<void> {
  await withTimeout(SILENCE_MS, room.leave()).catch(() => room.connection.close());
}

/**
 * Joins a room on the server at `url`, and resolves once there is something to draw.
 * When the server refuses, the error's message is the reason, a colon and a sentence.
 */
export async function connect(url: string, options: ConnectOptions = {}): Promise<Session> {
  const { roomId, create, resume, token, move, now = () => performance.now(), patchRate = 30, ...rest } = options;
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
  return Session.open(client, room, now, move);
}
