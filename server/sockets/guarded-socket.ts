import type { Socket } from "node:net";
import { WebSocket } from "ws";
import { Refusal } from "../guards/refusal.ts";
import type { DropReason } from "../metrics.ts";
import { writeDirectly } from "./direct-write.ts";
import { type FrameKind, kindOf, refusalFor, splitRing, splitType } from "./frames.ts";

/** Four times what a mode's message may be, so that one a little too long is refused by name. */
export const MAX_MESSAGE_BYTES = 4096;
/** Over sixteen times what a client needs. */
const INPUTS_PER_SECOND = 500;
/** A stall on either side delivers several seconds' worth at once. */
const BURST = 5 * INPUTS_PER_SECOND;
/** What any frame other than an input counts as. */
const OTHER_COST = 10;
/** Unsent bytes, besides the largest one message: the full state or the map. */
const MAX_BUFFERED_BYTES = 1_000_000;
/** With a ping every 3 s, a client has 9 to 12 s to answer. */
const MAX_UNANSWERED_PINGS = 3;

// A whole binary message begins with this byte, then its length, or the mark for a length of two bytes.
const BINARY_FRAME = 0x82;
const TWO_BYTE_LENGTH = 126;

const MAX_TWO_BYTE_LENGTH = 0xffff;

/** One frame at a time is put together here. */
const outgoing = Buffer.alloc(4 + MAX_TWO_BYTE_LENGTH);

/** Returns the frame's length. */
function writeFrame(data: Uint8Array): number {
  const headerBytes = data.length < TWO_BYTE_LENGTH ? 2 : 4;
  outgoing[0] = BINARY_FRAME;
  outgoing[1] = Math.min(data.length, TWO_BYTE_LENGTH);
  if (headerBytes === 4) outgoing.writeUInt16BE(data.length, 2);
  outgoing.set(data, headerBytes);
  return headerBytes + data.length;
}

export interface SocketGuard {
  /** The socket broke a rule. It is heard no more, and must be closed. */
  drop(reason: DropReason, error?: unknown): void;
  /** An input's changed fields. Only one from a ring has a number. */
  input(fields: Buffer, number?: number): void;
  /** A message that may be the mode's. Its payload is unchecked MessagePack. */
  message(type: string, payload: Buffer): Refusal | undefined;
  askForShortMotion(): void;
  /** A message larger than any before went out. */
  sentLarge(bytes: number): void;
}

/** A client's socket, which passes on only well-formed frames at a bounded rate, and queues a bounded amount. */
export class GuardedSocket extends WebSocket {
  /** Until it is set, and after a drop, nothing that the client sends is passed on. */
  guard: SocketGuard | undefined;
  /** The connection under it. */
  tcp: Socket | undefined;
  /** Those that its connection's own count lacks. */
  bytesWrittenDirectly = 0;
  #credit = BURST;
  #creditedAtMs = performance.now();
  #largestSent = 0;
  #unansweredPings = 0;
  #joined = false;
  #askedForMap = false;

  /** Every listener, Colyseus's included, hears of a frame through here. */
  override emit(event: string | symbol, ...args: unknown[]): boolean {
    if (event === "message") return this.#receive(args[0] as Buffer, args[1] as boolean);
    // ws reports frames that are too long or break the WebSocket protocol, and closes the socket itself.
    if (event === "error") return this.#drop("bad-message");
    if (event === "ping" || event === "pong") this.#afford(OTHER_COST);
    if (event === "ping" && this.guard) this.pong(args[0]);
    // A client that never confirms its join would hold a seat while changes to its view pile up unsent.
    if (event === "pong" && this.#joined) this.#unansweredPings = 0;
    return super.emit(event, ...args);
  }

  /** It copies `data`, so the caller may write over it. */
  override send(data: Uint8Array, options?: object, done?: (error?: Error) => void): void {
    if (data.length > this.#largestSent) {
      this.guard?.sentLarge(data.length);
      this.#largestSent = data.length;
    }
    // ws writes a header and a body between a cork and an uncork, and one write costs less. With no compression,
    // ws queues nothing of its own that this could overtake.
    if (this.tcp && !done && data.length <= MAX_TWO_BYTE_LENGTH && this.readyState === WebSocket.OPEN) {
      const length = writeFrame(data);
      const written = writeDirectly(this.tcp, outgoing, 0, length);
      this.bytesWrittenDirectly += written;
      if (written === length) return;
      this.tcp.write(Buffer.from(outgoing.subarray(written, length)));
    } else {
      super.send(Buffer.from(data), options ?? {}, done);
    }
    if (this.bufferedAmount > MAX_BUFFERED_BYTES + this.#largestSent) this.#drop("not-reading");
  }

  heartbeat(): void {
    if (this.#unansweredPings++ >= MAX_UNANSWERED_PINGS) this.#drop("not-reading");
    else this.ping();
  }

  #receive(frame: Buffer, binary: boolean): boolean {
    if (!this.guard) return false;
    const kind = binary ? kindOf(frame) : undefined;
    if (!kind) return this.#drop("bad-message");
    if (!this.#afford(kind === "input" || kind === "ring" ? 1 : OTHER_COST)) return false;
    try {
      const refusal = this.#pass(this.guard, kind, frame);
      if (refusal) this.send(refusalFor(frame, refusal));
      return !refusal;
    } catch (error) {
      return this.#drop("bad-message", error);
    }
  }

  #pass(guard: SocketGuard, kind: FrameKind, frame: Buffer): Refusal | undefined {
    switch (kind) {
      case "input":
        return void guard.input(frame.subarray(1));
      case "ring":
        return void this.#passRing(guard, frame);
      case "shortMotion":
        return void guard.askForShortMotion();
      case "message": {
        const message = splitType(frame.subarray(1));
        if (!message || !this.#joined) return new Refusal("bad-request", "A message must wait until the join is done.");
        return guard.message(message.type, message.payload);
      }
      // A client written for a later release may know more messages, and can play without them.
      case "unknown":
        return new Refusal("bad-request", "There is no such message, or its payload is wrong.");
      case "map":
        if (this.#askedForMap) return new Refusal("bad-request", "The map is sent once to each connection.");
        this.#askedForMap = true;
        break;
      case "joined":
        this.#joined = true;
        break;
    }
    return void super.emit("message", frame, true);
  }

  #passRing(guard: SocketGuard, frame: Buffer): void {
    const { firstNumber = 0, inputs = [] } = splitRing(frame) ?? {};
    if (!this.#afford(inputs.length)) return;
    for (const [at, fields] of inputs.entries()) guard.input(fields, firstNumber + at);
  }

  /** Reads the clock only when the credit runs out, which keeps it off the path of nearly every input. */
  #afford(cost: number): boolean {
    this.#credit -= cost;
    if (this.#credit >= 0) return true;
    const nowMs = performance.now();
    this.#credit += Math.min(BURST, ((nowMs - this.#creditedAtMs) / 1000) * INPUTS_PER_SECOND);
    this.#creditedAtMs = nowMs;
    return this.#credit >= 0 || this.#drop("too-many-messages");
  }

  #drop(reason: DropReason, error?: unknown): false {
    const { guard } = this;
    this.guard = undefined;
    guard?.drop(reason, error);
    return false;
  }
}
