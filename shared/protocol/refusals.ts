/** Why a request was turned down, with the HTTP status that the SDK reports as the error's `code`. */
export const RefusalStatus = {
  "bad-request": 400,
  "token-needed": 401,
  "origin-not-allowed": 403,
  "room-gone": 404,
  full: 409,
  "seat-gone": 410,
  "resume-failed": 410,
  "too-many": 429,
  "mode-failed": 500,
  "server-full": 503,
  "server-closing": 503,
  unavailable: 503,
} as const;

export type RefusalReason = keyof typeof RefusalStatus;

/** The SDK keeps only a refusal's status and message, so the message is the reason, a colon and a sentence. */
export function refusalOf(error: unknown): { reason: RefusalReason; detail: string } | undefined {
  const [, reason = "", detail] = /^([a-z-]+): (.*)$/s.exec(String((error as Error | null)?.message)) ?? [];
  return Object.hasOwn(RefusalStatus, reason) ? { reason: reason as RefusalReason, detail } : undefined;
}
