import { once } from "node:events";
import type { IncomingMessage, Server } from "node:http";
import type { Socket } from "node:net";
import { type Client, CloseCode, connectClientToRoom, createAuthContext, ServerError } from "@colyseus/core";
import { WebSocketClient } from "@colyseus/ws-transport";
import { type ServerOptions, WebSocketServer } from "ws";
import { CloseReason } from "../../shared/protocol/close-codes.ts";
import { SightView } from "../colyseus/sight-view.ts";
import { checkOrigin } from "../guards/origins.ts";
import { Refusal } from "../guards/refusal.ts";
import type { Host } from "../host.ts";
import type { DropReason } from "../metrics.ts";
import { InputChannel } from "../room/input-channel.ts";
import type { MatchRoom } from "../room/room.ts";
import { GuardedSocket, MAX_MESSAGE_BYTES } from "./guarded-socket.ts";

const HEARTBEAT_MS = 3000;
/** How long a socket has to answer a close. */
const CLOSE_TIMEOUT_MS = 1000;

/**
 * Takes WebSocket connections to their rooms. It stands in for Colyseus's `WebSocketTransport`, which has no limits,
 * pings every client in the same instant, echoes to strangers, and throws on a path that it cannot parse.
 */
export class Gateway {
  readonly #host: Host;
  /** Each open socket, with the function that adds its latest traffic to the metrics. */
  readonly #open = new Map<GuardedSocket, () => void>();
  readonly #server = new WebSocketServer<typeof GuardedSocket>({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    maxPayload: MAX_MESSAGE_BYTES,
    maxFragments: 16,
    closeTimeout: CLOSE_TIMEOUT_MS,
    WebSocket: GuardedSocket,
  } as ServerOptions<typeof GuardedSocket>);

  constructor(host: Host, http: Server) {
    this.#host = host;
    // Colyseus reads `WebSocket.OPEN` from the global when a client reconnects, and Node 20 has no such global.
    globalThis.WebSocket ??= Object.getPrototypeOf(GuardedSocket);
    http.on("upgrade", (request, tcp, head) => {
      this.#server.handleUpgrade(request, tcp, head, (socket) => void this.#accept(socket, request));
    });
  }

  /** Brings the byte counters up to date. They are read from the sockets, which costs each message nothing. */
  countTraffic(): void {
    for (const count of this.#open.values()) count();
  }

  async close(): Promise<void> {
    this.#server.close();
    const sockets = [...this.#open.keys()];
    const closed = sockets.map((socket) => once(socket, "close"));
    for (const socket of sockets) socket.close(CloseReason["server-closing"]);
    await Promise.all(closed);
  }

  async #accept(socket: GuardedSocket, request: IncomingMessage): Promise<void> {
    const { limits, log, metrics, rooms, settings } = this.#host;
    const [path, query] = (request.url ?? "").split("?");
    const parameters = new URLSearchParams(query);
    const inputs = new InputChannel();
    const client = Object.assign(new WebSocketClient(parameters.get("sessionId") ?? "", socket), { inputs });
    const shownToken = parameters.get("reconnectionToken");
    const address = limits.addresses.of(request);
    socket.tcp = request.socket;
    this.#track(socket, request.socket);
    try {
      checkOrigin(request, settings.origins);
      await limits.spend("connections", address);
      limits.checkSockets(address);
      socket.once("close", limits.sockets.hold(address));
      const roomId = path.slice(path.lastIndexOf("/") + 1);
      const room = rooms.get(roomId);
      if (!room) throw new Refusal(this.#host.moving.has(roomId) ? "unavailable" : "room-gone");
      // The SDK's own retries come straight here, without asking for their seat first.
      const seat = shownToken ? room.reclaim(shownToken) : undefined;
      if (typeof seat === "string") throw new Refusal(seat);
      const reconnectionToken = seat?.token;
      socket.guard = {
        drop: (reason, error) => this.#drop(room, client, address, reason, error),
        input: (fields, number) => inputs.receive(fields, number),
        message: (type, payload) => room.receive(client.sessionId, type, payload),
        askForShortMotion() {
          const { view } = client as Client;
          if (view instanceof SightView) Object.assign(view, { shortMotion: true });
        },
        sentLarge: (bytes) => limits.downloaded(address, bytes),
      };
      const skipHandshake = parameters.has("skipHandshake");
      await connectClientToRoom(room, client, createAuthContext({ headers: {} }), { reconnectionToken, skipHandshake });
    } catch (error) {
      if (!(error instanceof ServerError)) log.error({ err: error }, "a client could not enter its room");
      const refusal = Refusal.from(error) ?? new Refusal("seat-gone");
      metrics.refused(refusal.reason);
      socket.guard = undefined;
      client.error(refusal.code, refusal.message);
      const worthRetrying = shownToken && (refusal.reason === "too-many" || refusal.reason === "unavailable");
      socket.close(worthRetrying ? CloseCode.MAY_TRY_RECONNECT : CloseCode.FAILED_TO_RECONNECT, refusal.reason);
    }
  }

  #track(socket: GuardedSocket, tcp: Socket): void {
    let sent = 0;
    let received = 0;
    const count = (): void => {
      const { bytesWritten = sent, bytesRead = received } = tcp;
      const newlySent = Math.max(0, bytesWritten - sent) + socket.bytesWrittenDirectly;
      this.#host.metrics.transferred(newlySent, Math.max(0, bytesRead - received));
      [sent, received, socket.bytesWrittenDirectly] = [bytesWritten, bytesRead, 0];
    };
    const heartbeat = setInterval(() => socket.heartbeat(), HEARTBEAT_MS);
    this.#open.set(socket, count);
    socket.once("close", () => {
      clearInterval(heartbeat);
      count();
      this.#open.delete(socket);
    });
  }

  #drop(room: MatchRoom, client: WebSocketClient, address: string, reason: DropReason, err: unknown): void {
    const { sessionId } = client;
    this.#host.metrics.dropped(reason);
    room.log[err ? "error" : "info"]({ sessionId, address, reason, err }, "client dropped");
    // One that does not read may only be asleep, so it keeps its seat. A socket that was replaced has none to lose.
    if (reason === "not-reading" || room.clients.get(sessionId) !== client) client.ref.terminate();
    else room.kickClient(sessionId, CloseReason[reason], reason);
  }
}
