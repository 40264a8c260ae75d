import type { Client } from "@colyseus/core";
import { hasConfirmedJoin, treatAsJoined } from "../colyseus/room-internals.ts";

const MAX_TOKENS = 8;
const CONFIRM_MS = 3000;

/**
 * The reconnection tokens that one member may be holding. Colyseus spends a token as soon as it is shown, so a link
 * that failed again before the next token arrived would lose the seat. Here a token lasts until a later one is confirmed.
 */
export class ReconnectionTokens {
  #tokens: string[] = [];
  #client: Client | undefined;
  #connectedAtMs = 0;

  connected(client: Client): void {
    this.#client = client;
    this.#connectedAtMs = performance.now();
  }

  /** Call it before `allowReconnection`. */
  dropped(client: Client): void {
    const confirmed = hasConfirmedJoin(client);
    // Someone who never got in at all has no seat to come back to.
    if (!confirmed && this.#tokens.length === 0) return;
    this.#tokens = [...(confirmed ? [] : this.#tokens.slice(1 - MAX_TOKENS)), client.reconnectionToken];
    this.#client = undefined;
    treatAsJoined(client);
  }

  /** Whether a socket that showed this token may yet confirm. A second tab with the same token must not unseat it. */
  isBeingUsed(shown: string): boolean {
    if (!this.#client || hasConfirmedJoin(this.#client)) return false;
    return this.#tokens.includes(shown) && performance.now() - this.#connectedAtMs < CONFIRM_MS;
  }

  /** The token that Colyseus now expects from the holder of `shown`, if that is one of this member's. */
  follow(shown: string): string | undefined {
    if (!this.#tokens.includes(shown)) return undefined;
    if (!this.#client) return this.#tokens.at(-1);
    return hasConfirmedJoin(this.#client) ? undefined : this.#client.reconnectionToken;
  }
}
