import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import proxyAddr from "proxy-addr";

/** What every loopback address counts as. */
export const THIS_MACHINE = "loopback";

/** The name under which an IP address is counted. A home or a school has a whole IPv6 /64, so that is one address. */
export function addressKey(ip: string): string {
  if (isIP(ip) !== 6) return ip.startsWith("127.") ? THIS_MACHINE : ip;
  const canonical = new URL(`http://[${ip.split("%")[0]}]`).hostname.slice(1, -1);
  if (canonical === "::1") return THIS_MACHINE;
  const [head, tail = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  if (groups.slice(0, 6).join(":") !== "0:0:0:0:0:ffff") return `${groups.slice(0, 4).join(":")}::/64`;
  const [high, low] = groups.slice(6).map((group) => Number.parseInt(group, 16));
  return addressKey([high >> 8, high & 255, low >> 8, low & 255].join("."));
}

/** Tells who a request is from, believing X-Forwarded-For only as far back as trusted proxies wrote it. */
export class Addresses {
  readonly #trusts: (address: string, hop: number) => boolean;

  constructor(trustedProxies: string[]) {
    this.#trusts = proxyAddr.compile(trustedProxies);
  }

  isProxy(ip: string): boolean {
    return this.#trusts(ip, 0);
  }

  of(request: IncomingMessage): string {
    const peer = request.socket.remoteAddress;
    if (!peer) return "unknown";
    // Some proxies append the client's port.
    const client = proxyAddr(request, this.#trusts).replace(/^(?:\[(.*)\]|([\d.]+)):\d+$/, "$1$2");
    return addressKey(isIP(client) ? client : peer);
  }
}
