import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { addressKey } from "../guards/addresses.ts";
import { type AddressLimits, Tally } from "../guards/limits.ts";
import type { Settings } from "../settings.ts";

const REQUEST_TIMEOUT_MS = 15_000;
/** Longer than a proxy keeps an idle connection, so that it is never the server that closes one under it. */
const IDLE_TIMEOUT_MS = 65_000;
/** A browser opens up to six connections for a page, besides its game socket. */
const CONNECTIONS_PER_SOCKET = 8;

/** An HTTP server on which no address can hold connections without end, in number or in time. */
export function createHttpServer(limits: AddressLimits): Server {
  const http = createServer({
    requestTimeout: REQUEST_TIMEOUT_MS,
    headersTimeout: REQUEST_TIMEOUT_MS,
    connectionsCheckingInterval: 5000,
    keepAliveTimeout: IDLE_TIMEOUT_MS,
  }).setTimeout(IDLE_TIMEOUT_MS);
  const connections = new Tally();
  return http.on("connection", (socket) => {
    const { remoteAddress = "" } = socket;
    if (limits.addresses.isProxy(remoteAddress)) return;
    const address = addressKey(remoteAddress);
    socket.once("close", connections.hold(address));
    if (connections.of(address) > CONNECTIONS_PER_SOCKET * limits.allowance("socketsPerAddress", address)) {
      socket.destroy();
    }
  });
}

/** Listens, and gives a URL by which this machine reaches the server. */
export async function listen(http: Server, { host, port }: Settings): Promise<string> {
  try {
    await once(http.listen({ host, port, backlog: 4096 }), "listening");
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const message =
      code === "EADDRINUSE"
        ? `port ${port} is taken: stop what uses it, or choose another with --port`
        : code === "EACCES"
          ? `this user may not listen on port ${port}: choose one above 1023 with --port`
          : `cannot listen on ${host} (${code}): give --host an address of this machine, or 0.0.0.0 for all of them`;
    throw new Error(message, { cause });
  }
  const name = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host.includes(":") ? `[${host}]` : host;
  return `http://${name}:${(http.address() as AddressInfo).port}`;
}
