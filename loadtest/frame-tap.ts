// Reading a patch through Node's streams and ws costs as much again as the system call, and patches are nearly all that
// a bot gets. So whole binary messages are taken straight from the socket's buffer, and ws is given the rest.
import { connect, isIP, type Socket, type TcpNetConnectOpts } from "node:net";
import { connect as connectSecurely } from "node:tls";

const BINARY_FRAME = 0x82;
/** In place of a length, these say that the next two bytes hold it, or the next eight. */
const [TWO_BYTE_LENGTH, EIGHT_BYTE_LENGTH] = [126, 127];
const END_OF_HEADERS = "\r\n\r\n";

/** Every socket of a worker is read into this. */
const readBuffer = Buffer.alloc(65_536);

export interface TapListener {
  /** Until the handshake is done, everything goes to ws. */
  readonly isOpen: boolean;
  /** The bytes are overwritten once this returns. */
  take(bytes: Buffer, start: number, end: number): void;
}

/** Follows the frames in a server's bytes. If it loses its place, ws gets everything from then on. */
export class FrameTap {
  readonly #listener: TapListener;
  readonly #forward: (bytes: Buffer) => void;
  #pastHeaders = false;
  /** What is still to come of a frame that ws is being given. */
  #owedBytes = 0;

  constructor(listener: TapListener, forward: (bytes: Buffer) => void) {
    this.#listener = listener;
    this.#forward = forward;
  }

  read(bytes: Buffer, length: number): void {
    if (!this.#pastHeaders) {
      const end = bytes.subarray(0, length).indexOf(END_OF_HEADERS);
      this.#pastHeaders = true;
      this.#owedBytes = end < 0 ? Number.POSITIVE_INFINITY : end + END_OF_HEADERS.length;
    }
    // Whatever follows something for ws in one read goes to ws too, which keeps the order.
    let forwardFrom = this.#owedBytes > 0 ? 0 : length;
    let at = this.#owedBytes;
    while (at < length) {
      const mark = at + 1 < length ? bytes[at + 1] : EIGHT_BYTE_LENGTH;
      const start = at + headerBytes(mark);
      const end = start <= length ? start + payloadBytes(bytes, at, mark) : Number.POSITIVE_INFINITY;
      const whole = bytes[at] === BINARY_FRAME && end <= length;
      if (whole && at < forwardFrom && this.#listener.isOpen) this.#listener.take(bytes, start, end);
      else forwardFrom = Math.min(forwardFrom, at);
      at = end;
    }
    this.#owedBytes = at - length;
    if (forwardFrom < length) this.#forward(Buffer.from(bytes.subarray(forwardFrom, length)));
  }
}

function headerBytes(mark: number): number {
  if (mark === EIGHT_BYTE_LENGTH) return 10;
  return mark === TWO_BYTE_LENGTH ? 4 : 2;
}

function payloadBytes(bytes: Buffer, frameAt: number, mark: number): number {
  if (mark === EIGHT_BYTE_LENGTH) return Number(bytes.readBigUInt64BE(frameAt + 2));
  return mark === TWO_BYTE_LENGTH ? bytes.readUInt16BE(frameAt + 2) : mark;
}

/** Opens the connection for a WebSocket at `url`, with a tap on it. */
export function connectTapped(url: string, listener: TapListener): Socket {
  const { protocol, hostname, port } = new URL(url);
  const secure = protocol === "wss:";
  const host = hostname.replace(/^\[|\]$/g, "");
  const tap = new FrameTap(listener, (bytes) => socket.push(bytes));
  const callback = (length: number): boolean => {
    tap.read(readBuffer, length);
    return true;
  };
  const options: TcpNetConnectOpts = {
    host,
    port: Number(port) || (secure ? 443 : 80),
    onread: { buffer: readBuffer, callback },
  };
  const socket: Socket = secure
    ? connectSecurely({ ...options, servername: isIP(host) ? "" : host })
    : connect(options);
  return socket;
}
