/** Why the server closed a socket for good. After any other code, the seat is kept for a reconnection. */
export const CloseReason = {
  left: 4000,
  "server-closing": 4001,
  "mode-failed": 4100,
  "bad-message": 4101,
  "too-many-messages": 4102,
  kicked: 4103,
} as const;

export type CloseReason = keyof typeof CloseReason;

export function closeReasonOf(code: number | undefined): CloseReason | undefined {
  return (Object.keys(CloseReason) as CloseReason[]).find((name) => CloseReason[name] === code);
}
