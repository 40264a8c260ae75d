import { randomBytes } from "node:crypto";
import type { Socket } from "node:net";
import { Client, Protocol, type Room } from "@colyseus/sdk";
import { WebSocket } from "ws";
import { ACK_AT, TIMED_BIT } from "../shared/protocol/timed-frame.ts";
import type { Random } from "../shared/sequence/random.ts";
import { record } from "./histogram.ts";
import type { Setup } from "./plan.ts";
import type { Tally } from "./tally.ts";

type Connection = Room["connection"];
type Transport = Connection["transport"];

/** The bits of a frame's first byte that are its code. */
const CODE_BITS = 0x1f;
/** Eight seconds of inputs. */
const REMEMBERED_INPUTS = 256;
const HANDSHAKE_MS = 15_000;

/** An unchanged input is one byte. This is its whole WebSocket frame: binary, masked, of length 1. */
function unchangedInputFrame(): Buffer {
  const mask = randomBytes(4);
  return Buffer.of(0x82, 0x81, ...mask, Protocol.ROOM_INPUT_RELIABLE ^ mask[0]);
}

/** One direction of a slow network. Like TCP it keeps order, so a slow message holds up those behind it. */
class Lane {
  readonly #holdMs: () => number;
  readonly #queue: { dueMs: number; deliver: () => void }[] = [];

  constructor(holdMs: () => number) {
    this.#holdMs = holdMs;
  }

  push(deliver: () => void): void {
    const holdMs = this.#holdMs();
    if (this.#queue.push({ dueMs: performance.now() + holdMs, deliver }) === 1) setTimeout(this.#drain, holdMs);
  }

  readonly #drain = (): void => {
    const queue = this.#queue;
    while (queue.length > 0 && queue[0].dueMs <= performance.now()) {
      queue[0].deliver();
      queue.shift();
    }
    if (queue.length > 0) setTimeout(this.#drain, queue[0].dueMs - performance.now());
  };
}

/**
 * A bot's WebSocket, under the SDK. It adds the delay, and it measures from frame headers alone,
 * so that bots that decode nothing are measured like the rest.
 */
export class Link implements Transport {
  /** Whether state frames go on to the SDK. */
  decodes = true;
  /** When the first state came, and the last state or patch. */
  firstStateAtMs = Number.NaN;
  lastPatchAtMs = Number.NaN;
  /** Settles with the first state, or with the socket's closing before it. */
  readonly ready: Promise<void>;
  readonly #meter: { tally: Tally };
  readonly #up: Lane | undefined;
  readonly #down: Lane | undefined;
  readonly #sentAtMs = new Float64Array(REMEMBERED_INPUTS);
  #events: Connection["events"] = {};
  #socket: WebSocket | undefined;
  #tcp: Socket | undefined;
  readonly #unchangedInput = unchangedInputFrame();
  #onReady!: () => void;
  #sent = 0;
  #acked = 0;

  constructor({ delayMs, jitterMs }: Setup, random: Random, meter: { tally: Tally }) {
    this.#meter = meter;
    this.ready = new Promise((resolve) => {
      this.#onReady = resolve;
    });
    if (delayMs + jitterMs === 0) return;
    const holdMs = (): number => delayMs / 2 + random.between(0, jitterMs);
    this.#up = new Lane(holdMs);
    this.#down = new Lane(holdMs);
  }

  get isOpen(): boolean {
    return this.#socket?.readyState === WebSocket.OPEN;
  }

  /** An SDK client whose one room talks through this link. */
  client({ url, token }: Setup): Client {
    const adopt = (connection: Connection): Connection => {
      this.#events = connection.events;
      return Object.assign(connection, { transport: this });
    };
    const client = new (class extends Client {
      protected override createRoom<State>(name: string) {
        let connection: Connection;
        // The SDK makes its connection and opens it in one call, so the transport is replaced as it is assigned.
        return Object.defineProperty(super.createRoom<State>(name), "connection", {
          get: () => connection,
          set(made: Connection) {
            connection = adopt(made);
          },
        });
      }
    })(url);
    if (token) client.http.authToken = token;
    return client;
  }

  connect(url: string): void {
    const socket = new WebSocket(url, { perMessageDeflate: false, handshakeTimeout: HANDSHAKE_MS });
    const down = this.#down;
    this.#socket = socket;
    socket.on("message", down ? (frame: Buffer) => down.push(() => this.#receive(frame)) : this.#receive);
    socket.on("upgrade", (response) => {
      this.#tcp = response.socket;
    });
    socket.on("error", ({ message }) => this.#events.onerror?.({ code: 1006, reason: message }));
    socket.on("close", (code, reason) => {
      const closed = (): void => {
        this.#events.onclose?.({ code, reason: String(reason) });
        this.#onReady();
      };
      if (down) down.push(closed);
      else closed();
    });
  }

  send(frame: Uint8Array): void {
    const isInput = frame[0] === Protocol.ROOM_INPUT_RELIABLE;
    if (isInput) this.#sentAtMs[++this.#sent % REMEMBERED_INPUTS] = performance.now();
    if (!this.#up) {
      // Nearly all that a bot sends is this one frame, so it is made once.
      if (isInput && frame.length === 1 && this.isOpen) this.#tcp?.write(this.#unchangedInput);
      else this.#socket?.send(frame);
      return;
    }
    // The SDK writes its next frame over this one.
    const copy = Buffer.from(frame);
    this.#up.push(() => this.#socket?.send(copy));
  }

  sendUnreliable(frame: Uint8Array): void {
    this.send(frame);
  }

  close(): void {
    this.#socket?.terminate();
  }

  readonly #receive = (frame: Buffer): void => {
    const { tally } = this.#meter;
    const code = frame[0] & CODE_BITS;
    const isState = code === Protocol.ROOM_STATE || code === Protocol.ROOM_STATE_PATCH;
    tally.bytes += frame.length;
    if (isState) {
      const nowMs = performance.now();
      if (code === Protocol.ROOM_STATE) {
        this.firstStateAtMs = nowMs;
        this.#onReady();
      } else {
        record(tally.patchGapMs, nowMs - this.lastPatchAtMs);
      }
      this.lastPatchAtMs = nowMs;
      const ack = frame[0] & TIMED_BIT ? Math.min(frame.readUInt32LE(ACK_AT), this.#sent) : 0;
      // An input too old to be remembered is timed as the oldest that is.
      const oldest = this.#sent - REMEMBERED_INPUTS + 1;
      while (this.#acked < ack)
        record(tally.ackMs, nowMs - this.#sentAtMs[Math.max(++this.#acked, oldest) % REMEMBERED_INPUTS]);
    }
    if (this.decodes || !isState) this.#events.onmessage?.({ data: frame });
  };
}
