import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import proxyAddr from "proxy-addr";

/** What every loopback address counts as. */
export const THIS_MACHINE = "loopback";

/** The first six groups of an IPv6 address whose last two hold an IPv4 address. */
const IPV4_MAPPED = "0:0:0:0:0:ffff";

/** The eight groups of an IPv6 address, in lower case and without leading zeros. */
function groupsOf(ipv6: string): string[] {
  const [withoutZone] = ipv6.split("%");
  const canonical = new URL(`http://[${withoutZone}]`).hostname.slice(1, -1);
  const [head, tail = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill("0");
  return [...head, ...zeros, ...tail];
}

/** The name under which an IP address is counted. A home or a school has a whole IPv6 /64, so that is one address. */
export function addressKey(ip: string): string {
  if (isIP(ip) !== 6) return ip.startsWith("127.") ? THIS_MACHINE : ip;
  const groups = groupsOf(ip);
  if (groups.join(":") === "0:0:0:0:0:0:0:1") return THIS_MACHINE;
  if (groups.slice(0, 6).join(":") !== IPV4_MAPPED) return `${groups.slice(0, 4).join(":")}::/64`;
  const ipv4 = Buffer.from(groups[6].padStart(4, "0") + groups[7].padStart(4, "0"), "hex");
  return addressKey(ipv4.join("."));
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
