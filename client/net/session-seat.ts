import { type Client, CloseCode, type Room } from "@colyseus/sdk";
import { closeReasonOf } from "../../shared/protocol/close-codes.ts";
import { refusalOf } from "../../shared/protocol/refusals.ts";
import { RECONNECT_SECONDS } from "../../shared/protocol/room.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { SessionEnd, SessionStatus } from "./session.ts";

export type MatchRoom = Room<unknown, MatchState>;

export interface SeatOptions {
  client: Client;
  now(): number;
  /** Readies each new connection. The function that it resolves to is called once that connection is the seat's. */
  prepare(room: MatchRoom): Promise<() => void>;
  onStatus(status: SessionStatus): void;
  /** How long to try to take the seat up again. */
  reconnectSeconds?: number;
  /** False leaves `pingMs` at 0. */
  pings?: boolean;
}

/** Patches come at least 15 times a second, so a socket this quiet is dead even if it has not said so. */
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
export const LOAD_MS = 30_000;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export function withTimeout<T>(ms: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("the server did not answer in time")), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Keeps a seat in a room through dropped and half-open connections. */
export class Seat {
  /** The latest connection that got as far as its first state. */
  room!: MatchRoom;
  status: SessionStatus = "connected";
  closeReason: SessionEnd | undefined;
  pingMs = 0;
  token = "";
  readonly #options: SeatOptions;
  #adopting: Promise<void> | undefined;
  #quietWatches = 0;
  #watches = 0;
  #watchdog: ReturnType<typeof setInterval> | undefined;

  constructor(options: SeatOptions) {
    this.#options = options;
  }

  /** Takes up the first connection. */
  async open(room: MatchRoom): Promise<void> {
    await this.#adopt(room, LOAD_MS);
    this.#watchdog = setInterval(() => this.#watch(), WATCH_MS);
  }

  /** A patch has come. */
  heard(): void {
    this.#quietWatches = 0;
  }

  async leave(): Promise<void> {
    const connected = this.status === "connected";
    this.#close("left");
    if (connected) await release(this.room);
  }

  async #adopt(room: MatchRoom, limitMs: number): Promise<void> {
    // The last token is spent from here on, whether or not the state arrives.
    this.token = room.reconnectionToken;
    // The SDK's own retries keep a stale view and input buffer, and never notice a half-open socket.
    room.reconnection.enabled = false;
    const closed = new Promise<never>((_, reject) => {
      room.onLeave((code) => {
        reject(Object.assign(new Error(`the room closed: ${closeReasonOf(code) ?? `code ${code}`}`), { code }));
        if (room === this.room) this.#dropped(code);
      });
    });
    const begin = await withTimeout(limitMs, Promise.race([this.#options.prepare(room), closed])).catch((error) => {
      room.connection.close();
      throw error;
    });
    this.room = room;
    this.heard();
    room.onStateChange(() => room === this.room && this.heard());
    begin();
  }

  /** Counts its own runs, not time, so that waking from a sleep does not look like silence. */
  #watch(): void {
    if (this.status !== "connected") return;
    if (++this.#quietWatches * WATCH_MS > SILENCE_MS) {
      this.room.connection.close();
      this.#dropped(undefined);
    } else if (this.#options.pings !== false && this.#watches++ % WATCHES_PER_PING === 0) {
      this.room.ping((ms) => {
        this.pingMs = ms;
      });
    }
  }

  #dropped(code: number | undefined): void {
    if (this.status !== "connected") return;
    const reason = closeReasonOf(code);
    if (reason) this.#close(reason);
    else void this.#reconnect(code === CloseCode.WITH_ERROR ? YIELD_MS : 0);
  }

  async #reconnect(firstWaitMs: number): Promise<void> {
    const dropped = this.room;
    const deadlineMs = this.#options.now() + (this.#options.reconnectSeconds ?? RECONNECT_SECONDS) * 1000;
    const wanted = (): boolean => this.status === "reconnecting" && this.room === dropped;
    let unanswered = 0;
    this.#setStatus("reconnecting");
    await sleep(firstWaitMs);
    for (let failures = 0; wanted(); failures++) {
      // Only an attempt begun after the deadline is the last, so a sleep in the middle costs no chance.
      const last = this.#options.now() >= deadlineMs;
      try {
        unanswered++;
        await withTimeout(
          ATTEMPT_MS,
          this.#resume().finally(() => unanswered--),
        );
      } catch (error) {
        // A slow attempt may have spent the token and yet succeed, so a refusal counts only when none is left.
        const ending = unanswered === 0 ? endingOf(error) : undefined;
        if (wanted() && (ending || last)) this.#close(this.room.state?.closing ? "server-closing" : (ending ?? "lost"));
        if (wanted()) await sleep(backoffMs(failures));
        // Another attempt would take the seat from one that is only waiting for its state.
        await this.#adopting?.catch(() => {});
      }
    }
  }

  /** One attempt to take up the seat. It counts whenever it succeeds, even after it has been given up on. */
  async #resume(): Promise<void> {
    const room = (await this.#options.client.reconnect<MatchState>(this.token)) as MatchRoom;
    this.#adopting = this.#adopt(room, RELOAD_MS);
    await this.#adopting;
    if (this.status === "closed") await release(room);
    else this.#setStatus("connected");
  }

  #close(reason: SessionEnd): void {
    if (this.status === "closed") return;
    clearInterval(this.#watchdog);
    this.closeReason = reason;
    this.#setStatus("closed");
  }

  #setStatus(status: SessionStatus): void {
    this.status = status;
    this.#options.onStatus(status);
  }
}

/** The jitter keeps a room's clients from all coming back at once. */
function backoffMs(failures: number): number {
  const longestMs = Math.min(RETRY_MS * 2 ** failures, MAX_RETRY_MS);
  return longestMs * (0.5 + Math.random() / 2);
}

/** Why a failed attempt ends the seat, where no retry can change the answer. */
function endingOf(error: unknown): SessionEnd | undefined {
  if (refusalOf(error)?.reason === "resume-failed") return "resume-failed";
  const { code } = error as { code?: number };
  const refused = typeof code === "number" && code >= 400 && code < 500 && code !== 408 && code !== 429;
  return refused ? "lost" : closeReasonOf(code);
}

export async function release(room: MatchRoom): Promise<void> {
  await withTimeout(SILENCE_MS, room.leave()).catch(() => room.connection.close());
}
