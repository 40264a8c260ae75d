import { closeReasonOf } from "../../shared/protocol/close-codes.ts";
import { type RefusalReason, refusalOf } from "../../shared/protocol/refusals.ts";
import type { Session } from "../net/session.ts";

/** What went wrong, in a player's words. */
export interface Failure {
  title: string;
  detail: string;
  /** `same` tries the same thing again, and `other` looks for another room. */
  retry?: "same" | "other";
}

const REFUSALS: Record<RefusalReason, Omit<Failure, "detail">> = {
  "bad-request": { title: "Cannot join" },
  "token-needed": { title: "This server needs an access token" },
  "origin-not-allowed": { title: "This server does not take players from here" },
  "room-gone": { title: "That room has closed", retry: "other" },
  full: { title: "That room is full", retry: "other" },
  "seat-gone": { title: "Your seat has been given up", retry: "other" },
  "too-many": { title: "Too many tries", retry: "same" },
  "mode-failed": { title: "The game mode failed" },
  "resume-failed": { title: "The match was lost", retry: "other" },
  "server-full": { title: "The server is full", retry: "same" },
  "server-closing": { title: "The server is closing", retry: "same" },
  unavailable: { title: "The server is not ready", retry: "same" },
};

const sentence = (text: string): string => `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.?$/, ".")}`;

export function joinFailure(error: unknown): Failure {
  const refusal = refusalOf(error);
  if (refusal) return { ...REFUSALS[refusal.reason], detail: sentence(refusal.detail) };
  const closed = closeReasonOf((error as { code?: number } | undefined)?.code);
  if (closed) return CLOSE_FAILURES[closed];
  return { title: "Cannot reach the server", detail: "Check your connection, then try again.", retry: "same" };
}

const faulted = (detail: string): Failure => ({ title: "Disconnected", detail, retry: "same" });

export const CLOSE_FAILURES: Record<NonNullable<Session["closeReason"]>, Failure> = {
  left: faulted("The server ended your session."),
  "bad-message": faulted("The server did not understand this page. Reload it to get the newest version."),
  "too-many-messages": faulted("This page sent more than the server allows."),
  lost: { title: "Connection lost", detail: "Your seat could not be taken up again.", retry: "same" },
  "server-closing": { title: "The server has closed", detail: "It may be back in a moment.", retry: "other" },
  kicked: { title: "Removed from the room", detail: "The host removed you from this room.", retry: "other" },
  "resume-failed": {
    title: "The match was lost",
    detail: "Its server stopped, and the match could not be resumed. The host's log has the cause.",
    retry: "other",
  },
  "mode-failed": {
    title: "The game mode failed",
    detail: "An error in its rules ended this room. The host's log has the cause.",
    retry: "other",
  },
};

export const NO_WEBGL: Failure = {
  title: "This browser cannot draw the game",
  detail: "wrapworld needs WebGL. Switch on hardware acceleration in the browser's settings, or try another browser.",
};

export function faultFailure(title: string, error: unknown): Failure {
  return { title, detail: sentence(error instanceof Error ? error.message : String(error)), retry: "same" };
}
