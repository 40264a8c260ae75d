import { RateLimiterMemory } from "rate-limiter-flexible";
import { ADDRESS_DEFAULTS, type Settings } from "../settings.ts";
import { Addresses, THIS_MACHINE } from "./addresses.ts";
import { Refusal } from "./refusal.ts";

/** A load test comes from the server's own machine, so there the defaults are this many times higher. */
const THIS_MACHINE_FACTOR = 20;
const BYTES_PER_MEGABYTE = 1e6;

/** What is counted by the minute, and the setting that limits it. A join is a request and then a socket. */
const RATES = {
  requests: "requestsPerMinute",
  joins: "joinsPerMinute",
  connections: "joinsPerMinute",
  "new rooms": "roomsPerMinute",
  downloads: "megabytesPerMinute",
} as const;

/** How many of something each address has open. */
export class Tally {
  readonly #counts = new Map<string, number>();

  of(address: string): number {
    return this.#counts.get(address) ?? 0;
  }

  /** Counts one more, until the result is called. */
  hold(address: string): () => void {
    this.#counts.set(address, this.of(address) + 1);
    return () => {
      if (this.of(address) > 1) this.#counts.set(address, this.of(address) - 1);
      else this.#counts.delete(address);
    };
  }
}

/** What one address may do on this node. */
export class AddressLimits {
  readonly addresses: Addresses;
  readonly sockets = new Tally();
  readonly #settings: Settings;
  // The allowance differs by address, so the limiter only counts.
  readonly #minute = new RateLimiterMemory({ points: Number.MAX_SAFE_INTEGER, duration: 60 });

  constructor(settings: Settings) {
    this.#settings = settings;
    this.addresses = new Addresses(settings.trustProxy);
  }

  allowance(limit: keyof typeof ADDRESS_DEFAULTS, address: string): number {
    return this.#settings[limit] ?? ADDRESS_DEFAULTS[limit] * (address === THIS_MACHINE ? THIS_MACHINE_FACTOR : 1);
  }

  /** Counts `amount`, and refuses if that is too many, or if the address has used up its downloads. */
  async spend(what: Exclude<keyof typeof RATES, "downloads">, address: string, amount = 1): Promise<void> {
    await this.#charge("downloads", address, 0);
    await this.#charge(what, address, amount);
  }

  /** Counts bytes that were already sent. Going over refuses whatever the address asks for next. */
  downloaded(address: string, bytes: number): void {
    void this.#minute.penalty(`downloads ${address}`, bytes);
  }

  checkSockets(address: string): void {
    if (this.sockets.of(address) < this.allowance("socketsPerAddress", address)) return;
    throw new Refusal("too-many", "Too many players are connected from your address.");
  }

  async #charge(what: keyof typeof RATES, address: string, amount: number): Promise<void> {
    const { consumedPoints, msBeforeNext } = await this.#minute.penalty(`${what} ${address}`, amount);
    const used = what === "downloads" ? consumedPoints / BYTES_PER_MEGABYTE : consumedPoints;
    if (used <= this.allowance(RATES[what], address)) return;
    const seconds = Math.max(1, Math.ceil(msBeforeNext / 1000));
    const refusal = new Refusal("too-many", `Too many ${what} from your address. Try again in ${seconds} s.`);
    refusal.retryAfterSeconds = seconds;
    throw refusal;
  }
}
