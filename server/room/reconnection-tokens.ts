import { createHash } from "node:crypto";
import { type Client, generateId } from "@colyseus/core";
import { hasConfirmedJoin, treatAsJoined } from "../colyseus/room-internals.ts";

const MAX_TOKENS = 8;
const CONFIRM_MS = 3000;
/** 96 bits, so that a token cannot be found from its digest. */
const TOKEN_LENGTH = 16;

export const digestOf = (token: string): string => createHash("sha256").update(token).digest("base64url").slice(0, 22);

function newToken(): { text: string; digest: string } {
  const text = generateId(TOKEN_LENGTH);
  return { text, digest: digestOf(text) };
}

/**
 * The reconnection tokens that one member may be holding, by their digests. Colyseus spends a token as soon as it is
 * shown, so a link that failed again before the next token arrived would lose the seat. Here a token lasts until a
 * later one is confirmed.
 */
export class ReconnectionTokens {
  /** Those of earlier connections, and of the node that had the room before. */
  #earlier: string[];
  /** The one that Colyseus expects. */
  #current = newToken();
  /** It is chosen early, so that it is in the journal by the time that a client gets it. */
  #next = newToken();
  #client: Client | undefined;
  #connectedAtMs = 0;

  constructor(inherited: string[] = []) {
    this.#earlier = inherited;
  }

  get current(): string {
    return this.#current.text;
  }

  /** What another node must accept, if this one stops. */
  get digests(): string[] {
    const held = this.#client ? [this.#current.digest] : [];
    return [...(this.#isConfirmed ? [] : this.#earlier), ...held, this.#next.digest];
  }

  /** Call it before Colyseus tells the client of its token. */
  connected(client: Client): void {
    this.#current = this.#next;
    this.#next = newToken();
    client.reconnectionToken = this.#current.text;
    this.#client = client;
    this.#connectedAtMs = performance.now();
  }

  /** Call it before `allowReconnection`. */
  dropped(client: Client): void {
    const confirmed = hasConfirmedJoin(client);
    // Someone who never got in at all has no seat to come back to.
    if (!confirmed && this.#earlier.length === 0) return;
    this.#earlier = [...(confirmed ? [] : this.#earlier.slice(1 - MAX_TOKENS)), this.#current.digest];
    this.#client = undefined;
    treatAsJoined(client);
  }

  /** Whether a socket that showed this token may yet confirm. A second tab with the same token must not unseat it. */
  isBeingUsed(digest: string): boolean {
    if (!this.#client || this.#isConfirmed) return false;
    return this.#earlier.includes(digest) && performance.now() - this.#connectedAtMs < CONFIRM_MS;
  }

  /** Whether the holder of an earlier token may still use it in place of `current`. */
  accepts(digest: string): boolean {
    return this.#earlier.includes(digest) && !this.#isConfirmed;
  }

  get #isConfirmed(): boolean {
    return this.#client !== undefined && hasConfirmedJoin(this.#client);
  }
}
