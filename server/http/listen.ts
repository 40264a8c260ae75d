import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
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

function adviceFor(code: string | undefined, { host, port }: Settings): string {
  if (code === "EADDRINUSE") return `port ${port} is taken: stop what uses it, or choose another with --port`;
  if (code === "EACCES") return `this user may not listen on port ${port}: choose one above 1023 with --port`;
  return `cannot listen on ${host} (${code}): give --host an address of this machine, or 0.0.0.0 for all of them`;
}

function hostInUrl(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "127.0.0.1";
  return isIPv6(host) ? `[${host}]` : host;
}

/** Listens, and gives a URL by which this machine reaches the server. */
export async function listen(http: Server, settings: Settings): Promise<string> {
  const { host, port } = settings;
  try {
    await once(http.listen({ host, port, backlog: 4096 }), "listening");
  } catch (cause) {
    throw new Error(adviceFor((cause as NodeJS.ErrnoException).code, settings), { cause });
  }
  return `http://${hostInUrl(host)}:${(http.address() as AddressInfo).port}`;
}
