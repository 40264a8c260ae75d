import { randomBytes } from "node:crypto";
import type { Socket } from "node:net";
import { Client, Protocol, type Room } from "@colyseus/sdk";
import { WebSocket } from "ws";
import { ACK_AT, CLOCK_AT, type Receipt, TIMED_BIT } from "../shared/protocol/timed-frame.ts";
import type { Random } from "../shared/sequence/random.ts";
import { connectTapped, type TapListener } from "./frame-tap.ts";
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

// A whole binary message begins with this byte, and then its length, with the bit that says that it is masked.
const BINARY_FRAME = 0x82;
const MASKED = 0x80;
const MAX_SHORT_LENGTH = 125;

/** A short message's WebSocket frame. ws would draw a new mask for each, and write it in two parts. */
function framed(message: Uint8Array, mask: Buffer): Buffer {
  const frame = Buffer.allocUnsafe(6 + message.length);
  frame[0] = BINARY_FRAME;
  frame[1] = MASKED | message.length;
  for (let at = 0; at < 4; at++) frame[2 + at] = mask[at];
  for (let at = 0; at < message.length; at++) frame[6 + at] = message[at] ^ mask[at % 4];
  return frame;
}

/**
 * A welcome that keeps its reconnection token, names the serializer that does nothing, and has no handshake. From the
 * real one, the SDK would build a set of classes for each bot, which is most of a worker's memory.
 */
function withoutSchemas(welcome: Buffer): Buffer {
  const tokenEnd = 2 + welcome[1];
  return Buffer.concat([welcome.subarray(0, tokenEnd), Buffer.from("\x04none\x00")]);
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

/** An SDK client that makes each of its connections through a new link. */
export function linkedClient({ url, token }: Setup, makeLink: (events: Connection["events"]) => Link): Client {
  const client = new (class extends Client {
    protected override createRoom<State>(name: string) {
      let connection: Connection;
      // The SDK makes its connection and opens it in one call, so the transport is replaced as it is assigned.
      return Object.defineProperty(super.createRoom<State>(name), "connection", {
        get: () => connection,
        set(made: Connection) {
          connection = Object.assign(made, { transport: makeLink(made.events) });
        },
      });
    }
  })(url);
  if (token) client.http.authToken = token;
  return client;
}

export const linkOf = (room: Pick<Room, "connection">): Link => room.connection.transport as Link;

/**
 * One of a bot's WebSockets, under the SDK. It adds the delay, and it measures from frame headers alone,
 * so that bots that decode nothing are measured like the rest.
 */
export class Link implements Transport, TapListener {
  /** Whether state frames go on to the SDK. */
  decodes = true;
  /** Called for each patch, once the SDK has had it. */
  onPatch: ((receipt: Receipt | undefined) => void) | undefined;
  /** When the first state came, and the last state or patch. */
  firstStateAtMs = Number.NaN;
  lastPatchAtMs = Number.NaN;
  /** The numbers of the last input sent, and of the last that the server has used. */
  sent = 0;
  acked = 0;
  /** Settles with the first state. */
  readonly ready: Promise<void>;
  readonly #meter: { tally: Tally };
  readonly #events: Connection["events"];
  readonly #up: Lane | undefined;
  readonly #down: Lane | undefined;
  readonly #sentAtMs = new Float64Array(REMEMBERED_INPUTS);
  readonly #mask = randomBytes(4);
  #socket: WebSocket | undefined;
  #tcp: Socket | undefined;
  #onReady!: () => void;

  constructor({ delayMs, jitterMs }: Setup, random: Random, meter: { tally: Tally }, events: Connection["events"]) {
    this.#meter = meter;
    this.#events = events;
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

  connect(url: string): void {
    const tcp = connectTapped(url, this);
    const socket = new WebSocket(url, {
      perMessageDeflate: false,
      handshakeTimeout: HANDSHAKE_MS,
      createConnection: () => tcp,
    });
    this.#tcp = tcp;
    const down = this.#down;
    this.#socket = socket;
    socket.on("message", (frame: Buffer) => this.take(frame, 0, frame.length));
    socket.on("error", ({ message }) => this.#events.onerror?.({ code: 1006, reason: message }));
    socket.on("close", (code, reason) => {
      const closed = (): void => this.#events.onclose?.({ code, reason: String(reason) });
      if (down) down.push(closed);
      else closed();
    });
  }

  take(bytes: Buffer, start: number, end: number): void {
    if (this.#down) {
      const copy = Buffer.from(bytes.subarray(start, end));
      this.#down.push(() => this.#receive(copy, 0, copy.length));
    } else {
      this.#receive(bytes, start, end);
    }
  }

  send(message: Uint8Array): void {
    if (message[0] === Protocol.ROOM_INPUT_RELIABLE) {
      this.#sentAtMs[++this.sent % REMEMBERED_INPUTS] = performance.now();
      this.#meter.tally.inputs++;
    }
    if (this.#up) {
      // The SDK writes its next message over this one.
      const copy = Buffer.from(message);
      this.#up.push(() => this.#write(copy));
    } else {
      this.#write(message);
    }
  }

  sendUnreliable(message: Uint8Array): void {
    this.send(message);
  }

  close(): void {
    this.#socket?.terminate();
  }

  #write(message: Uint8Array): void {
    if (!this.isOpen) return;
    if (message.length <= MAX_SHORT_LENGTH) this.#tcp?.write(framed(message, this.#mask));
    else this.#socket?.send(message);
  }

  #receive(bytes: Buffer, start: number, end: number): void {
    const { tally } = this.#meter;
    const code = bytes[start] & CODE_BITS;
    const isState = code === Protocol.ROOM_STATE || code === Protocol.ROOM_STATE_PATCH;
    const nowMs = performance.now();
    tally.bytes += end - start;
    if (this.decodes || !isState) {
      const frame = bytes.subarray(start, end);
      const stateless = code === Protocol.JOIN_ROOM && !this.decodes;
      this.#events.onmessage?.({ data: stateless ? withoutSchemas(frame) : frame });
    }
    if (code === Protocol.ROOM_STATE) {
      this.firstStateAtMs = this.lastPatchAtMs = nowMs;
      this.#onReady();
    } else if (code === Protocol.ROOM_STATE_PATCH) {
      record(tally.patchGapMs, nowMs - this.lastPatchAtMs);
      this.lastPatchAtMs = nowMs;
      const receipt = bytes[start] & TIMED_BIT ? this.#readReceipt(bytes, start, nowMs) : undefined;
      this.onPatch?.(receipt);
    }
  }

  #readReceipt(bytes: Buffer, start: number, nowMs: number): Receipt {
    const ack = Math.min(bytes.readUInt32LE(start + ACK_AT), this.sent);
    // An input too old to be remembered is timed as the oldest that is.
    const oldest = this.sent - REMEMBERED_INPUTS + 1;
    while (this.acked < ack)
      record(this.#meter.tally.ackMs, nowMs - this.#sentAtMs[Math.max(++this.acked, oldest) % REMEMBERED_INPUTS]);
    return { ack, clockMs: bytes.readUInt32LE(start + CLOCK_AT) };
  }
}
