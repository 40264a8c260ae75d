import { ServerError } from "@colyseus/core";
import { type RefusalReason, RefusalStatus, refusalOf } from "../../shared/protocol/refusals.ts";

const DETAILS: Record<RefusalReason, string> = {
  "bad-request": "The request is malformed.",
  "token-needed": "This server needs a token. Join from the host's own site.",
  "origin-not-allowed": "This server does not take players from this site.",
  "room-gone": "There is no such room. It may have closed.",
  full: "This room is full.",
  "seat-gone": "The seat is no longer held. Join again.",
  "resume-failed": "The room's server stopped, and the match could not be resumed. The server's log has the cause.",
  "too-many": "Too many requests from your address. Try again in a minute.",
  "mode-failed": "The mode failed to start. The server's log has the cause.",
  "server-full": "This server has no space for another room. Try again soon.",
  "server-closing": "This server is closing. Try again soon.",
  unavailable: "Rooms cannot be reached just now. Try again soon.",
};

/** A request turned down on purpose. As a `ServerError`, Colyseus passes it on without printing a stack. */
export class Refusal extends ServerError {
  readonly reason: RefusalReason;
  retryAfterSeconds: number | undefined;

  constructor(reason: RefusalReason, detail = DETAILS[reason]) {
    super(RefusalStatus[reason], `${reason}: ${detail}`);
    this.reason = reason;
  }

  /** Recovers a refusal that came through Colyseus or from another node, where only its message survives. */
  static from(error: unknown): Refusal | undefined {
    if (error instanceof Refusal) return error;
    const named = refusalOf(error);
    return named && new Refusal(named.reason, named.detail);
  }
}
